namespace SpecializedDG.Cases.Input;

/// <summary>
/// Tries a case's functions at points where the solver will ask for them, so that faulty data are refused before any work.
/// It passes over solid cells. On a large mesh it takes evenly spread cells; the solver meets the rest as it starts.
/// </summary>
internal sealed class Survey(Mesh mesh, Scheme scheme, double endTime)
{
    // Few enough points, and times on a side, that the survey is short beside a run.
    private const int GreatestPoints = 100_000;
    private const int Times = 32;

    // A point just inside a face lies this share of the cell from it, or of the coordinate if that would be lost in round-off.
    private const double Inset = 1e-9;
    private const double RoundOff = 1e-15;

    private readonly IReadOnlyList<double> nodes = RuleOf(scheme).Nodes;

    public Mesh Mesh => mesh;

    public GaussRule Rule => RuleOf(scheme);

    public IEnumerable<double> TimesOnSides => Enumerable.Range(0, Times + 1).Select(step => endTime * step / Times);

    /// <summary>Where in a cell the solver takes its data.</summary>
    public static GaussRule RuleOf(Scheme scheme) => new(scheme.Space == Space.Modal ? (2 * scheme.Degree) + 1 : scheme.Degree + 1);

    public PointFunction AtStart(PointFunction function, int components) => InCells(function, components, nodes, 0);

    /// <summary>Where the errors will be taken.</summary>
    public PointFunction AtEnd(PointFunction function, int components) =>
        InCells(function, components, new GaussRule((2 * scheme.Degree) + 1).Nodes, endTime);

    public PointFunction OnFaces(PointFunction function, int components)
    {
        foreach (var normal in Enumerable.Range(0, mesh.Dimension))
        {
            var axes = mesh.Axes.Select((axis, index) => Along(axis, index == normal ? [-1, 1] : nodes, GreatestPoints));
            Try(function, components, [.. axes], [0]);
        }

        return function;
    }

    public PointFunction OnSide(PointFunction function, int components, int side)
    {
        Try(function, components, Side(side), TimesOnSides);
        return function;
    }

    public PointFunction OnFixedSide(PointFunction function, int components, int side)
    {
        Try(function, components, Side(side), [0]);
        return function;
    }

    /// <summary>By component, at t = 0. Opposite sides list the same points: those that are solid on neither.</summary>
    public List<double>[] ValuesOnSide(PointFunction function, int components, int side)
    {
        List<double>[] columns = [.. Enumerable.Range(0, components).Select(_ => new List<double>())];
        var (axis, opposite) = (side / 2, side % 2 == 0 ? mesh.Axes[side / 2].Cells - 1 : 0);
        Try(Collect, components, Side(side), [0], cell => mesh.IsSolid(cell) || mesh.IsSolid(cell.With(axis, opposite)));
        return columns;

        void Collect(Points points, Span<double> values)
        {
            function(points, values);
            for (var component = 0; component < components; component++)
            {
                columns[component].AddRange(values.Slice(component * points.Count, points.Count));
            }
        }
    }

    private static Station Point(Axis axis, int cell, double reference)
    {
        var on = axis.Coordinate(cell, reference);
        var inset = Math.Abs(reference) < 1 ? 0 : reference * Math.Max(Inset * axis.Width(cell), RoundOff * Math.Abs(on));
        return new(cell, on, on - inset);
    }

    private void Try(
        PointFunction function, int components, Station[][] axes, IEnumerable<double> times, Func<Index3, bool>? isLeftOut = null)
    {
        // One row along x at a time keeps the buffers small.
        var most = axes[0].Length;
        var (on, inside, values) = (new double[3 * most], new double[3 * most], new double[components * most]);
        isLeftOut ??= mesh.Solid;
        var rows = from time in times
                   from z in axes.ElementAtOrDefault(2) ?? [new(0, 0, 0)]
                   from y in axes.ElementAtOrDefault(1) ?? [new(0, 0, 0)]
                   select (time, y, z);
        foreach (var (time, y, z) in rows)
        {
            var row = isLeftOut is null ? axes[0] : Array.FindAll(axes[0], x => !isLeftOut(new(x.Cell, y.Cell, z.Cell)));
            var count = row.Length;
            for (var i = 0; i < count; i++)
            {
                (on[i], on[count + i], on[(2 * count) + i]) = (row[i].On, y.On, z.On);
                (inside[i], inside[count + i], inside[(2 * count) + i]) = (row[i].Inside, y.Inside, z.Inside);
            }

            if (count > 0)
            {
                function(new(on.AsSpan(0, 3 * count), inside.AsSpan(0, 3 * count), time), values.AsSpan(0, components * count));
            }
        }
    }

    private Station[][] Side(int side) => [.. mesh.Axes.Select((axis, index) => index != side / 2
        ? Along(axis, nodes, GreatestPoints / 10)
        : [side % 2 == 0 ? Point(axis, 0, -1) : Point(axis, axis.Cells - 1, 1)])];

    private PointFunction InCells(PointFunction function, int components, IReadOnlyList<double> references, double time)
    {
        Try(function, components, [.. mesh.Axes.Select(axis => Along(axis, references, GreatestPoints))], [time]);
        return function;
    }

    private Station[] Along(Axis axis, IReadOnlyList<double> references, int budget)
    {
        var cells = (int)Math.Min(axis.Cells, Math.Max(2, Math.Pow(budget, 1.0 / mesh.Dimension) / references.Count));
        return [.. from i in Enumerable.Range(0, cells)
                   from reference in references
                   select Point(axis, (int)((long)i * (axis.Cells - 1) / Math.Max(1, cells - 1)), reference)];
    }

    /// <summary>A point's place along one axis.</summary>
    private sealed record Station(int Cell, double On, double Inside);
}
