using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Subcells;

/// <summary>
/// Second-order values on the edges of subcells. Slopes are those of the deviation from a reference: the steady state that the
/// line follows or, failing that in a law that can dry, a lake at rest. Nodes on the reference get none, and stay balanced.
/// </summary>
internal sealed class Reconstruction
{
    /// <summary>An edge keeps this share of the least of each positive quantity around it, which bounds its wave speeds.</summary>
    private const double Kept = 0.1;

    private readonly SubcellLine cells;
    private readonly GridLine line;
    private readonly Physics physics;
    private readonly Expr[] ends;
    private readonly Expr firstOrder;

    // The nodes, with the nearest one of each neighbour before and after them.
    private readonly Point[] points;
    private readonly Expr[][] deviations;

    private readonly Expr[][] referenceAtNodes, referenceOnEdges;

    public Reconstruction(SubcellLine cells)
    {
        (this.cells, line, physics) = (cells, cells.Line, cells.Line.Physics);
        (ends, firstOrder) = ([line.Ends(0), line.Ends(1)], cells.InMode(CellMode.FirstOrder));
        points = [Beyond(0), .. line.Nodes, Beyond(1)];

        // Beyond a face the steady state is not known, and is continued along a straight line. The limiter forgives that error.
        var follows = cells.ReadFollows();
        var steady = cells.ReadSteady();
        Expr[][] continued = [Continue(steady[1], steady[0]), .. steady.Skip(1).Take(line.Count), Continue(steady[line.Count], steady[line.Count + 1])];
        Expr[] Reference(Expr[] values, Expr[] fields) =>
            [.. values.Select((value, c) => If(follows[c], value, c == cells.Depth ? -physics.Bed(fields) : physics.Graph.Zero))];
        referenceAtNodes = [.. continued.Zip(points, (values, point) => Reference(values, point.Fields))];
        referenceOnEdges = [.. cells.OnEdges(steady).Zip(cells.EdgeFields, Reference)];
        deviations = [.. points.Zip(referenceAtNodes, (point, reference) => Minus(cells.Variables.Of(point), reference))];
    }

    /// <summary>A subcell's lower and upper edge, and whether a polynomial through the nodes would miss the one on a face.</summary>
    public (Point[] Edges, Expr Misfit) Of(int node)
    {
        var (own, slope) = (cells.Variables.Of(line.Nodes[node]), Slope(node));
        Expr[][] rises = [.. Sides(side => Minus(referenceOnEdges[node + side], referenceAtNodes[node + 1]))];
        Expr[][] steps = [.. Sides(side => slope.Select(value => ((2 * side) - 1) * cells.Reach(node, side) * value).ToArray())];
        Point Edge(int side, Expr[] change) => cells.Variables.PointOf(Plus(own, change), cells.EdgeFields[node + side]);
        var sound = !firstOrder & physics.Graph.All(Sides(side => IsModerate(Edge(side, Plus(rises[side], steps[side])), node)));
        Point[] edges = [.. Sides(side => Edge(side, [.. rises[side].Zip(steps[side], (rise, step) => If(sound, rise + step, 0))]))];
        if (cells.Depth >= 0)
        {
            var (shore, thin) = (cells.InMode(CellMode.Sturdy), OnShore(node, [.. rises.Zip(steps, Plus)]));
            edges = [.. edges.Zip(thin, (deep, edge) => new Point(If(shore, edge.State, deep.State), If(shore, edge.Fields, deep.Fields)))];
        }

        var face = line.Count == 1 ? -1 : node == 0 ? 0 : node == line.Count - 1 ? 1 : -1;
        return (edges, face < 0 ? physics.Graph.Truth(false) : Misfit(face, steps[face]));
    }

    private static IEnumerable<T> Sides<T>(Func<int, T> each) => Enumerable.Range(0, 2).Select(each);

