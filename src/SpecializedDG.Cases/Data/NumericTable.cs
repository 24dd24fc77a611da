namespace SpecializedDG.Cases.Data;

/// <summary>A table of numbers with named columns, as programs and spreadsheets write it. Only the columns used must be sound.</summary>
public sealed class NumericTable
{
    private readonly List<double>[] columns;
    private readonly List<int> lines = [];
    private readonly (int Line, string Text)?[] firstGap;
    private readonly (int Line, string Text)?[] firstWord;

    private NumericTable(string path, TableLayout layout, NumberReader numbers)
    {
        (Path, Names) = (path, layout.Names);
        columns = [.. Names.Select(_ => new List<double>())];
        firstGap = new (int, string)?[Names.Count];
        firstWord = new (int, string)?[Names.Count];
        using var reader = TextFile.Open(path);
        foreach (var line in TableLine.All(reader).Where(line => line.Number >= layout.FirstLine && !line.IsComment))
        {
            Add(line, layout.Separator, numbers);
        }
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The names in the header. A column without one is called by its number, from 1.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of rows of data, at least 1.</summary>
    public int RowCount => lines.Count;

    /// <summary>Reads a table.</summary>
    public static NumericTable Read(string path)
    {
        TableLayout layout;
        using (var reader = TextFile.Open(path))
        {
            layout = TableLayout.Detect(path, TableLine.All(reader));
        }

        var numbers = new NumberReader();
        var table = new NumericTable(path, layout, numbers);
        if (!numbers.TrySettle(commaIsUsual: layout.Separator == ';', out var thousands) && numbers.Doubt is var (line, text))
        {
            throw Fault.At(path, line, $"the comma in {Fault.Quote(text)} may mark decimals or thousands. "
                + "Save the table with decimal points and no thousands separators.");
        }

        return thousands is null ? table : new(path, layout, new(thousands));
    }

    /// <summary>The column with this name, else with it in another letter case or with a unit, else this number from 1; or -1.</summary>
    public int IndexOf(string name)
    {
        var found = Matching(other => other == name) ?? Matching(other => ColumnNames.Bare(other) == name)
            ?? Matching(other => ColumnNames.Bare(other).Equals(name, StringComparison.OrdinalIgnoreCase));
        var isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        return found ?? (isNumber && number <= Names.Count ? number - 1 : -1);

        int? Matching(Func<string, bool> test) => Enumerable.Range(0, Names.Count).Where(i => test(Names[i])).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw Fault.In(Path, $"more than one column is called {Fault.Quote(name)}. Rename one, or choose by number."),
        };
    }

    /// <summary>The values of a column, all finite.</summary>
    public double[] Column(string name) => Column(Require(name));

    /// <summary>The values of a column, counted from 0, all finite.</summary>
    public double[] Column(int index)
    {
        var values = ColumnWithGaps(index);
        return firstGap[index] is var (line, text)
            ? throw Fault.At(Path, line, $"column {Fault.Quote(Names[index])} has no value"
                + $"{(text.Length > 0 ? $" ({Fault.Quote(text)})" : "")}. Give a number or remove the row.")
            : values;
    }

    /// <summary>The values of a column, with NaN where a cell is empty or says that it has no value.</summary>
    internal double[] ColumnWithGaps(int index) => firstWord[index] is var (line, text)
        ? throw Fault.At(Path, line,
            $"{Fault.Quote(text)} in column {Fault.Quote(Names[index])} is not a finite number. Write numbers like -1234.5 or 1.2e-3.")
        : [.. columns[index]];

    internal int LineOf(int row) => lines[row];

    /// <summary>The first column that has one of these names.</summary>
    internal int? Find(IEnumerable<string> names) => names.Select(IndexOf).Where(index => index >= 0).Cast<int?>().FirstOrDefault();

    /// <summary>The columns that hold numbers, other than row numbers.</summary>
    internal List<int> DataColumns() =>
        [.. Enumerable.Range(0, Names.Count).Where(i => columns[i].Exists(double.IsFinite) && !IsCounter(i))];

    /// <summary>Where a coordinate without a known name stands. A column of dates counts, so as to be refused and not skipped.</summary>
    internal int FirstColumn() => Enumerable.Range(0, Names.Count)
        .FirstOrDefault(i => (firstWord[i] is not null || columns[i].Exists(double.IsFinite)) && !IsCounter(i));

    /// <summary>The column asked for, or else the only one besides the coordinates, or else the one with the expected name.</summary>
    internal int ValueColumn(string? column, string? expected, params int?[] coordinates)
    {
        if (column is not null)
        {
            return Require(column);
        }

        var others = DataColumns().Where(index => !coordinates.Contains(index)).ToList();
        return others switch
        {
            [var only] => only,
            [] => throw Fault.In(Path, $"no column holds numbers besides the coordinates. The columns are {List(Names)}."),
            _ when expected is not null && Find([expected, $"{expected}_x"]) is { } index && others.Contains(index) => index,
            _ => throw Fault.In(
                Path, $"several columns may hold the values: {List(others.Select(i => Names[i]))}. Choose one with \"column\"."),
        };
    }

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => Fault.Quote(name)));

    /// <summary>Some programs number the rows in a first column without a name.</summary>
    private bool IsCounter(int index) => ColumnNames.IsCounter(Names[index]) || (index == 0 && Names is ["1", not "2", _, ..]);

    private int Require(string name) =>
        IndexOf(name) is >= 0 and var index ? index
        : throw Fault.In(Path, $"there is no column {Fault.Quote(name)}. The columns are {List(Names)}.");

    private void Add(TableLine line, char separator, NumberReader numbers)
    {
        var cells = line.Cells(separator);
        var surplus = cells.Count > columns.Length && cells.Skip(columns.Length).Any(NumberReader.IsNumber);
        if (surplus || (separator == TableLine.Blanks && cells.Count < columns.Length))
        {
            var hint = surplus && separator == ',' ? " With decimal commas, separate the columns by semicolons." : "";
            throw Fault.At(Path, line.Number, $"the row has {cells.Count} values, but the table has {columns.Length} columns.{hint}");
        }

        lines.Add(numbers.Line = line.Number);
        for (var i = 0; i < columns.Length; i++)
        {
            var text = i < cells.Count ? cells[i] : "";
            if (!numbers.TryRead(text, out var value))
            {
                value = double.NaN;
                (NumberReader.IsGap(text) ? firstGap : firstWord)[i] ??= (line.Number, text);
            }

            columns[i].Add(value);
        }
    }
}
