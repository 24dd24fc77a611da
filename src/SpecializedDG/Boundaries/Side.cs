namespace SpecializedDG.Boundaries;

/// <summary>The data of one segment of a side at which the mesh ends, for all the side's face points in this rank's block.</summary>
internal sealed class Side
{
    private readonly Boundary boundary;
    private readonly PointFunction? function;
    private readonly Grid grid;
    private readonly int traceLength;
    private readonly double[] start, offset;

    public Side(Plan plan, Problem problem, Grid grid, UniformBlock uniforms, int side, Coverage coverage, Inlet? inlet)
    {
        (Coverage, boundary, var cells) = (coverage, coverage.Boundary, coverage.Sources);
        PointCloud Cloud(int components)
        {
            var cloud = new PointCloud(grid, [plan.Basis.References(side)], cells.Length, components);
            cloud.Place(cells);
            return cloud;
        }

        (Inlet, function) = (inlet, inlet is null ? boundary.Function : inlet.Give);
        var given = inlet is null ? boundary.Variables : [plan.Law.State.First(variable => variable.IsVector).Name];
        Conditions = Condition.For(plan.Law, given, side / 2);
        (this.grid, Axis, Inward, traceLength) = (grid, side / 2, side % 2 == 0 ? 1 : -1, plan.Basis.FacePoints * plan.Record);
        start = new double[Kind is BoundaryKind.Wall or BoundaryKind.Axis or BoundaryKind.State ? 0 : cells.Length * traceLength];
        offset = new double[start.Length];
        var drains = boundary.LetsOut && plan.Law.Depth >= 0 && plan.VectorAxes.Contains(Axis);
        Valve = drains ? new Valve(plan, grid, uniforms, side, coverage) : null;
        Given = function is null ? null : Cloud(Kind == BoundaryKind.State ? plan.Components : Conditions.Length);
        Fields = Kind == BoundaryKind.State ? Cloud(plan.FieldCount) : null;
        Fields?.Evaluate(plan.FieldCount > 0 ? problem.Fields : null, 0);
    }

    public Coverage Coverage { get; }

    public int Axis { get; }

    /// <summary>The direction into the mesh: 1 or -1.</summary>
    public int Inward { get; }

    public BoundaryKind Kind => boundary.Kind;

    /// <summary>Whether the outside follows the inside, apart from any values that are given.</summary>
    public bool IsOpen => boundary.LetsOut || Kind == BoundaryKind.Values;

    public Valve? Valve { get; }

    public Inlet? Inlet { get; }

    /// <summary>What the boundary's function gave for the current stage.</summary>
    public PointCloud? Given { get; }

    /// <summary>The exact fields, which belong to a state that is given whole.</summary>
    public PointCloud? Fields { get; }

    /// <summary>The given values, those that matter most first.</summary>
    public Condition[] Conditions { get; }

    /// <summary>Whether the traces that a sweep meets are those of time 0 or, for an open side, those of a given steady state.</summary>
    public bool IsStarting { get; set; } = true;

    /// <summary>Added to any of the given lanes, which lie on the side, this is the number of its cell along the side.</summary>
    public int Places(int pack, int lanes)
    {
        var first = BitOperations.TrailingZeroCount(lanes);
        return grid.PlaceInLayer((pack * grid.Lanes) + first, Axis) - first;
    }

    /// <summary>A cell's inside traces at time 0.</summary>
    public Span<double> Start(int place) => start.AsSpan(place * traceLength, traceLength);

    /// <summary>What an open side adds to the steady state that it extrapolates, laid out like the traces.</summary>
    public Span<double> Offset(int place) => offset.AsSpan(place * traceLength, traceLength);

    public void Prepare(double time) => Given?.Evaluate(function, time);
}
