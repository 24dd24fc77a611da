using System.Collections.Concurrent;

namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>All that a case's formulas depend on at a point: its coordinates, the time and data from files.</summary>
internal sealed class PointInputs
{
    public static readonly string[] FileKeys = ["file", "column", "variable", "property", "fill", "over"];

    private readonly List<(Expr Symbol, Loader Load)> inputs = [];
    private readonly Dictionary<Node, Expr> data = [];
    private readonly Dictionary<Node, Func<double, string>> digests = [];
    private readonly List<FileUse> uses = [];
    private readonly Scope constants;
    private readonly Mesh mesh;
    private readonly CaseFiles files;
    private readonly double endTime;
    private readonly GaussRule? nodes;
    private readonly Expr[] inside;
    private List<SpatialData>? gaps = [];

    /// <summary>Data that are finer than the <paramref name="nodes"/> are averaged. Without those, all data are sampled.</summary>
    public PointInputs(Scope constants, Mesh mesh, CaseFiles files, double endTime, GaussRule? nodes)
    {
        (this.constants, this.mesh, this.files, this.endTime, this.nodes) = (constants, mesh, files, endTime, nodes);
        inside = [.. Law.Position.Select(position => Law.Graph.Symbol(position.Name))];
        foreach (var axis in Enumerable.Range(0, Law.Dimension))
        {
            Add(Law.Position[axis], (points, start, values) => points.Coordinates(axis).Slice(start, values.Length).CopyTo(values));
            Add(inside[axis], (points, start, values) => points.Inside(axis).Slice(start, values.Length).CopyTo(values));
        }

        Add(Law.Time, (points, _, values) => values.Fill(points.Time));
    }

    /// <summary>Writes an input's values at the points from <paramref name="start"/> on.</summary>
    public delegate void Loader(Points points, int start, Span<double> values);

    public Law Law => constants.Law;

    public IReadOnlyList<(Expr Symbol, Loader Load)> All => inputs;

    /// <summary>The symbols of the files that were read as time series.</summary>
    public HashSet<Expr> OverTime { get; } = [];

    /// <summary>The symbols that depend on the place alone, and can be evaluated anywhere: coordinates and polygons.</summary>
    public IEnumerable<Expr> OfPlace => [.. Law.Position, .. inside, .. Outlines];

    public IEnumerable<Expr> Outlines => uses.Where(use => use.Source is PolygonMap).Select(use => use.Value);

    /// <summary>The files that were read, in that order.</summary>
    public IReadOnlyList<FileUse> Uses => uses;

    /// <summary>The value of <c>{ "file": ... }</c>. A table is by default a time series in a boundary, and elsewhere a map.</summary>
    public Expr FromFile(Node node) => data.TryGetValue(node, out var known) ? known : data[node] = Read(node);

    /// <summary>The data read so far that have <c>"fill": "solid"</c>. No later file may have it.</summary>
    public IReadOnlyList<SpatialData> TakeGaps() => Interlocked.Exchange(ref gaps, null) ?? [];

    /// <summary>If a key of the filled-in case is a file that was read, the digest of what a run to a given time takes from it.</summary>
    public Func<double, string>? DigestOf(string key, JsonObject value) => digests.FirstOrDefault(file =>
        JsonNode.DeepEquals(file.Key.ToJson(), value)
        && file.Key.Key.StartsWith(key.Split('.')[0], StringComparison.OrdinalIgnoreCase)
        && key.EndsWith($".{file.Key.Key.Split('.')[^1].Replace('[', '.').TrimEnd(']')}", StringComparison.Ordinal)).Value;

    /// <summary>Makes comparisons and roundings look just inside the cell, so that a jump on a face stays a jump.</summary>
    public Expr[] DecideInside(IReadOnlyList<Expr> roots)
    {
        var jumps = Traversal.PostOrder(roots).Where(node => node.Op is Op.Less or Op.LessOrEqual or Op.Floor).ToList();
        return roots.Substitute(jumps, jumps.Substitute(Law.Position, inside));
    }

    public Expr Add(Expr symbol, Loader load)
    {
        inputs.Add((symbol, load));
        return symbol;
    }

