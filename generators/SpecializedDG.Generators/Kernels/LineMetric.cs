namespace SpecializedDG.Generators.Kernels;

/// <summary>A cell's size and shape along one axis. What does not vary on the law's kind of mesh is a constant, and folds away.</summary>
internal sealed class LineMetric(LawRoutine routine, CellCall call, int axis, int nodes)
{
    private readonly MetricLayout layout = new(nodes);
    private readonly Language.Laws.Geometry geometry = routine.Physics.Law.Geometry;
    private readonly Dictionary<int, Expr> loaded = [];

    /// <summary>How many directions the axis widens.</summary>
    public int Power => geometry.Widened(axis).Count;

    /// <summary>Δx over the length of the routine's grid line.</summary>
    public Expr Aspect()
    {
        if (!geometry.IsMapped)
        {
            return routine.Aspect(call.Uniforms, axis);
        }

        // Lines are numbered by their nodes along the other axes, the lower axis fastest.
        var perGirths = routine.Physics.Axes.Where(other => other != axis)
            .Select((other, order) => (other, Offset: order == 0 ? $"item % {nodes}" : $"item / {nodes}"))
            .Where(across => geometry.Widened(across.other).Contains(axis))
            .Select(across =>
                routine.Load(Of(across.other) with { Offset = nodes > 1 ? across.Offset : "" }, layout.PerGirth(0), "perGirth"));
        return perGirths.Aggregate(routine.Load(Of(axis), MetricLayout.PerLength, "perLength"), (a, b) => a * b).Labelled("aspect");
    }

    public Expr Beside(int side) =>
        geometry.IsMapped ? routine.Load(Of(axis), MetricLayout.Beside(side), "widthBeside") : routine.Graph.One;

    public Expr Area(int sample) => Curved(MetricLayout.Area(sample), "area");

    public Expr Volume(int node) => Curved(layout.Volume(node), "volume");

    public Expr PerVolume(int node) => Curved(layout.PerVolume(node), "perVolume");

    public Expr Curvature(int node) => Curved(layout.Curvature(node), "curvature");

    public Expr EdgeArea(int edge) => Curved(layout.EdgeArea(edge), "edgeArea");

    /// <summary>Variables of a steady flow, carried from the middle to a sample (1) or back (-1).</summary>
    public Expr[] Carried(IReadOnlyList<Expr> variables, IReadOnlyList<int> powers, int sample, int direction) =>
        [.. variables.Select((value, j) => powers[j] == 0 ? value : value * Pow(
            direction * powers[j] > 0 ? Curved(layout.Widening(sample), "widening") : Curved(layout.Narrowing(sample), "narrowing"),
            Math.Abs(powers[j])))];

    private Input Of(int along) => along == 0 ? call.Metric.X : along == 1 ? call.Metric.Y : call.Metric.Z;

    private Expr Curved(int place, string name) => Power == 0 ? routine.Graph.One
        : loaded.TryGetValue(place, out var known) ? known
        : loaded[place] = routine.Load(Of(axis), place, name);
}
