using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Inversions;

/// <summary>Newton's method on the whole state with the derived Jacobian, whose determinant changes sign between branches.</summary>
internal sealed class NewtonInversion(Physics physics, Chart chart) : Inversion(physics, chart)
{
    /// <summary>Variables that miss having a root by less than this share of their size give the sonic state.</summary>
    private const double NearMiss = 1e-3;

    private readonly Expr[][] jacobian = chart.Values.Jacobian(physics.Symbols.State);
    private readonly int[] flows = Flows(physics, chart);

    private int Size => Physics.Components;

    public override Expr[] Unknowns(Expr[] state) => state;

    public override Point AtStart(Target target) => new(target.Start, target.Fields);

    public override Found Quick(Routine routine, IReadOnlyList<Target> targets)
    {
        var ends = targets.Select(target =>
        {
            var scales = Physics.Scales(AtStart(target));
            return routine.Iterate([.. target.Start, IsRegular(target, scales), Graph.Truth(true), Step(target, target.Start).Determinant], 0, 6, now =>
            {
                // A determinant that holds steady shows that the sonic point is far, so a step below 1e-9 is the last one needed.
                // A lane that is done stands still, so that its bits do not depend on the other lanes.
                var (step, _, determinant) = Step(target, now);
                step = [.. step.Select(change => If(now[Size + 1], change, 0))];
                var safe = now[Size] & (Abs(determinant - now[Size + 2]) < 0.3 * Abs(determinant)) & Within(step, scales, 0.25);
                var large = !Within(step, scales, 1e-9);
                return ([.. step.Select((change, c) => now[c] + change), safe, large, determinant], safe & large);
            });
        }).ToArray();
        Point[] points = [.. targets.Zip(ends, (target, end) => new Point([.. end.Take(Size)], target.Fields))];
        return new Found(points, [.. points.Select(point => point.State)], [.. ends.Select(end => end[Size + 2])], Graph.All(ends.Select(end => end[Size] & !end[Size + 1])));
    }

    protected override Expr[] Guarded(Routine routine, Target target, Point start)
    {
        var (sizes, scales) = (Physics.Scales(Chart.Values, start), Physics.Scales(start));
        var end = routine.Iterate([.. start.State, Graph.Truth(false)], 0, 60, now =>
        {
            var (step, residual, _) = Step(target, now);
            var reach = Reach(step, Physics.Scales(start with { State = [.. now.Take(Size)] }));
            var settled = now[Size] | Within(residual, sizes, SonicSnap / 3);
            return ([.. step.Select((change, c) => If(settled, now[c], now[c] + (change / Max(4 * reach, 1)))), settled], !settled & Physics.Finite(step));
        });

        // One more step completes a simple root. A double one is known to half the digits only, but the sonic point beside it to all.
        var (last, _, determinant) = Step(target, end);
        var (sonic, found) = SonicPoint(routine, target, [.. start.State.Select((value, c) => If(end[Size], end[c], value))], sizes, end[Size]);
        var missed = Step(target, sonic).Residual;
        var snaps = found & Within(missed, sizes, SonicSnap);
        var throttled = flows.Length == 0 ? Graph.Truth(false) : Graph.All(flows.Select(i => Abs((2 * missed[i]) - target.Values[i]) <= Abs(target.Values[i]) + (SonicSnap * sizes[i])));
        var clamps = found & !end[Size] & (throttled | Within(missed, sizes, NearMiss));
        var point = start with { State = [.. end.Take(Size).Select((value, c) => If(snaps | clamps, sonic[c], If(Within(last, scales, 1e-5), value + last[c], value)))] };
        var exact = snaps | (end[Size] & (Step(target, start.State).Determinant * determinant >= 0));
        return [.. point.State, If((exact | clamps) & Physics.Admissible(point), If(exact, RootStatus.Exact, RootStatus.Clamped), RootStatus.Failed)];
    }

    private static Expr Reach(Expr[] step, IEnumerable<Expr> scales) => Max(step.Zip(scales, (change, scale) => If(scale > 0, Abs(change) / scale, 0)));

