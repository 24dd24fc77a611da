namespace SpecializedDG;

/// <summary>An interval cut into cells, which are equal unless it was made by <see cref="Between"/>.</summary>
public readonly record struct Axis(double Lower, double Upper, int Cells)
{
    private double[]? Faces { get; init; }

    /// <summary>Whether its faces were given one by one.</summary>
    public bool IsStretched => Faces is not null;

    /// <summary>The mean width of a cell.</summary>
    public double Spacing => (Upper - Lower) / Cells;

    /// <summary>Whether it has cells, each with a finite width above 0.</summary>
    internal bool IsSound => Cells >= 1 && Spacing > 0 && double.IsFinite(Spacing) && (Faces is not { } faces
        || (faces.Length - 1 == Cells && faces[0] == Lower && faces[^1] == Upper && faces.Zip(faces.Skip(1)).All(f => f.First < f.Second)));

    /// <summary>The axis with these faces, in rising order and with both ends.</summary>
    public static Axis Between(IReadOnlyList<double> faces) => new(faces[0], faces[^1], faces.Count - 1) { Faces = [.. faces] };

    /// <summary>The width of one cell.</summary>
    public double Width(int cell) => Faces is null ? Spacing : Faces[cell + 1] - Faces[cell];

    /// <summary>The coordinate of a point of a cell, where <paramref name="reference"/> runs from -1 to 1 and 0 is the centre.</summary>
    public double Coordinate(int cell, double reference = 0) =>
        Faces is null ? Lower + ((Upper - Lower) * (cell + ((reference + 1) / 2)) / Cells)
        : reference == 1 ? Faces[cell + 1]
        : Faces[cell] + (Width(cell) * (reference + 1) / 2);

    /// <summary>How many cells lie below a coordinate, with a fraction for the one that holds it.</summary>
    public double CellsBelow(double coordinate)
    {
        if (Faces is null)
        {
            return (coordinate - Lower) / (Upper - Lower) * Cells;
        }

        var found = Array.BinarySearch(Faces, coordinate);
        var cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Cells - 1);
        return cell + ((coordinate - Faces[cell]) / Width(cell));
    }

    /// <summary>Whether both have the same cells.</summary>
    public bool Equals(Axis other) =>
        Lower.Equals(other.Lower) && Upper.Equals(other.Upper) && Cells == other.Cells && Faces.AsSpan().SequenceEqual(other.Faces);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lower, Upper, Cells);
}
