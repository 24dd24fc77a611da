namespace SpecializedDG.Cases.Input;

/// <summary>The cell that holds a point, and the point's reference coordinates there.</summary>
internal sealed record GaugePlace(Index3 Cell, double[] References)
{
    /// <summary>A point this share of a cell from a face lies on it but for round-off.</summary>
    private const double OnFace = 1e-9;

    /// <summary>A point on a face belongs to the cell above it, or below if that one is solid. Null inside a solid.</summary>
    public static GaugePlace? Find(Mesh mesh, IReadOnlyList<double> position) => Enumerable.Range(0, 1 << mesh.Dimension)
        .Select(below => mesh.Axes.Select((axis, i) => Along(axis, position[i], prefersBelow: ((below >> i) & 1) != 0)).ToList())
        .Select(places => new GaugePlace(
            places.Index().Aggregate(default(Index3), (cell, place) => cell.With(place.Index, place.Item.Cell)),
            [.. places.Select(place => place.Reference)]))
        .FirstOrDefault(place => !mesh.IsSolid(place.Cell));

    /// <summary>Whichever way the coordinate of a point on a face was rounded, it gets the same cell.</summary>
    public static (int Cell, double Reference) Along(Axis axis, double position, bool prefersBelow = false)
    {
        var place = axis.CellsBelow(position);
        var cell = Math.Clamp((int)(place + (prefersBelow ? -OnFace : OnFace)), 0, axis.Cells - 1);
        return (cell, Math.Clamp((2 * (place - cell)) - 1, -1, 1));
    }
}
