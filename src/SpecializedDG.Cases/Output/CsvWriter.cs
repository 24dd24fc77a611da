namespace SpecializedDG.Cases.Output;

/// <summary>One row for each cell that is not solid: its centre, its values and, unless all cells are alike, its volume.</summary>
internal sealed class CsvWriter : ICellWriter
{
    // Fewer rows are formatted before another thread has started.
    private const int FewestRowsForAThread = 128;

    private readonly Stream stream;
    private readonly Mesh mesh;
    private readonly int width;
    private readonly bool hasVolume;
    private readonly TextBuffer[] texts;
    private double[] rows = [];

    public CsvWriter(Stream stream, Mesh mesh, IReadOnlyList<string> columns, int threads)
    {
        (this.stream, this.mesh, width, hasVolume) = (stream, mesh, columns.Count, !mesh.IsUniform);
        columns = hasVolume ? [.. columns, OutputColumns.VolumeBeside(columns)] : columns;
        texts = [.. Enumerable.Range(0, threads).Select(_ => new TextBuffer())];
        texts[0].Append("x,y,z,"[..(2 * mesh.Dimension)])
            .Append(string.Join(',', columns.Select(TextBuffer.CsvField))).Append('\n').MoveTo(stream);
    }

    // Finding the digits costs more than all the rest, so threads share it.
    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        rows = rows.Length < values.Length ? new double[values.Length] : rows;
        values.CopyTo(rows);
        var parts = Math.Clamp(count / FewestRowsForAThread, 1, texts.Length);
        CellChunks.Together(parts, part => Format(texts[part], first, count * part / parts, count * (part + 1) / parts));
        for (var part = 0; part < parts; part++)
        {
            texts[part].MoveTo(stream);
        }
    }

    private void Format(TextBuffer text, Index3 first, int start, int end)
    {
        for (var row = start; row < end; row++)
        {
            var cell = first with { X = first.X + row };
            if (mesh.IsSolid(cell))
            {
                continue;
            }

            text.Append(mesh.Axes[0].Coordinate(cell.X));
            for (var axis = 1; axis < mesh.Dimension; axis++)
            {
                text.Append(',').Append(mesh.Axes[axis].Coordinate(first[axis]));
            }

            foreach (var value in rows.AsSpan(row * width, width))
            {
                text.Append(',').Append(value);
            }

            (hasVolume ? text.Append(',').Append(mesh.Volume(cell)) : text).Append('\n');
        }
    }
}
