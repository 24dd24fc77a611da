namespace SpecializedDG.Cases.Output;

/// <summary>
/// mesh.json holds what the formulas of a case made of its mesh: the faces of each stretched axis, and the solid cells as the lengths
/// of runs, x fastest, that are in turn not solid and solid.
/// </summary>
internal static class MeshFile
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Opening => "{\"program\":\"sdg\",\"format\":"u8;

    /// <summary>Whether the summary's ends and counts fall short of describing the mesh.</summary>
    public static bool IsNeeded(Mesh mesh) => mesh.Solid is not null || mesh.Axes.Any(axis => axis.IsStretched);

    public static bool IsOne(string path) => FileStart.Is(path, Opening);

    public static void Write(Stream stream, Mesh mesh)
    {
        var stretched = mesh.Axes.Index().Where(entry => entry.Item.IsStretched);
        var json = JsonOf.Present(
            ("program", "sdg"),
            ("format", Version),
            ("faces", JsonOf.Members(stretched, entry => (Direction.NameOf(entry.Index), JsonOf.Items(Faces(entry.Item))))),
            ("solid", mesh.Solid is null ? null : new JsonArray([.. Runs(mesh).Select(run => (JsonNode)run)])));
        stream.Write(Encoding.UTF8.GetBytes(json.ToJsonString() + "\n"));
    }

    /// <summary>Gives a mesh of equal cells the faces and the solid cells of a file.</summary>
    public static Mesh Read(string path, Mesh box)
    {
        try
        {
            var json = JsonElement.Parse(TextFile.Read(path));
            if (json.GetProperty("format").GetInt32() is var version && version != Version)
            {
                throw Fault.In(path, $"the file has format {version}, and this version of sdg reads format {Version}. Run the case again.");
            }

            Axis[] axes = [.. box.Axes.Select((axis, index) =>
                json.GetProperty("faces").TryGetProperty(Direction.NameOf(index), out var faces) ? Stretched(axis, faces) : axis)];
            return new(box.Coordinates, axes) { Solid = json.TryGetProperty("solid", out var runs) ? Solid(box, runs) : null };
        }
        catch (Exception error) when (NodeHeader.IsComplaint(error))
        {
            throw Fault.In(path, "this is not the mesh that the run wrote; the file has been changed or cut short. Run the case again.");
        }
    }

    /// <summary>The number of cells that are not solid.</summary>
    public static long OpenCells(Mesh mesh) => mesh.Solid is null ? mesh.CellCount : Runs(mesh).Where((_, run) => run % 2 == 0).Sum();

    private static IEnumerable<double> Faces(Axis axis) =>
        Enumerable.Range(0, axis.Cells).Select(cell => axis.Coordinate(cell, 1)).Prepend(axis.Lower);

    private static List<long> Runs(Mesh mesh)
    {
        var size = CellCollector.SizeOf(mesh);
        List<long> runs = [0];
        for (var cell = 0L; cell < mesh.CellCount; cell++, runs[^1]++)
        {
            var index = new Index3((int)(cell % size.X), (int)(cell / size.X % size.Y), (int)(cell / size.X / size.Y));
            if (mesh.IsSolid(index) != (runs.Count % 2 == 0))
            {
                runs.Add(0);
            }
        }

        return runs;
    }

    private static Axis Stretched(Axis even, JsonElement faces) =>
        Axis.Between([.. faces.EnumerateArray().Select(face => face.GetDouble())]) is var axis
        && even == new Axis(axis.Lower, axis.Upper, axis.Cells) ? axis : throw new FormatException();

    private static Func<Index3, bool> Solid(Mesh box, JsonElement json)
    {
        int[] runs = [.. json.EnumerateArray().Select(run => run.GetInt32())];
        if (runs.Any(run => run < 0) || runs.Sum() != box.CellCount)
        {
            throw new FormatException();
        }

        var (cells, solid) = (new Block(default, CellCollector.SizeOf(box)), new System.Collections.BitArray((int)box.CellCount));
        for (int run = 0, cell = 0; run < runs.Length; run++)
        {
            for (var end = cell + runs[run]; cell < end; cell++)
            {
                solid[cell] = run % 2 == 1;
            }
        }

        return index => solid[cells.Find(index)];
    }
}
