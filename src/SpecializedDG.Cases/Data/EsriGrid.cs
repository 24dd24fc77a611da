using csFastFloat;

namespace SpecializedDG.Cases.Data;

/// <summary>Reads the values of an ESRI ASCII grid: west to east and north to south, however they are wrapped into lines.</summary>
internal sealed class EsriGrid
{
    // Rasters of single precision write their huge NODATA with fewer digits in the rows than in the header.
    private const double Huge = 1e15;
    private const double LostDigits = 1e-5;

    private readonly string path;
    private readonly GridHeader header;
    private readonly SampleWindow window;
    private readonly bool commasSeparate;
    private readonly List<(int Line, long Before)> lines = [];
    private char point = '.';
    private bool hasFractions;
    private long count;
    private int column;
    private int row;

    private EsriGrid(string path, GridHeader header, Mesh mesh)
    {
        (this.path, this.header) = (path, header);
        window = new(path, header.X, header.Y, mesh, CoordinateSystem.Beside(path));
        var first = header.FirstRow.Text;
        var hasOnlyCommas = Columns > 1 && !first.AsSpan().Trim().ContainsAny(' ', '\t')
            && first.AsSpan().Count(',') >= Math.Min(2, Columns - 1);
        commasSeparate = first.Contains(',') && !first.Contains(';') && (first.Contains(", ", StringComparison.Ordinal) || hasOnlyCommas);
    }

    private int Columns => header.X.Count;

    private int Rows => header.Y.Count;

    public static SpatialData Read(DataRequest request, GridHeader header, TextReader reader)
    {
        var grid = new EsriGrid(request.Path, header, request.Mesh);
        var (rest, number) = (new LineBuffer(reader), header.FirstRow.Number);
        grid.AddLine(header.FirstRow.Text, number);
        while (rest.TryRead(out var text))
        {
            grid.AddLine(text, ++number);
        }

        grid.RequireCount();
        return grid.window.Complete(request.Fill, grid.NoDataAt);
    }

    private void AddLine(ReadOnlySpan<char> text, int line)
    {
        if (TableLine.IsBlankText(text) || TableLine.IsCommentText(text))
        {
            return;
        }

        lines.Add((line, count));
        for (var at = 0; at < text.Length; at++)
        {
            if (!Separates(text[at]))
            {
                at += AddValue(text[at..], line);
            }
        }
    }

    private bool Separates(char character) => character is <= ' ' or ';' or '"' or '\u00A0' || (character == ',' && commasSeparate);

    /// <summary>Takes the value that the text begins with, and returns its length.</summary>
    private int AddValue(ReadOnlySpan<char> text, int line)
    {
        if (!FastDoubleParser.TryParseDouble(text, out var length, out var value, NumberStyles.Float, point)
            || !double.IsFinite(value) || (length < text.Length && !Separates(text[length])))
        {
            (value, length) = ReadUnusual(text, line);
        }

        hasFractions |= value - Math.Floor(value) > 0;
        window.Set(column, Rows - 1 - row, IsNoData(value) ? double.NaN : value);
        count++;
        (column, row) = column + 1 == Columns ? (0, row + 1) : (column + 1, row);
        return length;
    }

    private (double Value, int Length) ReadUnusual(ReadOnlySpan<char> text, int line)
    {
        var length = 0;
        while (length < text.Length && !Separates(text[length]))
        {
            length++;
        }

        var word = text[..length];
        if (NumberReader.IsGap(word) || (double.IsInfinity(header.NoData) && NumberReader.IsNotFinite(word.ToString())))
        {
            return (double.NaN, length);
        }

        if (!new NumberReader().TryRead(word, out var value))
        {
            throw Refusal(word, "is not a finite number.");
        }

        if (word.Contains(point == '.' ? ',' : '.'))
        {
            point = point == '.' && !hasFractions && !word.Contains('.') ? ','
                : throw Refusal(word, "mixes points and commas in the grid. Write it with decimal points and no thousands separators.");
        }

        return (value, length);

        InputException Refusal(ReadOnlySpan<char> found, string cause) =>
            Fault.At(path, line, $"{Fault.Quote(found)} in row {row + 1}, column {column + 1} {cause}");
    }

    private bool IsNoData(double value) =>
        value == header.NoData || (double)(float)header.NoData == value
        || (Math.Abs(header.NoData) > Huge && Math.Abs((value / header.NoData) - 1) < LostDigits);

    private void RequireCount()
    {
        var expected = (long)Columns * Rows;
        if (count == expected)
        {
            return;
        }

        var counts = $"ncols {Columns} and nrows {Rows} call for {expected}, but the grid has {count}";
        var lengths =
            lines.Select((line, i) => (line.Line, Length: (i + 1 < lines.Count ? lines[i + 1].Before : count) - line.Before)).ToList();
        var odd =
            2 * lengths.Count(line => line.Length == Columns) >= lengths.Count ? lengths.FindIndex(line => line.Length != Columns) : -1;
        var kind = count < expected ? "too few values" : "too many values";
        throw odd >= 0 ? Fault.At(path, lengths[odd].Line, $"{kind}: {counts}. Row {odd + 1} has {lengths[odd].Length}.")
            : count < expected ? Fault.At(path, lines[^1].Line, $"{kind}: {counts}. It ends before row {row + 1}, column {column + 1}.")
            : Fault.At(path, LineOf(expected), $"{kind}: {counts}. The surplus begins on this line.");
    }

    private InputException NoDataAt(int i, int j)
    {
        var fromTop = Rows - 1 - j;
        return Fault.At(path, LineOf(((long)fromTop * Columns) + i),
            Fault.NoData($"row {fromTop + 1}, column {i + 1} ({window.Place(i, j)})"));
    }

    private int LineOf(long index) => lines.FindLast(line => line.Before <= index).Line;
}
