using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Inversions;

/// <summary>Newton's method on the whole state with the derived Jacobian, whose determinant changes sign between branches.</summary>
internal sealed class NewtonInversion(Physics physics, Chart chart) : Inversion(physics, chart)
{
    private const int QuickSteps = 6; // Enough to reach round-off from the longest step.
    private const double LastStep = 1e-9; // The method squares the error, so after a relative step this small it is round-off.
    private const double Drift = 0.3; // A determinant that changes by less than this share in a step shows that the sonic point is far.
    private const double MostBend = 20; // The determinant's relative change for that of the state, about 6% from the sonic point.
    private const double DoubleRoot = 1e-5; // The relative error that a double root may keep: half the digits, with a margin.
    private const double LeastScale = 1e-5; // The sonic state may be 0, which steps in proportion to it would never reach.
    private const double Settled = SonicSnap / 3; // The residual at which a search stops, safely inside what snaps to the sonic state.
    private const double NearMiss = 1e-3; // Variables that miss having a root by less than this share give the sonic state.

    private readonly Expr[][] jacobian = chart.Values.Jacobian(physics.Symbols.State);
    private readonly int[] flows = Flows(physics, chart);

    private int Size => Physics.Components;

    public override Expr[] Unknowns(Expr[] state) => state;

    public override Point AtStart(Target target) => new(target.Start, target.Fields);

    public override Found Quick(Routine routine, IReadOnlyList<Target> targets)
    {
        var ends = targets.Select(target => Search(routine, target)).ToArray();
        Point[] points = [.. targets.Zip(ends, (target, end) => At(target, end))];
        return new(points, [.. points.Select(point => point.State)], Graph.All(ends.Select(end => end[Size] & !end[Size + 1])));
    }

    protected override Expr[] Guarded(Routine routine, Target target, Point start)
    {
        var (sizes, scales) = (Physics.Scales(Chart.Values, start), Physics.Scales(start));
        var end = routine.Iterate([.. start.State, Graph.Truth(false)], 0, MostSteps, now =>
        {
            var (step, residual, _) = Step(target, now);
            var reach = Reach(step, Physics.Scales(At(target, now)));
            var settled = (now[Size] | Within(residual, sizes, Settled)).Labelled("settled");
            Expr[] next = [.. step.Select((change, c) => If(settled, now[c], now[c] + (change / Damping(reach))))];
            return ([.. next.Labelled("next", Physics.Symbols.State), settled], !settled & Physics.Finite(step));
        });

        // One more step completes a simple root. A double one is known to half the digits only, but the sonic point beside it to all.
        var (isRoot, (last, _, determinant)) = (end[Size], Step(target, end));
        var (sonic, found) = SonicPoint(routine, target, If(isRoot, end, start.State), sizes, isRoot);
        var missed = Step(target, sonic).Residual;
        var snaps = (found & Within(missed, sizes, SonicSnap)).Labelled("snaps");

        // The sonic state carries between none and all of the flow that was asked for.
        Expr IsLess(int i) => Abs((2 * missed[i]) - target.Values[i]) <= Abs(target.Values[i]) + (SonicSnap * sizes[i]);
        var throttled = flows.Length == 0 ? Graph.Truth(false) : Graph.All(flows.Select(IsLess));
        var clamps = (found & !isRoot & (throttled | Within(missed, sizes, NearMiss))).Labelled("clamps");
        Expr Best(int c) => If(snaps | clamps, sonic[c], If(Within(last, scales, DoubleRoot), end[c] + last[c], end[c]));
        var point = start with { State = [.. Enumerable.Range(0, Size).Select(Best)] };
        var exact = (snaps | (isRoot & (Step(target, start.State).Determinant * determinant >= 0))).Labelled("exact");
        return Result(point, (exact | clamps) & Physics.Admissible(point), If(exact, RootStatus.Exact, RootStatus.Clamped));
    }

    private static Expr Reach(Expr[] step, IEnumerable<Expr> scales) =>
        Max(step.Zip(scales, (change, scale) => If(scale > 0, Abs(change) / scale, 0))).Labelled("reach");

    private static Expr Damping(Expr reach) => Max(1 / LongestStep * reach, 1).Labelled("damping");

