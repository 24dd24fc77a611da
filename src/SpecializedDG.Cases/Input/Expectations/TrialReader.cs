namespace SpecializedDG.Cases.Input.Expectations;

/// <summary>The key <c>expect</c>. Columns and files are looked up only when a trial runs, so a stale one never blocks a run.</summary>
internal sealed class TrialReader(Scope constants)
{
    public static readonly string[] Keys =
        ["name", "set", "slow", "errors", "drift", "finer", "reference", "conserved", "bounds", "symmetry"];
    public static readonly string[] FinerKeys = ["set", "distance"];
    public static readonly string[] ReferenceKeys = ["file", "distance"];
    public static readonly string[] LimitKeys = ["min", "max", "relative", "near", "within"];
    public static readonly string[] BoundKeys = ["min", "max"];
    public static readonly string[] Mirrors = ["x", "y", "z", "xy", "xz", "yz"];

    /// <summary>In the order of <see cref="NormKind"/>.</summary>
    public static readonly string[] Norms = ["l1", "linf", "order"];

    private const string DistanceExample = "{ \"rho\": { \"l1\": 1e-6 } }";

    public static IReadOnlyList<Trial> Read(Node? node, Scope constants)
    {
        List<Trial> trials = [];
        foreach (var item in node?.Items() ?? [])
        {
            trials.Add(new TrialReader(constants).ReadTrial(item, trials.LastOrDefault()));
        }

        return trials;
    }

    private static string[] Overrides(Node? set) => set is { IsObject: false }
        ? throw set.Fault("this must be an object, such as { \"mesh.cells\": [40] }.")
        : [.. (set?.Children ?? []).Select(member =>
            $"{member.Name}={(member.Text.Length > 0 ? member.Text : member.ToJson()?.ToJsonString() ?? "null")}")];

    private static IEnumerable<Node> Present(Settings settings, string[] keys) => keys.Select(key => settings[key]).OfType<Node>();

    private static Expectation Expect(Node node, Measure measure, string subject, Limit limit) =>
        new($"{node.Origin}: {node.Key}", measure, subject, limit);

    private Trial ReadTrial(Node node, Trial? before)
    {
        var settings = new Settings(node, Keys);
        Expectation[] expectations =
        [
            .. Distances(settings["errors"], Measure.Error),
            .. Distances(settings["drift"], Measure.Drift),
            .. settings["finer"] is { } finer ? Finer(new(finer, FinerKeys)) : [],
            .. settings["reference"] is { } reference ? Reference(new(reference, ReferenceKeys)) : [],
            .. (settings["conserved"]?.Members("{ \"rho\": 1e-13 }") ?? [])
                .Select(column => Expect(column, Measure.Conservation, column.Name, AtMost(column))),
            .. (settings["bounds"]?.Members("{ \"rho\": { \"min\": 0, \"max\": 1 } }") ?? []).SelectMany(Bounds),
            .. Present(new(settings["symmetry"], Mirrors), Mirrors)
                .Select(mirror => Expect(mirror, Measure.Symmetry, mirror.Name.ToLowerInvariant(), AtMost(mirror))),
        ];
        var overrides = Overrides(settings["set"]);
        var repeated = Present(settings, Keys[3..]).Any() ? null : before?.Expectations;
        return expectations.Length > 0 || repeated is not null
            ? new(settings["name"]?.String() ?? string.Join(" ", overrides),
                overrides, settings["slow"]?.Flag() ?? false, repeated ?? expectations)
            : throw node.Fault($"nothing is expected here. Give a limit under one of {string.Join(", ", Keys[3..])}.");
    }

    private IEnumerable<Expectation> Finer(Settings settings)
    {
        var overrides = Overrides(settings.Require("set", "{ \"mesh.cells\": [400] }"));
        return Distances(settings.Require("distance", DistanceExample), Measure.Finer)
            .Select(expectation => expectation with { FinerOverrides = overrides });
    }

    private IEnumerable<Expectation> Reference(Settings settings)
    {
        var file = settings.Require("file", "\"reference.csv\"").String();
        return Distances(settings.Require("distance", DistanceExample), Measure.Reference)
            .Select(expectation => expectation with { File = file });
    }

    private IEnumerable<Expectation> Distances(Node? section, Measure measure) =>
        from column in section?.Members(DistanceExample) ?? []
        let settings = new Settings(column, Norms)
        from norm in Enum.GetValues<NormKind>()
        let node = settings[Norms[(int)norm]]
        where node is not null
        let limit = norm == NormKind.Order && !node.IsObject ? new(constants.Number(node), null) : ReadLimit(node)
        select Expect(node, measure, column.Name, limit) with { Norm = norm };

    private IEnumerable<Expectation> Bounds(Node column)
    {
        var settings = new Settings(column, BoundKeys);
        if (settings["min"] is { } min)
        {
            yield return Expect(min, Measure.Least, column.Name, Range(min) ?? new(constants.Number(min), null));
        }

        if (settings["max"] is { } max)
        {
            yield return Expect(max, Measure.Greatest, column.Name, Range(max) ?? new(null, constants.Number(max)));
        }
    }

    private Limit? Range(Node node) =>
        node is { IsArray: true, Children: [var from, var to] } ? new(constants.Number(from), constants.Number(to)) : null;

    private Limit AtMost(Node node) => new(null, constants.NotNegative(node));

    private Limit ReadLimit(Node node)
    {
        if (!node.IsObject)
        {
            return AtMost(node);
        }

        var settings = new Settings(node, LimitKeys);
        double? Number(string key) => settings[key] is { } value ? constants.NotNegative(value) : null;
        return (new Limit(Number("min"), Number("max"), Number("relative")), Number("near"), Number("within")) switch
        {
            ((null, null, null), { } near, { } within) => new(near * (1 - within), near * (1 + within)),
            (not (null, null, null) and var limit, null, null) => limit,
            _ => throw node.Fault("give either near and within, or some of min, max and relative."),
        };
    }
}
