namespace SpecializedDG;

/// <summary>An interval cut into equal cells.</summary>
public readonly record struct Axis(double Lower, double Upper, int Cells)
{
    /// <summary>The width of a cell.</summary>
    public double Spacing => (Upper - Lower) / Cells;

    /// <summary>The coordinate of a point of a cell, where <paramref name="reference"/> runs from -1 to 1 and 0 is the centre.</summary>
    public double Coordinate(int cell, double reference = 0) => Lower + ((Upper - Lower) * (cell + ((reference + 1) / 2)) / Cells);
}

/// <summary>A box of equal cells in one, two or three dimensions.</summary>
public sealed class Mesh
{
    /// <summary>Creates a mesh from its x axis and, optionally, its y and z axes.</summary>
    public Mesh(params Axis[] axes)
    {
        if (axes.Length is < 1 or > 3 || axes.Any(axis => axis.Cells < 1 || !(axis.Spacing > 0) || !double.IsFinite(axis.Spacing)))
        {
            throw new ArgumentException(
                "A mesh has one to three axes, each with at least one cell and its upper end above its lower.", nameof(axes));
        }

        Axes = [.. axes];
    }

    /// <summary>The axes: x, then y, then z.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>The number of axes.</summary>
    public int Dimension => Axes.Count;

    /// <summary>The number of cells.</summary>
    public long CellCount => Axes.Aggregate(1L, (count, axis) => count * axis.Cells);

    /// <summary>The length, area or volume of one cell.</summary>
    public double CellVolume => Axes.Aggregate(1.0, (volume, axis) => volume * axis.Spacing);
}
