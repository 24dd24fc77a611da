namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>Rows of panels, described once and drawn both as a picture and in the report.</summary>
/// <param name="Name">What its file is called after.</param>
/// <param name="Title">The heading.</param>
/// <param name="Rows">From the top.</param>
internal sealed record Figure(string Name, string Title, IReadOnlyList<IReadOnlyList<Panel>> Rows);

internal abstract record Panel(string Title, string XLabel, string YLabel)
{
    /// <summary>On an even raster under the panel, 1 where a cell is marked as being in subcells and else 0.</summary>
    public CellValues? Subcells { get; init; }
}

internal sealed record LinePanel(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves) : Panel(Title, XLabel, YLabel)
{
    /// <summary>The ends of the horizontal axis, if not those of the curves.</summary>
    public Interval? Span { get; init; }

    /// <summary>A low panel that accompanies the one above.</summary>
    public bool IsStrip { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Marks the horizontal axis at the curves' points alone.</summary>
    public bool TicksAtPoints { get; init; }
}

internal sealed record MapPanel(string Title, MapView View, CellValues Cells, Shading Shading) : Panel(Title, View.Label(0), View.Label(1))
{
    /// <summary>0 outside the mesh and 1 on its solid cells.</summary>
    public CellValues? Voids { get; init; }

    /// <summary>Terrain that shows where the cells are blank. Its shade also falls on a map of depth.</summary>
    public Ground? Ground { get; init; }

    /// <summary>Where the line cuts run.</summary>
    public IEnumerable<(double U, double V)[]> Cuts { get; init; } = [];

    public Interval Range => (Shading == Shading.Signed ? Interval.Of(Cells.Values).AboutZero() : Interval.Of(Cells.Values)).Readable();
}

internal enum Shading
{
    Rising,
    Signed,
    Water,
    Ground,
    Relief,
    Void,
}

internal enum Stroke
{
    Solid,
    Dashed,
    Marked,

    /// <summary>Filled down to the foot of the panel.</summary>
    Filled,
}

/// <summary>A line, broken where a value is NaN. One with no label stays out of the legend.</summary>
internal sealed record Curve(string Label, double[] X, double[] Y, string Color, Stroke Stroke = Stroke.Solid)
{
    /// <summary>Keeps the lowest and the highest point of each stretch, so that no peak is lost.</summary>
    public Curve Thin(int limit)
    {
        if (X.Length <= limit)
        {
            return this;
        }

        var stretches = Enumerable.Range(0, X.Length).Chunk((2 * X.Length / limit) + 1);
        int[] kept = [.. stretches.SelectMany(stretch => new[] { stretch.MinBy(i => Y[i]), stretch.MaxBy(i => Y[i]) })
            .Append(0).Append(X.Length - 1).Distinct().Order()];
        return this with { X = Array.ConvertAll(kept, i => X[i]), Y = Array.ConvertAll(kept, i => Y[i]) };
    }
}
