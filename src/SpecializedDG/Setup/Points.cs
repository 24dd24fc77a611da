namespace SpecializedDG;

/// <summary>
/// Writes component c at point i to <c>values[c * points.Count + i]</c>. A solver calls it from one thread at a time.
/// </summary>
public delegate void PointFunction(Points points, Span<double> values);

/// <summary>A batch of points in space at one time.</summary>
public readonly ref struct Points
{
    private readonly ReadOnlySpan<double> coordinates;
    private readonly ReadOnlySpan<double> inside;

    /// <summary>Takes all x, then all y, then all z; an axis that the mesh lacks holds zeros.</summary>
    public Points(ReadOnlySpan<double> coordinates, ReadOnlySpan<double> inside, double time)
    {
        this.coordinates = coordinates;
        this.inside = inside;
        Time = time;
    }

    /// <summary>The number of points.</summary>
    public int Count => coordinates.Length / 3;

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The coordinates along an axis.</summary>
    public ReadOnlySpan<double> Coordinates(int axis) => coordinates.Slice(axis * Count, Count);

    /// <summary>
    /// The same, but moved a hair into the cell for points on a face. A function with jumps decides its comparisons here
    /// and takes its values at <see cref="Coordinates"/>, so that a jump on a face stays a jump.
    /// </summary>
    public ReadOnlySpan<double> Inside(int axis) => inside.Slice(axis * Count, Count);
}
