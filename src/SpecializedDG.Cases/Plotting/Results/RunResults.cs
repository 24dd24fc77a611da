namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>A time at which a run wrote its cells, the table of their means and, if there is one, the file of their nodes.</summary>
internal sealed record Frame(double Time, string Path, string? Nodes);

/// <summary>The folder of a run, as its summary describes it.</summary>
internal sealed class RunResults
{
    private RunResults(string folder, JsonObject summary)
    {
        (Folder, Summary) = (folder, summary);
        Name = (string?)summary["name"] ?? Label;
        var columns = Required(summary, "columns");
        Mesh = MeshOf(Required(summary, "mesh"));
        (State, Fields) = (Strings(columns["state"]), Strings(columns["fields"]));
        (Depth, Surface) = ((string?)columns["depth"], (string?)columns["surface"]);
        Frames = ListFrames((double)Required(summary, "time"));
        var names = Frames.Count > 0 ? CellFile.Columns(Frames[^1].Path)[Mesh.Dimension..] : [];
        Columns = Mesh.IsUniform ? names : [.. names.SkipLast(1)];
    }

    public string Folder { get; }

    public JsonObject Summary { get; }

    /// <summary>The case's name.</summary>
    public string Name { get; }

    public string Label => LabelOf(Folder);

    public Mesh Mesh { get; }

    public IReadOnlyList<string> State { get; }

    public IReadOnlyList<string> Fields { get; }

    /// <summary>The column of the depth, if the model can run dry.</summary>
    public string? Depth { get; }

    /// <summary>The column of the depth plus the bed, if the model can run dry.</summary>
    public string? Surface { get; }

    /// <summary>In order of time; none if the run wrote no tables.</summary>
    public IReadOnlyList<Frame> Frames { get; }

    /// <summary>The columns of a frame, without the coordinates and the volume.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>A folder's name, which tells runs of one case apart.</summary>
    public static string LabelOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    public static RunResults Open(string folder)
    {
        var path = Path.Combine(folder, ResultFiles.Summary);
        if (!File.Exists(path))
        {
            throw Fault.In(folder, !Directory.Exists(folder) ? "there is no such folder or file."
                : "there is no summary.json here. Name the folder that 'sdg run' wrote, after the run has ended.");
        }

        try
        {
            return new(folder, JsonNode.Parse(TextFile.Read(path)) as JsonObject ?? throw new JsonException());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw Fault.In(path, "this is not a summary that 'sdg run' wrote, or it has been changed. Run the case again.");
        }
    }

    /// <summary>The path of one of the run's files, or null if it did not write it.</summary>
    public string? Find(string name) => Path.Combine(Folder, name) is var path && File.Exists(path) ? path : null;

    /// <summary>The name of a variable's change or exact value, or null if the model has that name for something of its own.</summary>
    public string? Added(string prefix, string variable) => State.Concat(Fields).Contains(prefix + variable) ? null : prefix + variable;

    public Frame Nearest(double time) => Frames.MinBy(frame => Math.Abs(frame.Time - time))!;

    private static JsonNode Required(JsonNode parent, string key) => parent[key] ?? throw new JsonException();

    private static Axis AxisOf(JsonNode ends, JsonNode? cells) => new((double?)ends[0] ?? 0, (double?)ends[1] ?? 0, (int?)cells ?? 0);

    private static string[] Strings(JsonNode? array) => [.. array?.AsArray().Select(item => (string?)item).OfType<string>() ?? []];

    private Mesh MeshOf(JsonNode json)
    {
        var box = new Mesh(Enum.Parse<Coordinates>((string?)json["coordinates"] ?? nameof(Coordinates.Cartesian), ignoreCase: true),
            [.. Required(json, "cells").AsArray().Select((cells, axis) => AxisOf(Required(json, Direction.NameOf(axis)), cells))]);
        if (box.Axes.Aggregate(1.0, (cells, axis) => cells * axis.Cells) >= Array.MaxLength)
        {
            throw Fault.In(Folder, $"{Solvers.CellCounts(box)} cells are too many to draw. Open the run's vtk or hdf5 files in a viewer.");
        }

        var path = Path.Combine(Folder, ResultFiles.Mesh);
        return MeshFile.IsOne(path) ? MeshFile.Read(path, box)
            : json["solid"] is null && json["stretch"] is not JsonObject { Count: > 0 } ? box
            : throw Fault.In(path, "this file tells where the run's cells lie, and it is missing or has been changed. Run the case again.");
    }

    private List<Frame> ListFrames(double end)
    {
        List<(double Time, string Name)> frames = [(0, ResultFiles.Initial), (end, ResultFiles.Final)];
        if (Find(ResultFiles.FrameTimes) is { } index && File.ReadLines(index).Skip(1).Any())
        {
            var table = NumericTable.Read(index);
            frames.AddRange(table.Column("t").Zip(table.Column("frame"), (time, number) => (time, ResultFiles.Frame((int)number, "csv"))));
        }

        return [.. frames.Where(frame => frame.Time <= end && Find(frame.Name) is not null).DistinctBy(frame => frame.Time)
            .OrderBy(frame => frame.Time).Select(frame => new Frame(frame.Time, Find(frame.Name)!, Find(ResultFiles.NodesOf(frame.Name))))];
    }
}
