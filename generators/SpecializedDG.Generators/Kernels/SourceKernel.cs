using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>The source terms that take no part in balance.</summary>
internal sealed class SourceKernel
{
    /// <summary>The part of Δt |∂S/∂U| that stays explicit. At the default step the waves leave about this much of the stable range.</summary>
    private const double Explicit = 0.4;

    private readonly Physics physics;
    private readonly Routine routine;
    private readonly Point point;
    private readonly Pointer uniforms;
    private readonly Pointer limit;
    private readonly Expr active;
    private readonly Expr spacing;
    private readonly Expr[] place;

    // Arguments: state, fields, slopes by axis and field, positions, uniforms, active lanes, the greatest source rate so far,
    // rate, the stage's base state, the rate of a given steady state.
    private SourceKernel(Physics physics)
    {
        var (law, fields) = (physics.Law, physics.FieldCount);
        this.physics = physics;
        routine = new Routine(physics.Graph, "Adds the plain and the stiff sources to the rate.");
        point = routine.ReadPoint(physics);
        var (slopeValues, positions) = (routine.Argument("slopes", law.Dimension * fields), routine.Argument("positions", law.Dimension));
        uniforms = routine.Argument("uniforms");
        active = routine.ReadMask("active");
        limit = routine.Argument("limit");
        spacing = routine.Uniform(uniforms, Uniforms.Spacing, "spacing");
        var slopes = physics.Axes.Select(axis => routine.Load(slopeValues, axis * fields, law.Fields).Select(slope => routine.Aspect(uniforms, axis) * slope).ToArray()).ToArray();
        place = [.. routine.Load(positions, 0, law.Position), routine.Uniform(uniforms, Uniforms.Time, "t"), .. law.Fields.SelectMany((_, f) => slopes.Select(slope => slope[f] / spacing))];
    }

    public static Routine For(Physics physics) => new SourceKernel(physics).Build();

    /// <summary>Arguments: state, fields, the fields' slopes along the axis, result. Sources that vary with place or time are left out.</summary>
    public static Routine Drag(Physics physics, int axis)
    {
        var (law, routine) = (physics.Law, new Routine(physics.Graph, "The share of the fields' force along an axis that the other sources cancel."));
        var point = physics.Wetted(routine.ReadPoint(physics));
        var force = physics.Force(axis, point, routine.Load(routine.Argument("slopes", physics.FieldCount), 0, law.Fields));
        Expr Local(Expr source) => source.DependsOn([.. law.Position, law.Time, .. law.FieldGradients.SelectMany(gradient => gradient)]) ? physics.Graph.Zero : physics.At(source, point);
        int[] along = [.. Enumerable.Range(0, physics.Components).Where(i => physics.VectorAxes[i] == axis)];
        var opposed = physics.Graph.Sum(along.Select(i => -force[i] * (Local(physics.PlainSource[i]) + Local(law.StiffSource[i]))));
        var whole = physics.Graph.Sum(along.Select(i => force[i] * force[i]));
        routine.Store(routine.Argument("share"), 0, [If(opposed > 0, Min(opposed / Max(whole, 1e-300), 1), 0)]);
        return routine;
    }

    private Expr[] At(IReadOnlyList<Expr> formulas) => physics.At(formulas, physics.Wetted(point))
        .Substitute([.. physics.Law.Position, physics.Law.Time, .. physics.Law.FieldGradients.SelectMany(gradient => gradient)], place);

    private Routine Build()
    {
        var rates = routine.Argument("rate", physics.Components);
        var (plain, stiff) = (At(physics.PlainSource), At(physics.Law.StiffSource));
        var old = routine.Load(rates, 0, physics.Symbols.State);
        var start = routine.Load(routine.Argument("start", physics.Components), 0, physics.Symbols.State);
        var steady = routine.Load(routine.Argument("steady", physics.Components), 0, physics.Symbols.State);
        Expr[] total = [.. old.Select((rate, i) => rate + (spacing * (plain[i] + stiff[i])) - steady[i])];
        int[] damped = [.. Enumerable.Range(0, total.Length).Where(i => !physics.Law.StiffSource[i].IsZero)];
        var rate = damped.Length == 0 ? total : Damp(damped, total, start);
        routine.Store(rates, 0, rate.Select((value, i) => If(active, value, old[i])));
        LimitStep();
        return routine;
    }

    // A stage of length τ ends at x = explicit result + θ τ (S(x) - S(U)), with θ = max(0, 1 - Explicit / (Δt |∂S/∂U|)):
    // explicit and of full order where that is stable, backward Euler in the stiff limit, and with the same steady states throughout.
    private Expr[] Damp(int[] damped, Expr[] rate, Expr[] start)
    {
        Expr[] Pick(IReadOnlyList<Expr> values) => [.. damped.Select(i => values[i])];
        var (source, current) = (Pick(physics.Law.StiffSource), Pick(point.State));
        var jacobian = source.Jacobian(Pick(physics.Symbols.State));
        var weight = routine.Uniform(uniforms, Uniforms.Weight, "weight");
        var step = weight * routine.Uniform(uniforms, Uniforms.Step, "step");
        var implicitStep = (step * spacing) - (Explicit * weight / Max(Rate([.. jacobian.Select(At)]), 1e-150));
        var stiff = active & (implicitStep > 0);
        var solved = routine.When(stiff, Pick(rate), () =>
        {
            Expr[] blend = [.. Pick(start).Zip(current, (from, now) => from + (weight * (now - from)))];
            Expr[] known = [.. blend.Select((value, i) => value + (step * rate[damped[i]]) - (implicitStep * At(source)[i]))];
            var end = routine.Iterate([.. current, stiff], 0, 60, now =>
            {
                Expr[] There(IReadOnlyList<Expr> formulas) => At(formulas.Substitute(Pick(physics.Symbols.State), now));
                var change = LinearSystem.Solve(
                    [.. jacobian.Select((row, i) => There(row).Select((entry, j) => (i == j ? 1 : 0) - (implicitStep * entry)).ToArray())],
                    [.. There(source).Select((value, i) => known[i] + (implicitStep * value) - now[i])]).Solution;
                var unfinished = now[damped.Length] & physics.Graph.Any(change.Select((value, i) => Abs(value) > 1e-8 * (Abs(now[i]) + (1e-6 * Abs(known[i])))));
                return ([.. change.Select((value, i) => now[i] + If(now[damped.Length], value, 0)), unfinished], unfinished);
            });
            return [.. blend.Select((value, i) => (end[i] - value) / step)];
        });
        return [.. rate.Select((value, i) => damped.Contains(i) ? solved[Array.IndexOf(damped, i)] : value)];
    }

    private void LimitStep()
    {
        var rate = Rate([.. physics.PlainSource.Jacobian(physics.Symbols.State).Select(At)]);
        var counts = physics.Law.Drying is { } drying ? active & (point.State[drying.Depth] > routine.Uniform(uniforms, Uniforms.Thin, "thin")) : active;
        if (!rate.IsZero)
        {
            routine.Store(limit, 0, [Max(If(counts & physics.Finite([rate]), rate, 0), routine.Load(limit, 0, "limit"))]);
        }
    }

    // An estimate of the spectral radius that does not depend on the units of the components.
    private Expr Rate(Expr[][] jacobian) =>
        Max(jacobian.Select((row, i) => physics.Graph.Sum(row.Select((entry, j) => i == j ? Abs(entry) : Sqrt(Abs(entry * jacobian[j][i]))))));
}
