using SpecializedDG.Generators.Kernels;

namespace SpecializedDG.Generators.Subcells;

/// <summary>
/// Second-order values on the edges of subcells. Slopes are those of the deviation from <see cref="SubcellKernels.Reference"/>.
/// Nodes on the reference get none, and stay balanced.
/// </summary>
internal sealed class Reconstruction
{
    /// <summary>An edge keeps this share of the least of each positive quantity around it, which bounds its wave speeds.</summary>
    private const double Kept = 0.1;

    // On a shore an edge differs from its node by at most this share of the depth. A default step moves water across up to
    // 2/3 of a subcell, or 4/5 of a whole cell, and must not drain more than that holds.
    private const double SubcellTilt = 0.5, CellTilt = 0.25;

    // A step this much smaller than the next is a ripple beside a jump, and gives no slope. The steep slope that it would get has no
    // dissipation, and a standing shock would amplify it.
    private const double Ripple = 1e-3;

    private readonly SubcellLine cells;
    private readonly GridLine line;
    private readonly Physics physics;
    private readonly OuterWaves waves;
    private readonly Expr firstOrder;

    // The nodes, with the nearest one of each neighbour before and after them, in the variables.
    private readonly Point[] inVariables;

    // How the deviation changes across each edge, and how the reference rises from each node to its lower and its upper edge.
    private readonly Expr[][] changes, referenceRises;

    public Reconstruction(GridLine line, SubcellLine cells)
    {
        (this.cells, this.line, physics) = (cells, line, line.Physics);
        (waves, firstOrder) = (new(physics, cells.Variables, line.Axis), line.Routine.Load(line.Call.FirstOrder));
        inVariables = [.. cells.Points.Select(point => point with { State = cells.Variables.Of(point) })];
        Expr[][] reference = [.. Enumerable.Range(0, cells.ReferenceRows)
            .Select(row => line.Routine.Load(cells.Reference, row * physics.Components, physics.Symbols.State))];
        changes = [.. reference.Take(line.Count + 1).Select((change, i) =>
            Minus(Minus(inVariables[i + 1].State, inVariables[i].State), change).Labelled("change", physics.Symbols.State))];
        Expr[][] known = [.. changes];
        for (var side = 0; side < 2 && line.Count > 1; side++)
        {
            // The lesser of the next two slopes stands in for that beyond the mesh. Toward an outflow it would hold a shock back.
            var (outer, next, inner) = side == 0 ? (0, 1, 2) : (line.Count, line.Count - 1, line.Count - 2);
            var standIn = known[inner].Zip(known[next], (a, b) =>
                cells.Gap(outer) * Minmod(1 / cells.Gap(inner) * a, 1 / cells.Gap(next) * b).Labelled("standIn"));
            changes[outer] = line.Routine.When(line.Routine.Load(line.Beside(side).Given), known[outer], () => [.. standIn]);
        }

        // Without a level, the states on the two sides of a step in a field do not compare, and a slope between them can hold up a fan.
        for (var side = 0; side < 2 && physics.Depth < 0; side++)
        {
            var isSmooth = line.Ends(side) | !physics.FieldsJump(new([], line.FaceFields[side]), new([], line.FaceFieldsBeside(side)));
            changes[side * line.Count] = [.. changes[side * line.Count].Select(change => If(isSmooth, change, 0))];
        }

        referenceRises = [.. reference.Skip(line.Count + 1)];
    }

    /// <summary>A subcell's lower and upper edge.</summary>
    public Point[] Of(int node)
    {
        var (own, slope) = (inVariables[node + 1].State, Slope(node).Labelled("slope", physics.Symbols.State));
        Expr[][] rises = [.. Sides(side => referenceRises[(2 * node) + side])];
        Expr[][] steps = [.. Sides(side => slope.Select(value => ((2 * side) - 1) * cells.Reach(node, side) * value).ToArray())];
        Point[] wanted = [.. Sides(side =>
            new Point(Plus(Plus(own, rises[side]), steps[side]).Labelled("edge"), cells.EdgeFields[node + side]))];
        Point[] edges = [.. wanted.Select(edge => cells.Variables.PointOf(edge.State, edge.Fields))];
        var sound = !firstOrder & physics.Graph.All(wanted.Select(edge => IsModerate(edge, node))) & IsAffordable(edges, node);
        edges = [.. edges.Select(edge => edge with { State = If(sound.Labelled("sound"), edge.State, line.Nodes[node].State) })];
        if (physics.Depth >= 0)
        {
            var (shore, thin) = (line.Routine.Load(line.Call.Sturdy), OnShore(node, [.. rises.Zip(steps, Plus)]));
            edges = [.. edges.Zip(thin, (deep, edge) => new Point(If(shore, edge.State, deep.State), If(shore, edge.Fields, deep.Fields)))];
        }

        return edges;
    }

