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
    private readonly Expr[][] jacobian = chart.Values.Jacobian(physics.Symbols.State);

    private int Size => Physics.Components;

    public override Expr[] Unknowns(Expr[] state) => state;

    public override Point AtStart(Target target) => new(target.Start, target.Fields);

    public override Found Quick(Routine routine, IReadOnlyList<Target> targets)
    {
        var ends = targets.Select(target =>
        {
            var scales = Physics.Scales(AtStart(target));
            return routine.Iterate([.. target.Start, Graph.Truth(true), Graph.Truth(true), Step(target, target.Start).Determinant], 0, 6, now =>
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
        var end = routine.Iterate([.. start.State, Graph.Truth(false)], 0, 40, now =>
        {
            var (step, residual, _) = Step(target, now);
            var local = Physics.Scales(start with { State = [.. now.Take(Size)] });
            var reach = Max(step.Zip(local, (change, scale) => If(scale > 0, Abs(change) / scale, 0)));
            var settled = now[Size] | Within(residual, sizes, SonicSnap / 3);
            return ([.. step.Select((change, c) => If(settled, now[c], now[c] + (change / Max(4 * reach, 1)))), settled], !settled & Physics.Finite(step));
        });

        // One more step completes a simple root. A double one is sonic, and lies where the determinant's secant over that step is 0.
        var (last, _, determinant) = Step(target, end);
        Expr[] simple = [.. last.Select((change, c) => end[c] + change)];
        Expr[] toSonic = [.. last.Select(change => change * (determinant / (determinant - Step(target, simple).Determinant)))];
        Expr[] sonic = [.. toSonic.Select((change, c) => end[c] + change)];
        var snaps = Within(toSonic, scales, 1e-5) & Within(Step(target, sonic).Residual, sizes, SonicSnap);
        var point = start with { State = [.. end.Take(Size).Select((value, c) => If(snaps, sonic[c], If(Within(last, scales, 1e-5), simple[c], value)))] };
        var onBranch = snaps | (Step(target, start.State).Determinant * determinant >= 0);
        return [.. point.State, If(end[Size] & onBranch & Physics.Admissible(point), RootStatus.Exact, RootStatus.Failed)];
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
