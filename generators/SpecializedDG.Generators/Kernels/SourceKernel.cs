using SpecializedDG.Generators.Inversions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>The source terms that take no part in balance.</summary>
internal sealed class SourceKernel
{
    private const double Explicit = 0.4; // The part of Δt |∂S/∂U| that stays explicit: what the waves leave of the stable range.
    private const double LastChange = 1e-8; // Newton's method squares the error, so after this relative change it is round-off.
    private const double LeastValue = 1e-6; // A value that the source takes to 0 is measured by this share of its explicit result.
    private const double Dregs = 1e-12; // A sink leaves this share of what it empties, so that rounding cannot overdraw it.

    private readonly Physics physics;
    private readonly LawRoutine routine;
    private readonly SourceCall call;
    private readonly Point point;
    private readonly Expr active, spacing;
    private readonly Expr[] surroundings;

    private SourceKernel(LawRoutine routine, SourceCall call)
    {
        (this.routine, this.call, physics, point) = (routine, call, routine.Physics, routine.ReadPoint(call.State, call.Fields));
        (active, spacing) = (routine.Load(call.Active), routine.Uniform(call.Uniforms, Uniforms.Spacing, "spacing"));
        var slopes = physics.Axes.Select(axis => routine.ReadSlopes(call.Slopes, call.Uniforms, axis)).ToArray();
        var position = routine.Load(call.Positions, 0, physics.Law.Position);
        var time = routine.Uniform(call.Uniforms, Uniforms.Time, "time");
        var maps = routine.Load(call.Maps.Strided(physics.Law.Maps.Count), 0, physics.Law.Maps);
        var series = physics.Law.Series.Select((_, i) => routine.Uniform(call.Uniforms, Uniforms.Series(physics.Components) + i, "series"));
        var gradients = slopes.Transpose().SelectMany(field => field.Select(slope => slope / spacing));
        surroundings = [.. position, time, .. gradients, .. maps, .. series];
    }

    public static void Write(LawRoutine routine, SourceCall call) => new SourceKernel(routine, call).Write();

    private Expr[] At(IReadOnlyList<Expr> formulas) =>
        physics.At(formulas, physics.Wetted(point)).Substitute(physics.Surroundings, surroundings);

    private void Write()
    {
        Expr[] Read(Input argument) => routine.Load(argument, 0, physics.Symbols.State);
        var (plain, stiff) = (At(physics.PlainSource).Labelled("source"), At(physics.Law.StiffSource).Labelled("stiffSource"));
        var (old, start, steady) = (Read(call.Rate), Read(call.Start), Read(call.SteadyRate));
        var total = old.Select((rate, i) => Stopped(i, rate, rate + (spacing * (plain[i] + stiff[i])) - steady[i]))
            .Labelled("rate", physics.Symbols.State);
        int[] damped = [.. Enumerable.Range(0, total.Length).Where(i => !physics.Law.StiffSource[i].IsZero)];
        routine.Store(call.Rate, 0, If(active, damped.Length == 0 ? total : Damp(damped, total, start), old));

        var rate = Radius([.. physics.PlainSource.Jacobian(physics.Symbols.State).Select(At)]);
        var counts = physics.Depth < 0 ? active : active & (point.State[physics.Depth] > routine.Thin(call.Uniforms));
        if (!rate.IsZero)
        {
            routine.Raise(call.SourceRate, counts & physics.Finite([rate]), rate);
        }
    }

    // A sink takes no more than the fluxes leave.
    private Expr Stopped(int c, Expr withoutSources, Expr rate)
    {
        var step = routine.Uniform(call.Uniforms, Uniforms.Step, "step");
        var emptying = (-(1 - Dregs) * point.State[c] / step).Labelled("emptying");
        var isSink = AmountKernels.MayRunOut(physics, c) && !physics.PlainSource[c].IsZero;
        return isSink ? If(step > 0, Max(rate, Min(withoutSources, emptying)), rate) : rate;
    }

    // A stage of length τ ends at x = explicit result + θ τ (S(x) - S(U)), with θ = max(0, 1 - Explicit / (Δt |∂S/∂U|)):
    // explicit and of full order where that is stable, backward Euler in the stiff limit, and with the same steady states throughout.
    private Expr[] Damp(int[] damped, Expr[] rate, Expr[] start)
    {
        Expr[] Pick(IReadOnlyList<Expr> values) => [.. damped.Select(i => values[i])];
        var (source, current, unknowns) = (Pick(physics.Law.StiffSource), Pick(point.State), Pick(physics.Symbols.State));
        var jacobian = source.Jacobian(unknowns);
        var weight = routine.Uniform(call.Uniforms, Uniforms.Weight, "weight");
        var step = (weight * routine.Uniform(call.Uniforms, Uniforms.Step, "step")).Labelled("step");
        var radius = Radius([.. jacobian.Select(At)]);
        var stiff = (active & (step * spacing * radius > Explicit * weight)).Labelled("stiff");
        var solved = routine.When(stiff, Pick(rate), () =>
        {
            var implicitStep = ((step * spacing) - (Explicit * weight / radius)).Labelled("implicitStep");
            var blend = Pick(start).Zip(current, (from, now) => from + (weight * (now - from))).Labelled("blend");
            var known = blend.Select((value, i) => value + (step * rate[damped[i]]) - (implicitStep * At(source)[i])).Labelled("known");
            var end = routine.Iterate([.. current, stiff], 0, Inversion.MostSteps, now =>
            {
                Expr[] There(IReadOnlyList<Expr> formulas) => At(formulas.Substitute(unknowns, now));
                Expr[] Row(Expr[] row, int i) => [.. There(row).Select((entry, j) => (i == j ? 1 : 0) - (implicitStep * entry))];
                Expr[][] matrix = [.. jacobian.Select((row, i) => Row(row, i).Labelled("matrix"))];
                var residual = There(source).Select((value, i) => known[i] + (implicitStep * value) - now[i]).Labelled("residual");
                var (change, going) = (LinearSystem.Solve(matrix, residual).Solution.Labelled("change"), now[^1]);
                var large = change.Select((value, i) => Abs(value) > LastChange * (Abs(now[i]) + (LeastValue * Abs(known[i]))));
                var unfinished = going & physics.Graph.Any(large);
                return ([.. change.Select((value, i) => now[i] + If(going, value, 0)), unfinished], unfinished);
            });
            return blend.Select((value, i) => (end[i] - value) / step).Labelled("rate", unknowns);
        });
        return [.. rate.Select((value, i) => damped.Contains(i) ? solved[Array.IndexOf(damped, i)] : value)];
    }

    // An estimate of the spectral radius that does not depend on the units of the components.
    private Expr Radius(Expr[][] jacobian)
    {
        Expr Size(int i, int j) => i == j ? Abs(jacobian[i][i]) : Sqrt(Abs(jacobian[i][j] * jacobian[j][i]));
        return Max(jacobian.Select((row, i) => physics.Graph.Sum(row.Select((_, j) => Size(i, j))))).Labelled("radius");
    }
}
