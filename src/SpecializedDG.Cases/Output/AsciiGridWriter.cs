namespace SpecializedDG.Cases.Output;

/// <summary>An ESRI ASCII grid of one value a cell, which takes its rows from the top.</summary>
internal sealed class AsciiGridWriter : ICellWriter
{
    public const double NoData = GridHeader.DefaultNoData;

    // Sides that differ by this share differ by round-off alone.
    private const double SquareWithin = 1e-9;

    private readonly TextBuffer text = new();
    private readonly Stream stream;
    private readonly Mesh mesh;
    private readonly int columns;

    public AsciiGridWriter(Stream stream, Mesh mesh)
    {
        var (x, y) = (mesh.Axes[0], mesh.Axes[1]);
        (this.stream, this.mesh, columns) = (stream, mesh, x.Cells);
        text.Append("ncols ").Append(x.Cells).Append("\nnrows ").Append(y.Cells);
        text.Append("\nxllcorner ").Append(x.Lower).Append("\nyllcorner ").Append(y.Lower);
        if (Math.Abs(x.Spacing - y.Spacing) <= SquareWithin * x.Spacing)
        {
            text.Append("\ncellsize ").Append(x.Spacing);
        }
        else
        {
            // GDAL's extension for cells that are not square.
            text.Append("\ndx ").Append(x.Spacing).Append("\ndy ").Append(y.Spacing);
        }

        text.Append("\nNODATA_value ").Append(NoData).Append('\n');
    }

    public static bool Fits(Mesh mesh) =>
        mesh is { Dimension: 2, Coordinates: Coordinates.Cartesian or Coordinates.Geographic } && !mesh.Axes.Any(axis => axis.IsStretched);

    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < count; i++)
        {
            var isSolid = mesh.IsSolid(new(first.X + i, mesh.Axes[1].Cells - 1 - first.Y, 0));
            text.Append(double.IsFinite(values[i]) && !isSolid ? values[i] : NoData).Append(first.X + i + 1 == columns ? '\n' : ' ');
        }

        text.MoveTo(stream);
    }
}