    /// <summary>What a run's own tables call the value: <c>h</c>, or <c>q_y</c> for the second entry of <c>q</c>.</summary>
    private static string ColumnFor(Node node) =>
        node.Key.Split('.')[^1] is [.. var vector, '[', >= '0' and <= '2' and var axis, ']'] ? $"{vector}_{"xyz"[axis - '0']}" : node.Name;

    private Expr Read(Node node)
    {
        var settings = new Settings(node, FileKeys);
        var (fill, over) = (settings["fill"], settings["over"]?.Choice(["space", "time"], "kind of data"));
        var solid = fill is not null && fill.Text.Trim().Equals("solid", StringComparison.OrdinalIgnoreCase) ? fill : null;
        var request = new DataRequest(files.Find(settings.Require("file", "\"bed.asc\"")), mesh)
        {
            Column = settings["column"]?.String(),
            Variable = settings["variable"]?.String(),
            Property = settings["property"]?.String(),
            Expected = ColumnFor(node),
            Fill = fill is null ? null : solid is null ? constants.Number(fill) : double.NaN,
            IsOverTime = over is not null ? over == "time"
                : node.Key.StartsWith("inflows.", StringComparison.OrdinalIgnoreCase)
                || (node.Key.StartsWith("boundaries.", StringComparison.OrdinalIgnoreCase) && node.Name != "where") ? true
                : null,
            EndTime = endTime,
        };
        var source = DataFile.Read(request);
        if (over is not null && source is not GridSeries && (over == "time") != source is TimeSeries)
        {
            throw settings["over"]!.Fault($"the data of {request.Path} do not vary over {over}. Leave this out.");
        }

        if (solid is not null)
        {
            (gaps ?? throw solid.Fault("only the data of a field can make cells solid. Give a number here."))
                .Add(source as SpatialData ?? throw solid.Fault("only the gaps of a fixed grid can make cells solid. Give a number here."));
        }

        // A checkpoint may be of a longer run, which took more records than this one has read.
        var digest = new ConcurrentDictionary<double, string>();
        digests[node] = end => digest.GetOrAdd(
            end, _ => (source is GridSeries && end > endTime ? DataFile.Read(request with { EndTime = end }) : source).Digest(end));
        IFileData taken = source switch
        {
            SpatialData grid when nodes is not null => grid.Averaged(mesh, nodes),
            GridSeries series when nodes is not null => series with { Frames = [.. series.Frames.Select(f => f.Averaged(mesh, nodes))] },
            _ => source,
        };
        uses.Add(new(request.Path, source, taken, taken switch
        {
            TimeSeries series => Series(series),
            GridSeries series => Between(series),
            PolygonMap polygons => Polygons(polygons),
            _ => Grid(_ => (SpatialData)taken),
        }));
        return uses[^1].Value;
    }

    private Expr Series(TimeSeries series)
    {
        series.RequireCover(0, endTime);
        return Clocked(series.At);
    }

    /// <summary>Two grids that change only at a record, and a weight: the solver need not ask for a map in every stage.</summary>
    private Expr Between(GridSeries series)
    {
        Expr Frame(int ahead) => Grid(time => series.Frames[Math.Min(series.Clock.Locate(time).Index + ahead, series.Frames.Length - 1)]);
        var (before, after) = (Frame(0), Frame(1));
        return before + (Clocked(time => series.Clock.Locate(time).Weight) * (after - before));
    }

    private Expr Clocked(Func<double, double> value)
    {
        var symbol = Add(Law.Graph.Symbol("t"), (points, _, values) => values.Fill(value(points.Time)));
        OverTime.Add(symbol);
        return symbol;
    }

    private Expr Grid(Func<double, SpatialData> gridAt) => Add(Law.Graph.Symbol("a file"), (points, start, values) =>
    {
        var grid = gridAt(points.Time);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = grid.At(points.Coordinates(0)[start + i], points.Coordinates(1)[start + i]);
        }
    });

    /// <summary>An outline on a face stays a jump there.</summary>
    private Expr Polygons(PolygonMap polygons) => Add(Law.Graph.Symbol("a file"), (points, start, values) =>
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = polygons.At(points.Inside(0)[start + i], points.Inside(1)[start + i]);
        }
    });
}
