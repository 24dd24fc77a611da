namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>One variable over the mesh at one time, of which lines and planes are drawn. NaN is left blank.</summary>
internal abstract record MeshValues(double[] Values)
{
    /// <summary>Value by value, with another variable of the same kind on the same mesh.</summary>
    public virtual MeshValues Combine(MeshValues other, Func<double, double, double> function)
    {
        var values = new double[Values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = function(Values[i], other.Values[i]);
        }

        return this with { Values = values };
    }

    /// <summary>The line along an axis through a point.</summary>
    public abstract (double[] Positions, double[] Values) Line(IReadOnlyList<double> point, int axis, Detail detail);

    /// <summary>A section along two axes, on an even raster of the page.</summary>
    public abstract CellValues Plane(MapView view, Detail detail);
}

/// <summary>How finely the inside of cells is drawn.</summary>
/// <param name="LinePoints">About the most points on a line, unless it has more nodes.</param>
/// <param name="MapPoints">The points along an axis of each cell of a map, from the axis's cells and a cell's nodes along it.</param>
/// <param name="MapPixels">The points across a map that is round or stretched, so that they cannot follow its cells.</param>
internal sealed record Detail(int LinePoints, Func<int, int, int> MapPoints, int MapPixels)
{
    // Beyond about the height of a map in the report, more pixels would only make the page larger.
    private const int MostReportPixels = 400;

    /// <summary>About a point for each pixel of a picture.</summary>
    public static Detail OfPictures(int dimension) =>
        new(2000, (cells, _) => (((dimension == 3 ? 360 : 512) - 1) / cells) + 1, dimension == 3 ? 400 : 600);

    /// <summary>Two points of a map for each node, as far as the room along an axis allows.</summary>
    public static Detail OfReport(int linePoints, int mapPoints) =>
        new(linePoints, (cells, nodes) => Math.Clamp(mapPoints / cells, 1, 2 * nodes), Math.Min(mapPoints, MostReportPixels));
}
