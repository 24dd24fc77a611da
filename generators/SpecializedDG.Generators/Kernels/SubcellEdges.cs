using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Second-order values on the edges of a shore cell's subcells. The level and the velocities get minmod slopes, the fields are
/// interpolated, and the depth is what lies between. A level that is flat stays flat, so a lake stays at rest.
/// </summary>
internal sealed class SubcellEdges(GridLine line, Drying drying, Expr thin)
{
    private readonly Physics physics = line.Physics;
    private readonly int last = line.Count - 1;

    /// <summary>By subcell: its lower and its upper edge.</summary>
    public Point[][] Reconstruct()
    {
        Expr[] levels = [.. line.Nodes.Select(node => physics.At(drying.Level, node))];
        var ratios = line.Nodes.Select(node => node.State.Select(value => value / physics.Wetted(node).State[drying.Depth]).ToArray()).ToArray().Transpose();
        return [.. line.Nodes.Select((node, i) =>
        {
            var depth = node.State[drying.Depth];
            double[] reach = [.. Enumerable.Range(i, 2).Select(edge => line.Weights.Take(edge).Sum() - line.Places[i])];
            var rises = reach.Select((distance, side) => FieldRise(i, side, distance)).ToArray();
            var gains = reach.Select((distance, side) =>
                (distance * Slope(levels, i)) - (physics.Bed([.. node.Fields.Zip(rises[side], (own, rise) => own + rise)]) - physics.Bed(node.Fields))).ToArray();

            // A default step moves water across up to 2/3 of a subcell (4/5 at degree 0), and must not drain more than it holds.
            var share = If(depth > thin, Min((last == 0 ? 0.25 : 0.5) * depth / Max(Max(gains.Select(Abs)), 1e-150), 1), 0);
            return reach.Select((distance, side) =>
            {
                // Two subcells give one slope and nothing to limit it by, which thin water does not forgive in a velocity.
                var edge = depth + (share * gains[side]);
                return new Point(
                    [.. ratios.Select((ratio, c) => c == drying.Depth ? edge : edge * (ratio[i] + (share * distance * (last > 1 ? Slope(ratio, i) : physics.Graph.Zero))))],
                    [.. node.Fields.Zip(rises[side], (own, rise) => own + (share * rise))]);
            }).ToArray();
        })];
    }

    private static Expr Minmod(Expr a, Expr b) => Max(Min(a, b), Min(Max(a, b), 0));

    private Expr[] FieldRise(int node, int side, double distance)
    {
        var other = node + (2 * side) - 1;
        return other < 0 || other > last
            ? [.. line.FaceFields[side].Zip(line.Nodes[node].Fields, (face, own) => face - own)]
            : [.. line.Nodes[other].Fields.Zip(line.Nodes[node].Fields, (next, own) => distance / (line.Places[other] - line.Places[node]) * (next - own))];
    }

    // An outer subcell takes the slope of the one beside it. A dry subcell has no level or velocity, so the other side decides.
    private Expr Slope(Expr[] values, int node)
    {
        if (last == 0)
        {
            return physics.Graph.Zero;
        }

        (Expr Wet, Expr Value) Between(int i) =>
            (Min(line.Nodes[i].State[drying.Depth], line.Nodes[i + 1].State[drying.Depth]) > thin, (values[i + 1] - values[i]) / (line.Places[i + 1] - line.Places[i]));
        var first = Math.Max(Math.Min(node - 1, last - 2), 0);
        var (lower, upper) = (Between(first), Between(Math.Min(first + 1, last - 1)));
        var alone = If(lower.Wet, node <= first + 1 ? lower.Value : physics.Graph.Zero, If(upper.Wet, node > first ? upper.Value : physics.Graph.Zero, 0));
        return If(lower.Wet & upper.Wet, Minmod(lower.Value, upper.Value), alone);
    }
}
