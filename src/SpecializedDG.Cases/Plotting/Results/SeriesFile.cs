using Microsoft.VisualBasic.FileIO;

namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>The rows of one gauge or one variable, by column.</summary>
internal sealed record Series(string Name, IReadOnlyDictionary<string, double[]> Columns);

/// <summary>Reads the tables of gauges and of convergence, where one column holds names in any spelling and the others numbers.</summary>
internal static class SeriesFile
{
    public static List<Series> Read(string path, string key, params string[] required)
    {
        using var reader = TextFile.Open(path);
        using var parser = new TextFieldParser(reader) { Delimiters = [","], TrimWhiteSpace = false };
        List<(string Name, double[] Values)> rows = [];
        try
        {
            var names = parser.ReadFields() is { } header && required.Append(key).All(header.Contains) ? header
                : throw new MalformedLineException();
            var named = Array.IndexOf(names, key);
            while (parser.ReadFields() is { } cells)
            {
                var values = new double[names.Length];
                var sound = cells.Length == names.Length
                    && Enumerable.Range(0, names.Length).All(i => i == named || CellFile.TryRead(cells[i], out values[i]));
                rows.Add(sound ? (Unguarded(cells[named]), values) : throw new MalformedLineException());
            }

            var columns = names.Index().DistinctBy(column => column.Item).ToList();
            return [.. rows.GroupBy(row => row.Name).Select(group =>
                new Series(group.Key,
                    columns.ToDictionary(column => column.Item, column => group.Select(row => row.Values[column.Index]).ToArray())))];
        }
        catch (MalformedLineException)
        {
            throw Fault.In(path,
                $"after {rows.Count} rows this is not the table that sdg wrote; it has been changed or cut short. Run the case again.");
        }
    }

    /// <summary>An apostrophe keeps spreadsheets from taking such a name for a formula.</summary>
    private static string Unguarded(string name) => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name;
}
