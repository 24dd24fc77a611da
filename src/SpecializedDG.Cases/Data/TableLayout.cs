namespace SpecializedDG.Cases.Data;

/// <summary>A table's layout, judged from its first lines: what separates cells, where the data begin and the columns' names.</summary>
internal sealed record TableLayout(char Separator, int FirstLine, IReadOnlyList<string> Names)
{
    /// <summary>How many lines, comments aside, are enough to judge.</summary>
    private const int SampleSize = 400;

    private static readonly char[] Separators = [';', '\t', ',', '|', TableLine.Blanks];

    public static TableLayout Detect(string path, IEnumerable<TableLine> all)
    {
        var taken = 0;
        var lines = all.TakeWhile(line => line.IsComment || taken++ < SampleSize).ToList();
        var content = lines.Where(line => !line.IsComment).ToList();
        var separator = Separators.MaxBy(candidate => Body(content, candidate).Sum(NumericShare));
        content = content[CountDetails(content, separator)..];
        var body = Body(content, separator);
        if (body.Count == 0)
        {
            throw Fault.In(path, content.Count == 0 ? "the file holds no data."
                : "there are no rows of numbers. A table needs two or more columns, separated by commas, semicolons, tabs or blanks.");
        }

        var width = body[0].Count;
        var numeric = Enumerable.Range(0, width)
            .Where(column => 2 * body.Count(row => NumberReader.IsNumber(row[column])) >= body.Count).ToList();
        var rows = content.Select(line => line.Cells(separator)).ToList();
        var first = Math.Max(0, rows.FindIndex(row => numeric.All(column => column < row.Count && NumberReader.IsNumber(row[column]))));

        // Rows just above that hold some number are damaged data, to be refused later, and not a title to be skipped.
        while (first > 0 && IsDamagedRow(rows[first - 1], numeric))
        {
            first--;
        }

        var above = lines.TakeWhile(line => line.Number < content[first].Number).ToList();
        List<string>[] BothWays(TableLine line) => [line.Cells(TableLine.Blanks), line.Cells(separator)];
        var names = Header(above.Where(line => !line.IsComment).Select(line => line.Cells(separator)), separator, width, comment: false)
            ?? Header(above.Where(line => line.IsComment).SelectMany(BothWays), separator, width, comment: true)
            ?? [.. Enumerable.Repeat("", width)];
        return new(separator, content[first].Number,
            [.. names.Select((name, i) => name.Length > 0 ? name : (i + 1).ToString(CultureInfo.InvariantCulture))]);
    }

    /// <summary>The lines, such as "Station,12", above the first that names a coordinate. They could outvote a short table.</summary>
    private static int CountDetails(List<TableLine> lines, char separator) => Math.Max(0, lines.Select(line => line.Cells(separator))
        .TakeWhile(row => row.Count(NumberReader.IsNumber) < 2).ToList()
        .FindIndex(row => row.Count > 1 && row.Any(ColumnNames.IsCoordinate) && !row.Any(NumberReader.IsNumber)));

    /// <summary>The rows with numbers that have the usual count of cells.</summary>
    private static List<List<string>> Body(List<TableLine> lines, char separator) =>
        [.. lines.Select(line => line.Cells(separator)).Where(row => row.Count > 1 && row.Any(NumberReader.IsNumber))
            .GroupBy(row => row.Count).MaxBy(group => group.Sum(NumericShare)) ?? Enumerable.Empty<List<string>>()];

    private static double NumericShare(List<string> row) => (double)row.Count(NumberReader.IsNumber) / row.Count(cell => cell.Length > 0);

    private static bool IsDamagedRow(List<string> row, List<int> numeric)
    {
        var cells = numeric.Where(column => column < row.Count).Select(column => row[column]).ToList();
        var words = row.Count(cell => !NumberReader.IsGap(cell) && !NumberReader.IsNumber(cell));
        return cells.Any(NumberReader.IsNumber) && words <= 1 + Math.Max(0, numeric[^1] + 1 - numeric.Count);
    }

    /// <summary>Picks the names from among titles, groups and units: the last row that names a coordinate, or else that fits.</summary>
    private static List<string>? Header(IEnumerable<List<string>> rows, char separator, int width, bool comment)
    {
        var candidates = rows.Select(row => separator == TableLine.Blanks || comment ? JoinUnits(row) : row)
            .Where(row => row.Count > 1 && !row.Any(NumberReader.IsNumber) && !row.All(ColumnNames.IsUnit)).ToList();
        var free = separator != TableLine.Blanks && !comment;
        return candidates.LastOrDefault(row => row.Any(ColumnNames.IsCoordinate) && (free || row.Count == width))
            ?? candidates.LastOrDefault(row => row.Count == width && !comment);
    }

    /// <summary>Blanks also cut "x [m]" in two.</summary>
    private static List<string> JoinUnits(List<string> cells)
    {
        List<string> names = [];
        foreach (var cell in cells)
        {
            if (names.Count > 0 && cell is ['(' or '[', ..])
            {
                names[^1] += " " + cell;
            }
            else
            {
                names.Add(cell);
            }
        }

        return names;
    }
}