    private static IEnumerable<T> Sides<T>(Func<int, T> each) => Enumerable.Range(0, 2).Select(each);

    private static Expr Minmod(Expr a, Expr b) => Max(Min(a, b), Min(Max(a, b), 0));

    // A single node has no slope: one layer of ghost cells cannot supply both its neighbours.
    private Expr[] Slope(int node) => line.Count == 1
        ? [.. changes[0].Select(_ => physics.Graph.Zero)]
        : waves.Limit(inVariables[node + 1], changes[node], changes[node + 1], (below, above) => Limit(node, below, above));

    // The monotonised central slope. Where convexity changes, only minmod finds the entropy solution (Kurganov, Petrova and Popov, 2007).
    private Expr Limit(int node, Expr below, Expr above)
    {
        var (lower, upper) = (1 / cells.Gap(node), 1 / cells.Gap(node + 1));
        if (!physics.IsConvex)
        {
            return Minmod(lower * below, upper * above);
        }

        // The slope of the parabola through the three nodes, as long as no edge passes a neighbour.
        var (near, far, reach) = (cells.Gap(node), cells.Gap(node + 1), Math.Max(cells.Reach(node, 0), cells.Reach(node, 1)));
        var central = (reach * far * lower / (near + far) * below) + (reach * near * upper / (near + far) * above);
        var ripple = Ripple * Abs(central.Labelled("central"));
        return 1 / reach * Min(Max(central, Min(Max(below, above) + ripple, 0)), Max(Min(below, above) - ripple, 0)).Labelled("limited");
    }

    // For an edge in the variables. At an end of the mesh, a steady state may fall below every node.
    private Expr IsModerate(Point edge, int node)
    {
        var atEnd = physics.Graph.Any(Sides(side => node == side * (line.Count - 1) ? line.Ends(side) : physics.Graph.Truth(false)));
        var positives = cells.Variables.InVariables(physics.Positives(physics.Symbols));
        var around = inVariables.Skip(node).Take(3).Select(point => physics.At(positives, point)).ToArray().Transpose();
        return physics.Graph.All(physics.At(positives, edge).Zip(around, (value, nodes) =>
            value > If(atEnd, physics.Graph.Zero, Kept * Max(Min(nodes), 0)).Labelled("least"))).Labelled("moderate");
    }

    // A subcell is half its edges and half a remainder, which must be admissible for a step to be (Berthon, 2005).
    // In cold flow the edges could otherwise carry off more kinetic energy than there is heat.
    private Expr IsAffordable(Point[] edges, int node)
    {
        var (own, lower) = (line.Nodes[node], cells.Reach(node, 1) / (cells.Reach(node, 0) + cells.Reach(node, 1)));
        var upper = cells.Reach(node, 0) / (cells.Reach(node, 0) + cells.Reach(node, 1));
        var remainder = own.State.Select((value, c) => (2 * value) - ((lower * edges[0].State[c]) + (upper * edges[1].State[c])))
            .Labelled("remainder", physics.Symbols.State);
        return physics.Depth >= 0 ? physics.Finite(remainder) : physics.Admissible(own with { State = remainder });
    }

    // The bed gives way with the water, so the level keeps its slope.
    private Point[] OnShore(int node, Expr[][] wanted)
    {
        var own = line.Nodes[node];
        var depth = own.State[physics.Depth];
        var greatest = Max(Max(wanted.Select(change => Abs(change[physics.Depth]))), Tiny.Divisor);
        var tilt = line.Count == 1 ? CellTilt : SubcellTilt;
        var share = If(!firstOrder & (depth > line.Thin), Min(tilt * depth / greatest, 1), 0).Labelled("share");
        Expr[] Moved(Expr[] from, Expr[] change) => from.Zip(change, (value, step) => value + (share * step)).Labelled("onShore");
        return [.. Sides(side => cells.Variables.PointOf(
            Moved(cells.Variables.Of(own), wanted[side]),
            Moved(own.Fields, Minus(cells.EdgeFields[node + side], own.Fields))))];
    }
}
