using csFastFloat;

namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>Reads the tables that a run writes with one row a cell. They can be large, so only the columns asked for are parsed.</summary>
internal static class CellFile
{
    // The last values of a run that blew up are capped, so that their range is finite.
    private const double Largest = 1e305;

    public static string[] Columns(string path)
    {
        using var reader = TextFile.Open(path);
        return (reader.ReadLine() ?? "").Split(',');
    }

    /// <summary>Those of the wanted columns that the file has. Solid cells have no row, and are blank.</summary>
    public static Dictionary<string, CellValues> Read(string path, Mesh mesh, Func<string, bool> wanted)
    {
        using var reader = TextFile.Open(path);
        var names = (reader.ReadLine() ?? "").Split(',');
        var count = MeshFile.OpenCells(mesh);
        if (count > reader.BaseStream.Length)
        {
            throw Damaged(path, 1, count);
        }

        var box = new Block(default, CellCollector.SizeOf(mesh));
        var columns = Array.ConvertAll(names, name => wanted(name) ? Enumerable.Repeat(double.NaN, box.CellCount).ToArray() : null);
        var cells = new Range[names.Length + 1];
        foreach (var (row, cell) in Enumerable.Range(0, box.CellCount).Where(cell => !mesh.IsSolid(box.MeshIndex(cell))).Index())
        {
            var line = reader.ReadLine().AsSpan();
            if (line.Split(cells, ',') != names.Length)
            {
                throw Damaged(path, row + 2, count);
            }

            for (var i = 0; i < names.Length; i++)
            {
                if (columns[i] is { } column && !TryRead(line[cells[i]], out column[cell]))
                {
                    throw Damaged(path, row + 2, count);
                }
            }
        }

        Direction[] directions = [.. mesh.Axes.Select((axis, index) => new Direction(index, axis))];
        return string.IsNullOrWhiteSpace(reader.ReadLine())
            ? names.Zip(columns).Where(pair => pair.Second is not null).DistinctBy(pair => pair.First)
                .ToDictionary(pair => pair.First, pair => new CellValues(directions, pair.Second!))
            : throw Damaged(path, (int)count + 2, count);
    }

    /// <summary>An empty cell is NaN.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out double value)
    {
        value = double.NaN;
        var sound = text.IsEmpty || (FastDoubleParser.TryParseDouble(text, out var used, out value) && used == text.Length);
        value = Math.Clamp(value, -Largest, Largest);
        return sound;
    }

    private static InputException Damaged(string path, int line, long cells) =>
        Fault.At(path, line,
            $"this is not the table of {cells} cells that the run wrote; it has been changed or cut short. Run the case again.");
}
