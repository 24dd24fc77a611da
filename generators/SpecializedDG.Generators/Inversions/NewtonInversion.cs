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
        var sizes = Physics.Scales(Chart.Values, start);
        var end = routine.Iterate([.. start.State, Graph.Truth(false)], 0, 40, now =>
        {
            var (step, residual, _) = Step(target, now);
            var scales = Physics.Scales(start with { State = [.. now.Take(Size)] });
            var reach = Max(step.Zip(scales, (change, scale) => If(scale > 0, Abs(change) / scale, 0)));

            // At a double root the residual vanishes long before the step does, and that last step is noise.
            var settled = Within(residual, sizes, 1e-14);
            var frozen = now[Size] | (settled & !(reach < 1e-10));
            return ([.. step.Select((change, c) => If(frozen, now[c], now[c] + (change / Max(4 * reach, 1)))), now[Size] | settled], !(now[Size] | settled) & Physics.Finite(step));
        });
        var point = start with { State = [.. end.Take(Size)] };
        var sameBranch = Step(target, start.State).Determinant * Step(target, point.State).Determinant >= 0;
        return [.. point.State, If(end[Size] & sameBranch & Physics.Admissible(point), RootStatus.Exact, RootStatus.Failed)];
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
