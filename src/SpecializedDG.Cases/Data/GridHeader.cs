namespace SpecializedDG.Cases.Data;

/// <summary>The header of an ESRI ASCII grid, with the first line after it.</summary>
internal sealed record GridHeader(SampleAxis X, SampleAxis Y, double NoData, TableLine FirstRow)
{
    /// <summary>What the format takes for NODATA when the header names none.</summary>
    public const double DefaultNoData = -9999;

    // A file with no key in this many lines is a table, and need not be searched to its end.
    private const int LongestTitle = 20;

    // Grids of up to this many values are left to the count of values, which gives the place of a fault.
    private const double SmallGrid = 1e6;

    /// <summary>Reads up to the first line of values, or returns null if the file is no grid.</summary>
    public static GridHeader? Read(string path, IEnumerable<TableLine> lines, long size)
    {
        Dictionary<string, (int Line, double Value)> entries = [];
        foreach (var line in lines.Where(line => !line.IsComment))
        {
            var (word, value) = Entry(line.Text);
            var key = Canonical(word.ToLowerInvariant().Replace("centre", "center", StringComparison.Ordinal));
            if (key is not null && !(entries.Count == 0 && key is "dx" or "dy" && !NumberReader.IsNumber(value)))
            {
                Add(path, entries, key, line.Number, value);
            }
            else if (entries.Count == 0)
            {
                if (line.Cells(TableLine.Blanks) is [var count, "ncols" or "nrows" or "mx"] && NumberReader.IsNumber(count))
                {
                    throw Fault.At(path, line.Number,
                        "the header of an ESRI ASCII grid has the key first, as in 'ncols 100'. Swap the two words of each line.");
                }

                if (line.Cells(TableLine.Blanks) is ["DSAA"] or ["north:", _])
                {
                    throw Fault.In(
                        path, "this is a Surfer or GRASS grid. Convert it to an ESRI ASCII grid: gdal_translate -of AAIGrid IN OUT.asc");
                }

                if (line.Number > LongestTitle)
                {
                    break;
                }
            }
            else if (word.Length == 0 || NumberReader.IsNotFinite(word))
            {
                return Describe(path, entries, line, size);
            }
            else if (!word.Equals("byteorder", StringComparison.OrdinalIgnoreCase))
            {
                throw Fault.At(path, line.Number,
                    $"{Fault.Quote(word)} is neither a number nor a key of a grid's header: "
                    + "ncols, nrows, xllcorner and yllcorner or xllcenter and yllcenter, cellsize or dx and dy, NODATA_value.");
            }
        }

        return entries.Count == 0 ? null : throw Fault.In(path, "the grid has a header but no values.");
    }

    private static string? Canonical(string key) => key switch
    {
        "nodata" or "nodata_value" or "nodatavalue" => "nodata_value",
        "xcellsize" or "xdim" => "dx",
        "ycellsize" or "ydim" => "dy",
        "ncols" or "nrows" or "xllcorner" or "yllcorner" or "xllcenter" or "yllcenter" or "cellsize" or "dx" or "dy" => key,
        _ => null,
    };

    private static void Add(string path, Dictionary<string, (int Line, double Value)> entries, string key, int line, string text)
    {
        if (key == "cellsize" && text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var dx, var dy])
        {
            Add(path, entries, "dx", line, dx);
            Add(path, entries, "dy", line, dy);
            return;
        }

        if (!new NumberReader().TryRead(text, out var value))
        {
            value = key != "nodata_value" || !NumberReader.IsNotFinite(text)
                ? throw Fault.At(path, line, $"{key} needs a number, not {Fault.Quote(text)}.")
                : NumberReader.IsGap(text) ? double.NaN : double.PositiveInfinity;
        }

        if (!entries.TryAdd(key, (line, value)))
        {
            throw Fault.At(path, line, $"{key} is already given on line {entries[key].Line}. Remove one.");
        }
    }

    private static GridHeader Describe(string path, Dictionary<string, (int Line, double Value)> entries, TableLine firstRow, long size)
    {
        var noData = entries.TryGetValue("nodata_value", out var entry) ? entry.Value : DefaultNoData;
        var (columns, rows) = (Count("ncols"), Count("nrows"));

        if (columns * rows > Math.Max(size, SmallGrid))
        {
            throw Fault.In(path, $"too few values: ncols and nrows call for {Fault.Show(columns * rows)}, "
                + $"but the file has only {size} bytes. It may have been cut short.");
        }

        return new(Axis("x", (int)columns), Axis("y", (int)rows), noData, firstRow);

        double Count(string key) => OneOf(key) is var (_, line, value) && value is >= 1 and <= int.MaxValue && double.IsInteger(value)
            ? value : throw Fault.At(path, line, $"{key} must be a whole number of at least 1.");

        SampleAxis Axis(string name, int count)
        {
            var origin = OneOf(name + "llcorner", name + "llcenter");
            var spacing = entries.TryGetValue("cellsize", out var both) && entries.GetValueOrDefault("d" + name).Value == both.Value
                ? OneOf("cellsize") : OneOf("cellsize", "d" + name);
            return spacing.Value > 0 && double.IsFinite(spacing.Value * count)
                ? SampleAxis.Uniform(origin.Value, origin.Key == name + "llcenter", spacing.Value, count)
                : throw Fault.At(path, spacing.Line, $"{spacing.Key} must be a length greater than 0.");
        }

        (string Key, int Line, double Value) OneOf(params string[] keys) => keys.Where(entries.ContainsKey).ToList() switch
        {
            [var key] => (key, entries[key].Line, entries[key].Value),
            [] => throw Fault.At(path, firstRow.Number, $"the values begin here, but the header lacks {string.Join(" or ", keys)}."),
            _ => throw Fault.At(path, entries[keys[1]].Line, $"the header gives both {keys[0]} and {keys[1]}. Remove one."),
        };
    }

    // A word, then its value without the signs around it or a comment. A regular expression would take longer to build than a small run.
    private static (string Key, string Value) Entry(string line)
    {
        static bool IsPadding(char c, string signs) => char.IsWhiteSpace(c) || signs.Contains(c, StringComparison.Ordinal);
        int Skip(int at, Func<char, bool> test) => at + line[at..].TakeWhile(test).Count();
        var start = Skip(0, c => IsPadding(c, "\""));
        var end = Skip(start, c => char.IsAsciiLetter(c) || c is '_' or '/');
        var (first, last) = (Skip(end, c => IsPadding(c, "\"=:,;")), end);
        for (var at = first; at < line.Length && !(line[at] == '#' && at > first && char.IsWhiteSpace(line[at - 1])); at++)
        {
            last = IsPadding(line[at], "\",;") ? last : at + 1;
        }

        return (line[start..end], line[first..Math.Max(first, last)]);
    }
}