    // The variables that measure how much flows: those that vanish at rest or, in a state without vectors, are a flux.
    private static int[] Flows(Physics physics, Chart chart) => [.. Enumerable.Range(0, physics.Components).Where(i =>
        physics.VectorAxes.Any(axis => axis >= 0)
            ? physics.At(chart.Values[i], physics.Stopped(physics.Symbols)).IsZero
            : physics.Law.Flux.Any(flux => flux.Contains(chart.Values[i])))];

    // Whether the start lies about 6% or more from the sonic point: a change of the flow must not move the determinant too fast.
    // Nearer to it, a residual that rounds to 0 would pass a state with half its digits wrong.
    private Expr IsRegular(Target target, Expr[] scales)
    {
        var (state, start) = (Physics.Symbols.State, AtStart(target));
        var sizes = flows.Length == 0 ? Physics.Scales(Chart.Values, Physics.Symbols) : [.. Chart.Values.Select((value, i) => flows.Contains(i) ? value : Graph.Zero)];
        var (direction, determinant) = LinearSystem.Solve(jacobian, sizes);
        var bend = Physics.At(new[] { determinant }.Derivative(state, direction)[0], start);
        return Abs(bend) <= 20 * Abs(Physics.At(determinant, start)) * Reach(Physics.At(direction, start), scales);
    }

    // Solves det(∂V/∂U) = 0 and V(U) + μ w = target for U and μ, which unlike the plain problem is regular at a sonic point.
    // With w the flows, variables without a root give the choked state: all that their head can drive over a weir or through a throat.
    private (Expr[] State, Expr Found) SonicPoint(Routine routine, Target target, Expr[] from, Expr[] sizes, Expr isRoot)
    {
        var state = Physics.Symbols.State;
        var determinant = LinearSystem.Solve(jacobian, state).Determinant;
        var gradient = new[] { determinant }.Jacobian(state)[0];
        if (gradient.All(slope => slope.IsZero))
        {
            return (from, Graph.Truth(false));
        }

        // Round-off alone must not throttle the flow, or it would grow at a sonic face.
        var throttles = Graph.Truth(flows.Length > 0) & !isRoot;
        Expr[] give = [.. target.Values.Select((value, i) => If(
            throttles, flows.Contains(i) ? value : Graph.Zero, !flows.Contains(i) || flows.Length == Size ? sizes[i] : Graph.Zero))];
        var scales = Physics.Scales(new Point(from, target.Fields));
        var end = routine.Iterate([.. from, Graph.Truth(true), Graph.Truth(false)], 0, 60, now =>
        {
            var point = new Point([.. now.Take(Size)], target.Fields);
            Expr[][] bordered = [.. jacobian.Append(gradient).Zip(give.Append(Graph.Zero), (row, border) => (Expr[])[.. Physics.At(row, point), border])];
            Expr[] step = [.. LinearSystem.Solve(bordered, [.. Step(target, now).Residual, -Physics.At(determinant, point)]).Solution.Take(Size)];
            var going = now[Size] & Physics.Finite(step) & (!isRoot | Within(step, scales, 1e-5));

            // The sonic state may be 0, which steps in proportion to the state would never reach.
            var reach = Reach(step, Physics.Scales(point).Zip(scales, (local, first) => Max(local, 1e-5 * first)));
            var (unfinished, damping) = (going & (reach > 1e-9), Max(4 * reach, 1));
            return ([.. step.Select((change, c) => If(going, now[c] + (change / damping), now[c])), unfinished, now[Size + 1] | (going & !unfinished)], unfinished);
        });
        return ([.. end.Take(Size)], end[Size + 1]);
    }

    private Expr Within(Expr[] values, Expr[] scales, double fraction) => Graph.All(values.Zip(scales, (value, scale) => Abs(value) <= fraction * scale));

    private (Expr[] Step, Expr[] Residual, Expr Determinant) Step(Target target, Expr[] now)
    {
        var point = new Point([.. now.Take(Size)], target.Fields);
        Expr[] residual = [.. target.Values.Zip(Physics.At(Chart.Values, point), (wanted, got) => wanted - got)];
        var (step, determinant) = LinearSystem.Solve([.. jacobian.Select(row => Physics.At(row, point))], residual);
        return (step, residual, determinant);
    }
}
