using SpecializedDG.Generators.Kernels;

namespace SpecializedDG.Generators.Subcells;

/// <summary>A grid line as a row of finite volumes, one for each node and as wide as its weight.</summary>
internal sealed class SubcellLine(GridLine line)
{
    private readonly Physics physics = line.Physics;
    private readonly Expr?[] widths = new Expr?[2];

    public SlopeVariables Variables { get; } = new(line.Physics);

    /// <summary>The fields on each edge, from the lower face to the upper.</summary>
    public Expr[][] EdgeFields => field ??= OnEdges(line.SampleFields);

    /// <summary>The nodes, with the nearest one of each neighbour before and after them.</summary>
    public Point[] Points => field ??= [Beyond(0), .. line.Nodes, Beyond(1)];

    /// <summary>The reference's steps between those points, then its rises from each node to its two edges.</summary>
    public Output Reference => line.Call.Reference.Strided(ReferenceRows * physics.Components);

    public int ReferenceRows => (3 * line.Count) + 1;

    /// <summary>Where the state and the fields on a subcell's lower (0) or upper (1) edge are kept.</summary>
    public (Output Source, int Offset) PlaceOfEdge(int node, int side) => node == side * (line.Count - 1)
        ? (line.Trace(side), 0)
        : ((side == 0 ? line.Call.Right : line.Call.Left).Strided((line.Count - 1) * physics.Record), (node + side - 1) * physics.Record);

    public Point ReadEdge(int node, int side)
    {
        var (source, offset) = PlaceOfEdge(node, side);
        return line.Routine.ReadTrace(source, offset);
    }

    /// <summary>Values at an outer node, continued along a straight line through its face to the nearest node beyond.</summary>
    public Expr[] Continue(int side, Expr[] node, Expr[] face) =>
        Plus(face, [.. Minus(face, node).Select(step => WidthBeside(side) * step)]).Labelled("continued");

    /// <summary>Where an edge lies, from 0 to 1.</summary>
    public double Edge(int edge) => 2 * edge <= line.Count ? line.Rule.Weights.Take(edge).Sum() : 1 - Edge(line.Count - edge);

    /// <summary>How far a node lies from its lower (0) or upper (1) edge. A mirrored node gets the very same numbers.</summary>
    public double Reach(int node, int side) => 2 * node >= line.Count || ((2 * node) + 1 == line.Count && side == 1)
        ? Reach(line.Count - 1 - node, 1 - side)
        : Math.Abs(Edge(node + side) - line.Rule.Places[node]);

    /// <summary>The distance between the nodes on the two sides of an edge.</summary>
    public Expr Gap(int edge) => edge == 0 || edge == line.Count
        ? Reach(0, 0) * (1 + WidthBeside(Math.Min(edge, 1)))
        : physics.Graph.Constant(Reach(edge - 1, 1) + Reach(edge, 0));

    /// <summary>Values at the samples (lower face, nodes, upper face), carried to the edges along straight lines.</summary>
    public Expr[][] OnEdges(IReadOnlyList<Expr[]> samples) => [.. Enumerable.Range(0, line.Count + 1).Select(edge =>
        edge == 0 ? samples[0]
        : edge == line.Count ? samples[line.Count + 1]
        : samples[edge].Zip(samples[edge + 1], (below, above) =>
            (0.5 * (below + above)) + ((Reach(edge - 1, 1) - Reach(edge, 0)) / (2 * Gap(edge)) * (above - below))).Labelled("onEdge"))];

    /// <summary>The line's steady state in the variables, at the samples.</summary>
    public Expr[][] ReadSteady() =>
        [.. line.ReadSteady().Zip(line.SampleFields, (state, fields) => Variables.Of(new Point(state, fields)))];

    /// <summary>What the fields, the products and a curved axis do to a subcell. The trapezoidal rule is exact for a lake.</summary>
    public Expr[] Force(int node, Point lower, Point upper)
    {
        var (rise, below, above) = (Minus(upper.Fields, lower.Fields).Labelled("rise"), Area(node), Area(node + 1));
        var force = Mean(physics.Force(line.Axis, lower, rise), physics.Force(line.Axis, upper, rise));
        var bending = Mean(physics.Bending(line.Axis, physics.Wetted(lower)), physics.Bending(line.Axis, physics.Wetted(upper)));
        force = Plus(force, Plus(Suction(node, 0, lower), Suction(node, 1, upper)));
        return Minus(force, physics.Products.Along(line.Axis, lower, upper))
            .Select((push, c) => (0.5 * (below + above) * push) + ((above - below) / Math.Max(line.Metric.Power, 1) * bending[c]))
            .Labelled("force");
    }

    public Expr Area(int edge) => line.Metric.EdgeArea(edge);

    /// <summary>A subcell's rate for a gain, in a cell of width 1.</summary>
    public Expr PerVolume(int node, Expr gain) => 1 / line.Rule.Weights[node] * line.Metric.PerVolume(node) * gain;

    /// <summary>Adds to each subcell's rate, given its gain by node and component. The first term of a stage replaces the rate.</summary>
    public void AddToRate(Func<int, int, Expr> gain, bool first = false)
    {
        for (var c = 0; c < physics.Components; c++)
        {
            Expr Gain(int i) => line.Aspect * PerVolume(i, gain(i, c));
            line.Change(line.Call.SubcellRate, c, (i, old) => (first ? physics.Graph.Zero : old) + Gain(i));
        }
    }

    /// <summary>For each component, the lanes that take their slopes about the line's steady state. A shore has none.</summary>
    public Expr[] ReadFollows()
    {
        var follows = line.Routine.Load(line.Call.Follows.Strided(physics.Components), 0, physics.Symbols.State);
        var allowed = !line.Routine.Load(physics.Depth < 0 ? line.Call.FirstOrder : line.Call.Sturdy);
        return follows.Select(lanes => allowed & (physics.Depth < 0 ? lanes : follows[physics.Depth])).Labelled("follows");
    }

    // A wall holds back a flow that leaves it, through the flux on its face. An axis has no such face, so gas that outruns its sound
    // would thin out and cool there exponentially, down to round-off. The excess speed damps it as it would at a wall.
    private Expr[] Suction(int node, int side, Point edge)
    {
        if (line.Metric.Power == 0 || node != side * (line.Count - 1))
        {
            return [.. edge.State.Select(_ => physics.Graph.Zero)];
        }

        var waves = physics.Waves(line.Axis, physics.Wetted(edge));
        var excess = If(Area(node + side) <= 0, Max(side == 0 ? waves[0] : -waves[^1], 0), 0).Labelled("excess");
        bool IsOutward(int c) => physics.VectorAxes[c] == line.Axis && physics.Carries(c);
        return [.. edge.State.Select((own, c) => IsOutward(c) ? -excess * own : physics.Graph.Zero)];
    }

    // Where the mesh ends, the outer node stands in for its neighbour: mirrored at a wall, and otherwise on continued fields.
    private Point Beyond(int side)
    {
        var (outer, neighbour) = (line.Nodes[side * (line.Count - 1)], line.Neighbour(side));
        var (end, wall) = (line.Ends(side), line.EndsInWall(side));
        return new(
            If(end, If(wall, physics.Mirrored(line.Axis, side, outer), outer.State), neighbour.State).Labelled("beyond"),
            If(end, If(wall, outer.Fields, Continue(side, outer.Fields, line.FaceFields[side])), neighbour.Fields).Labelled("beyond"));
    }

    private Expr WidthBeside(int side) => widths[side] ??= If(line.Ends(side), physics.Graph.One, line.Metric.Beside(side));
}
