using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Subcells;

/// <summary>A grid line as a row of finite volumes, one for each node and as wide as its weight.</summary>
internal sealed class SubcellLine(Physics physics, int degree, int axis, string summary)
{
    public GridLine Line { get; } = new(physics, degree, axis, summary);

    public SlopeVariables Variables { get; } = new(physics);

    public int Count => Line.Count;

    public int Depth => physics.Law.Drying?.Depth ?? -1;

    /// <summary>The fields on each edge, from the lower face to the upper.</summary>
    public Expr[][] EdgeFields => field ??= OnEdges(Line.SampleFields);

    /// <summary>The nodes, with the nearest one of each neighbour before and after them.</summary>
    public Point[] Points => field ??= [Beyond(0), .. Line.Nodes, Beyond(1)];

    /// <summary>The argument that holds the reference's steps between those points, then its rises from each node to its two edges.</summary>
    public Pointer Reference => Line.ByLine(CellArguments.Reference, "reference", ReferenceRows * physics.Components);

    public int ReferenceRows => (3 * Count) + 1;

    /// <summary>Where the state and the fields on a subcell's lower (0) or upper (1) edge are kept.</summary>
    public (Pointer Source, int Offset) PlaceOfEdge(int node, int side) => node == side * degree
        ? (Line.ByLine((side == 0 ? CellArguments.LowerTrace : CellArguments.UpperTrace) + axis, side == 0 ? "lower" : "upper", physics.Record), 0)
        : (Line.ByLine(CellArguments.EdgeStates + 1 - side, side == 0 ? "right" : "left", degree * physics.Record), (node + side - 1) * physics.Record);

    public Point ReadEdge(int node, int side)
    {
        var (source, offset) = PlaceOfEdge(node, side);
        return new(Line.Routine.Load(source, offset, physics.Symbols.State), Line.Routine.Load(source, offset + physics.Components, physics.Symbols.Fields));
    }

    /// <summary>Values at an outer node, continued along a straight line through its face to the nearest node beyond.</summary>
    public static Expr[] Continue(Expr[] node, Expr[] face) => [.. face.Zip(node, (onFace, inside) => onFace + (onFace - inside))];

    /// <summary>The lanes that are in at least the given <see cref="CellMode"/>.</summary>
    public Expr InMode(int mode) => Line.Mask(CellArguments.Modes + mode - CellMode.Subcells, $"mode{mode}Lanes");

    /// <summary>Where an edge lies, from 0 to 1.</summary>
    public double Edge(int edge) => 2 * edge <= Count ? Line.Weights.Take(edge).Sum() : 1 - Edge(Count - edge);

    /// <summary>How far a node lies from its lower (0) or upper (1) edge. A mirrored node gets the very same numbers.</summary>
    public double Reach(int node, int side) => 2 * node >= Count || ((2 * node) + 1 == Count && side == 1)
        ? Reach(Count - 1 - node, 1 - side)
        : Math.Abs(Edge(node + side) - Line.Places[node]);

    /// <summary>The distance between the nodes on the two sides of an edge.</summary>
    public double Gap(int edge) => edge == 0 || edge == Count ? 2 * Reach(0, 0) : Reach(edge - 1, 1) + Reach(edge, 0);

    /// <summary>Values at the samples (lower face, nodes, upper face), carried to the edges along straight lines.</summary>
    public Expr[][] OnEdges(IReadOnlyList<Expr[]> samples) => [.. Enumerable.Range(0, Count + 1).Select(edge =>
        edge == 0 ? samples[0]
        : edge == Count ? samples[Count + 1]
        : [.. samples[edge].Zip(samples[edge + 1], (below, above) =>
            (0.5 * (below + above)) + ((Reach(edge - 1, 1) - Reach(edge, 0)) / (2 * Gap(edge)) * (above - below)))])];

    /// <summary>The line's steady state in the variables, at the samples.</summary>
    public Expr[][] ReadSteady() =>
        [.. Line.ReadSamples(CellArguments.Steady, "steady").Zip(Line.SampleFields, (state, fields) => Variables.Of(new Point(state, fields)))];

    /// <summary>What the rise of the fields between a subcell's edges does to it, by the trapezoidal rule, which is exact for a lake.</summary>
    public Expr[] Force(Point lower, Point upper)
    {
        Expr[] rise = [.. upper.Fields.Zip(lower.Fields, (to, from) => to - from)];
        return [.. physics.Force(axis, lower, rise).Zip(physics.Force(axis, upper, rise), (a, b) => 0.5 * (a + b))];
    }

    /// <summary>Adds to each subcell's rate, given what it gains by node and component. The first term of a stage replaces the rate.</summary>
    public void AddToRate(Func<int, int, Expr> gain, bool first = false)
    {
        var rate = Line.ByNode(CellArguments.SubcellRate, "rate", physics.Components);
        for (var c = 0; c < physics.Components; c++)
        {
            Line.Change(rate, c, (i, old) => (first ? physics.Graph.Zero : old) + (Line.Aspect * (1 / Line.Weights[i] * gain(i, c))));
        }
    }

    /// <summary>For each component, the lanes that take their slopes about the line's steady state. A shore has none.</summary>
    public Expr[] ReadFollows()
    {
        var follows = Line.Routine.Load(Line.ByLine(CellArguments.Follows, "follows", physics.Components), 0, physics.Symbols.State);
        var allowed = !InMode(Depth < 0 ? CellMode.FirstOrder : CellMode.Sturdy);
        return [.. follows.Select(lanes => allowed & (Depth < 0 ? lanes : follows[Depth]))];
    }

    // Where the mesh ends, the outer node stands in for its neighbour: mirrored at a wall, and otherwise on continued fields.
    private Point Beyond(int side)
    {
        var (outer, neighbour, end, wall) = (Line.Nodes[side * degree], Line.Neighbour(side), Line.Ends(side), Line.EndsInWall(side));
        return new(
            If(end, If(wall, physics.Mirrored(axis, outer.State), outer.State), neighbour.State),
            If(end, If(wall, outer.Fields, Continue(outer.Fields, Line.FaceFields[side])), neighbour.Fields));
    }
}
