namespace SpecializedDG.Cases.Data;

/// <summary>Reads the values of an ESRI ASCII grid, which run from west to east and from north to south, however they are wrapped into lines.</summary>
internal sealed class EsriGrid
{
    private readonly string path;
    private readonly GridHeader header;
    private readonly SampleWindow window;
    private readonly NumberReader numbers = new();
    private readonly bool commasSeparate;
    private readonly List<(int Line, long Before)> lines = [];
    private long count;
    private int column;
    private int row;

    private EsriGrid(string path, GridHeader header, Mesh mesh)
    {
        (this.path, this.header) = (path, header);
        if (mesh.Dimension == 1 && header.Y.Count > 1)
        {
            throw Fault.In(path, $"the grid has {header.Y.Count} rows, but the mesh has only an x axis. Give an x,value table or a grid of one row.");
        }

        window = new(path, header.X, mesh.Dimension == 1 ? SampleAxis.Unbounded : header.Y, mesh);
        var first = header.FirstRow.Text;
        commasSeparate = first.Contains(',', StringComparison.Ordinal) && !first.Contains(';', StringComparison.Ordinal)
            && (first.Contains(", ", StringComparison.Ordinal) || (Columns > 1 && !first.AsSpan().Trim().ContainsAny(' ', '\t') && first.Count(c => c == ',') >= Math.Min(2, Columns - 1)));
    }

    private int Columns => header.X.Count;

    private int Rows => header.Y.Count;

    public static SpatialData Read(string path, GridHeader header, TextReader reader, Mesh mesh, double? fill)
    {
        var grid = new EsriGrid(path, header, mesh);
        grid.Add(header.FirstRow);
        foreach (var line in TableLine.All(reader).Where(line => !line.IsComment))
        {
            grid.Add(line with { Number = header.FirstRow.Number + line.Number });
        }

        grid.RequireCount();
        return grid.window.Complete(fill, grid.NoDataAt);
    }

    private void Add(TableLine line)
    {
        lines.Add((line.Number, count));
        var text = line.Text;
        for (var at = 0; at < text.Length; at++)
        {
            var start = at;
            while (at < text.Length && !Separates(text[at]))
            {
                at++;
            }

            if (at > start)
            {
                Add(text.AsSpan(start, at - start), line.Number);
            }
        }
    }

    private bool Separates(char character) => character is <= ' ' or ';' or '"' or '\u00A0' || (character == ',' && commasSeparate);

    private void Add(ReadOnlySpan<char> text, int line)
    {
        var known = numbers.TryRead(text, out var value);
        if (!known && !NumberReader.IsGap(text))
        {
            throw Fault.At(path, line, $"{Fault.Quote(text)} in row {row + 1}, column {column + 1} is not a finite number.");
        }

        window.Set(column, Rows - 1 - row, known && !IsNoData(value) ? value : double.NaN);
        count++;
        (column, row) = column + 1 == Columns ? (0, row + 1) : (column + 1, row);
    }

    /// <summary>Rasters of single precision write their huge NODATA with fewer digits in the rows than in the header.</summary>
    private bool IsNoData(double value) =>
        value == header.NoData || (Math.Abs(header.NoData) > 1e15 && Math.Abs((value / header.NoData) - 1) < 1e-5) || (double)(float)header.NoData == value;

    private void RequireCount()
    {
        var expected = (long)Columns * Rows;
        if (count == expected)
        {
            return;
        }

        var counts = $"ncols {Columns} and nrows {Rows} call for {expected}, but the grid has {count}";
        var lengths = lines.Select((line, i) => (line.Line, Length: (i + 1 < lines.Count ? lines[i + 1].Before : count) - line.Before)).ToList();
        var odd = 2 * lengths.Count(line => line.Length == Columns) >= lengths.Count ? lengths.FindIndex(line => line.Length != Columns) : -1;
        var kind = count < expected ? "too few values" : "too many values";
        throw odd >= 0 ? Fault.At(path, lengths[odd].Line, $"{kind}: {counts}. Row {odd + 1} has {lengths[odd].Length}.")
            : count < expected ? Fault.At(path, lines[^1].Line, $"{kind}: {counts}. It ends before row {row + 1}, column {column + 1}.")
            : Fault.At(path, LineOf(expected), $"{kind}: {counts}. The surplus begins on this line.");
    }

    private InputException NoDataAt(int i, int j)
    {
        var fromTop = Rows - 1 - j;
        return Fault.At(path, LineOf(((long)fromTop * Columns) + i), $"row {fromTop + 1}, column {i + 1} ({window.Place(i, j)}) is NODATA and lies inside the domain. "
            + "Fill the gap, or give \"fill\" beside \"file\".");
    }

    private int LineOf(long index) => lines.FindLast(line => line.Before <= index).Line;
}
