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

    /// <summary>The plane along two axes through a point, on an even grid.</summary>
    public abstract CellValues Plane(IReadOnlyList<double> point, int[] axes, Detail detail);
}

/// <summary>How finely the inside of cells is drawn.</summary>
/// <param name="LinePoints">About the most points on a line, unless it has more nodes.</param>
/// <param name="MapPoints">The points along an axis of each cell of a map, from the axis's cells and a cell's nodes along it.</param>
internal sealed record Detail(int LinePoints, Func<int, int, int> MapPoints)
{
    /// <summary>About a point for each pixel of a picture.</summary>
    public static Detail OfPictures(int dimension) => new(2000, (cells, _) => (((dimension == 3 ? 360 : 512) - 1) / cells) + 1);

    /// <summary>Two points of a map for each node, as far as the room along an axis allows.</summary>
    public static Detail OfReport(int linePoints, int mapPoints) =>
        new(linePoints, (cells, nodes) => Math.Clamp(mapPoints / cells, 1, 2 * nodes));
}