    // The variables that measure how much flows: those that vanish at rest or, in a state without vectors, are a flux.
    private static int[] Flows(Physics physics, Chart chart) => [.. Enumerable.Range(0, physics.Components).Where(i =>
        physics.VectorAxes.Any(axis => axis >= 0)
            ? physics.At(chart.Values[i], physics.Stopped(physics.Symbols)).IsZero
            : physics.Law.Flux.Any(flux => flux.Contains(chart.Values[i])))];

    // The state, then the lanes that are safe, those whose last step was large, and the determinant.
    private Expr[] Search(Routine routine, Target target)
    {
        var scales = Physics.Scales(AtStart(target));
        Expr[] start = [.. target.Start, IsRegular(target, scales), Graph.Truth(true), Step(target, target.Start).Determinant];
        return routine.Iterate(start, 0, QuickSteps, now =>
        {
            // A lane that is done stands still, so that its bits do not depend on the other lanes.
            var (step, _, determinant) = Step(target, now);
            step = [.. step.Select(change => If(now[Size + 1], change, 0))];
            var safe = now[Size] & (Abs(determinant - now[Size + 2]) < Drift * Abs(determinant)) & Within(step, scales, LongestStep);
            var large = !Within(step, scales, LastStep);
            var next = Plus(now, step).Labelled("next", Physics.Symbols.State);
            return ([.. next, safe.Labelled("safe"), large.Labelled("large"), determinant], safe & large);
        });
    }

    // Whether the start lies far from the sonic point: a change of the flow must not move the determinant too fast.
    // Nearer to it, a residual that rounds to 0 would pass a state with half its digits wrong.
    private Expr IsRegular(Target target, Expr[] scales)
    {
        var (state, start) = (Physics.Symbols.State, AtStart(target));
        var sizes = flows.Length == 0
            ? Physics.Scales(Chart.Values, Physics.Symbols)
            : [.. Chart.Values.Select((value, i) => flows.Contains(i) ? value : Graph.Zero)];
        var (direction, determinant) = LinearSystem.Solve(jacobian, sizes);
        var bend = Physics.At(new[] { determinant }.Derivative(state, direction)[0], start).Labelled("bend");
        return Abs(bend) <= MostBend * Abs(Physics.At(determinant, start)) * Reach(Physics.At(direction, start), scales);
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
        var end = routine.Iterate([.. from, Graph.Truth(true), Graph.Truth(false)], 0, MostSteps, now =>
        {
            var point = At(target, now);
            Expr[] Bordered(Expr[] row, Expr border) => [.. Physics.At(row, point), border];
            Expr[][] matrix = [.. jacobian.Append(gradient).Zip(give.Append(Graph.Zero), Bordered)];
            Expr[] residual = [.. Step(target, now).Residual, -Physics.At(determinant, point)];
            var step = LinearSystem.Solve(matrix, residual).Solution.Take(Size).Labelled("step", state);
            var going = (now[Size] & Physics.Finite(step) & (!isRoot | Within(step, scales, DoubleRoot))).Labelled("going");
            var reach = Reach(step, Physics.Scales(point).Zip(scales, (local, first) => Max(local, LeastScale * first)));
            var (unfinished, damping) = (going & (reach > LastStep), Damping(reach));
            var next = step.Select((change, c) => If(going, now[c] + (change / damping), now[c])).Labelled("sonic", state);
            return ([.. next, unfinished, (now[Size + 1] | (going & !unfinished)).Labelled("found")], unfinished);
        });
        return ([.. end.Take(Size)], end[Size + 1]);
    }

    private Expr Within(Expr[] values, Expr[] scales, double fraction) =>
        Graph.All(values.Zip(scales, (value, scale) => Abs(value) <= fraction * scale));

    private Point At(Target target, Expr[] now) => new([.. now.Take(Size)], target.Fields);

    private (Expr[] Step, Expr[] Residual, Expr Determinant) Step(Target target, Expr[] now)
    {
        var residual = Minus(target.Values, Physics.At(Chart.Values, At(target, now))).Labelled("residual", Chart.Symbols);
        var (step, determinant) = LinearSystem.Solve(Physics.At(jacobian, At(target, now)), residual);
        return (step.Labelled("step", Physics.Symbols.State), residual, determinant);
    }
}
