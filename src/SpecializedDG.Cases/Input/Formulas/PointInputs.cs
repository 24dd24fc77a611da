namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>All that a case's formulas depend on at a point: its coordinates, the time and data from files.</summary>
internal sealed class PointInputs
{
    public static readonly string[] FileKeys = ["file", "column", "fill", "over"];

    private readonly List<(Expr Symbol, Loader Load)> inputs = [];
    private readonly Dictionary<Node, Expr> data = [];
    private readonly Dictionary<Node, Func<double, string>> digests = [];
    private readonly Scope constants;
    private readonly Mesh mesh;
    private readonly CaseFiles files;
    private readonly double endTime;
    private readonly Expr[] inside;
    private List<SpatialData>? gaps = [];

    public PointInputs(Scope constants, Mesh mesh, CaseFiles files, double endTime)
    {
        (this.constants, this.mesh, this.files, this.endTime) = (constants, mesh, files, endTime);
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

    /// <summary>The symbol of <c>{ "file": ... }</c>: by default a time series in a boundary, and elsewhere a function of space.</summary>
    public Expr FromFile(Node node)
    {
        var settings = new Settings(node, FileKeys);
        var overTime = settings["over"] is { } over ? over.Choice(["space", "time"], "kind of data") == "time"
            : node.Key.StartsWith("boundaries.", StringComparison.OrdinalIgnoreCase) && node.Name != "where";
        if (!data.TryGetValue(node, out var symbol))
        {
            var path = files.Find(settings.Require("file", "\"bed.asc\""));
            var column = settings["column"]?.String();
            var (variable, fill) = (ColumnFor(node), settings["fill"]);
            data[node] = symbol = Add(Law.Graph.Symbol(overTime ? "t" : "a file"), overTime
                ? Series(node, TimeSeries.Read(path, column, variable), fill)
                : Spatial(node, WithGaps(fill, value => SpatialData.Read(path, mesh, column, value, variable))));
            OverTime.UnionWith(overTime ? [symbol] : []);
        }

        return symbol;
    }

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

    /// <summary>What a run's own tables call the value: <c>h</c>, or <c>q_y</c> for the second entry of <c>q</c>.</summary>
    private static string ColumnFor(Node node) =>
        node.Key.Split('.')[^1] is [.. var vector, '[', >= '0' and <= '2' and var axis, ']'] ? $"{vector}_{"xyz"[axis - '0']}" : node.Name;

    private SpatialData WithGaps(Node? fill, Func<double?, SpatialData> read)
    {
        if (fill is null || !fill.Text.Trim().Equals("solid", StringComparison.OrdinalIgnoreCase))
        {
            return read(fill is null ? null : constants.Number(fill));
        }

        (gaps ?? throw fill.Fault("only the data of a field can make cells solid. Give a number here.")).Add(read(double.NaN));
        return gaps[^1];
    }

    private Loader Spatial(Node node, SpatialData source)
    {
        var digest = new Lazy<string>(source.Digest);
        digests[node] = _ => digest.Value;
        return (points, start, values) =>
        {
            var x = points.Coordinates(0)[start..];
            var y = points.Coordinates(1)[start..];
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = source.At(x[i], y[i]);
            }
        };
    }

    private Loader Series(Node node, TimeSeries source, Node? fill)
    {
        digests[node] = source.Digest;
        source.RequireCover(0, endTime);
        return fill is null ? (points, _, values) => values.Fill(source.At(points.Time))
            : throw fill.Fault("a time series has no gaps to fill. Leave this out.");
    }

    private Expr Add(Expr symbol, Loader load)
    {
        inputs.Add((symbol, load));
        return symbol;
    }
}