    private static Expr[] Plus(Expr[] a, Expr[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private static Expr[] Minus(Expr[] a, Expr[] b) => [.. a.Zip(b, (x, y) => x - y)];

    private static Expr[] Continue(Expr[] node, Expr[] face) => Plus(face, Minus(face, node));

    private static Expr Minmod(Expr a, Expr b) => Max(Min(a, b), Min(Max(a, b), 0));

    // Where the mesh ends, the outer node stands in for its neighbour: mirrored at a wall, and otherwise on continued fields.
    private Point Beyond(int side)
    {
        var (outer, neighbour, wall) = (line.Nodes[side * (line.Count - 1)], line.Neighbour(side), line.EndsInWall(side));
        return new(
            If(ends[side], If(wall, physics.Mirrored(line.Axis, outer.State), outer.State), neighbour.State),
            If(ends[side], If(wall, outer.Fields, Continue(outer.Fields, line.FaceFields[side])), neighbour.Fields));
    }

    // A single node has no slope: one layer of ghost cells cannot supply both its neighbours.
    private Expr[] Slope(int node)
    {
        Expr[][] steps = [.. Sides(side => Minus(deviations[node + side + 1], deviations[node + side]))];
        if (line.Count == 1)
        {
            return [.. steps[0].Select(_ => physics.Graph.Zero)];
        }

        var (own, variables) = (line.Nodes[node], cells.Variables);
        Expr[][] Split(Expr[] step) =>
            [.. Projectors.Split(physics, line.Axis, own, variables.ToState(own, step)).Select(part => variables.FromState(own, part))];
        var waves = steps.Select(step => cells.Depth < 0 ? Split(step) : [step]).ToArray();
        Expr[][] limited = [.. waves[0].Zip(waves[1], (below, above) => below.Zip(above, (a, b) => Limit(node, a, b)).ToArray())];

        // Opposite waves are added first, so that a mirror image rounds alike.
        return [.. limited.Transpose().Select(parts => physics.Graph.Sum(parts.Take((parts.Length + 1) / 2)
            .Select((part, j) => (2 * j) + 1 == parts.Length ? part : part + parts[parts.Length - 1 - j])))];
    }

    // The monotonised central slope. Where convexity changes, only minmod finds the entropy solution (Kurganov, Petrova and Popov, 2007).
    private Expr Limit(int node, Expr below, Expr above)
    {
        var (lower, upper) = (1 / cells.Gap(node), 1 / cells.Gap(node + 1));
        if (!physics.IsConvex)
        {
            return Minmod(lower * below, upper * above);
        }

        // The slope of the parabola through the three nodes.
        var (near, far) = (cells.Gap(node), cells.Gap(node + 1));
        var central = (far * lower / (near + far) * below) + (near * upper / (near + far) * above);
        return Minmod(central, 1 / Math.Max(cells.Reach(node, 0), cells.Reach(node, 1)) * Minmod(below, above));
    }

    // At an end of the mesh, a steady state may fall below every node.
    private Expr IsModerate(Point edge, int node)
    {
        var atEnd = (node == 0 ? ends[0] : physics.Graph.Truth(false)) | (node == line.Count - 1 ? ends[1] : physics.Graph.Truth(false));
        var around = points.Skip(node).Take(3).Select(point => physics.Positives(point)).ToArray().Transpose();
        return physics.Finite(edge.State)
            & physics.Graph.All(physics.Positives(edge).Zip(around, (value, nodes) => value > If(atEnd, physics.Graph.Zero, Kept * Max(Min(nodes), 0))));
    }

    // The bed gives way with the water, so the level keeps its slope. A default step moves water across up to
    // 2/3 of a subcell (4/5 at degree 0), and must not drain more than it holds.
    private Point[] OnShore(int node, Expr[][] changes)
    {
        var own = line.Nodes[node];
        var depth = own.State[cells.Depth];
        var greatest = Max(Max(changes.Select(change => Abs(change[cells.Depth]))), 1e-150);
        var share = If(!firstOrder & (depth > line.Uniform(Uniforms.Thin, "thin")), Min((line.Count == 1 ? 0.25 : 0.5) * depth / greatest, 1), 0);
        Expr[] Moved(Expr[] from, Expr[] change) => [.. from.Zip(change, (value, step) => value + (share * step))];
        return [.. Sides(side => cells.Variables.PointOf(
            Moved(cells.Variables.Of(own), changes[side]),
            Moved(own.Fields, Minus(cells.EdgeFields[node + side], own.Fields))))];
    }

    // The test of a jump, between the polynomial and the outer subcell's edge.
    private Expr Misfit(int side, Expr[] step)
    {
        var outer = line.Nodes[side * (line.Count - 1)];
        Expr[][] seen = [.. points.Skip(side).Take(line.Count + 1).Select(point => point.State)];
        var polynomial = line.ToFaces([.. deviations.Skip(1).Take(line.Count)])[side];
        var isWet = cells.Depth < 0 ? physics.Graph.Truth(true) : outer.State[cells.Depth] > line.Uniform(Uniforms.Thin, "thin");
        return isWet & line.Roughness.IsRough(
            outer,
            cells.Variables.ToState(outer, Minus(polynomial, Plus(deviations[1 + (side * (line.Count - 1))], step))),
            seen.Transpose().Select(Stencil.Range));
    }
}
