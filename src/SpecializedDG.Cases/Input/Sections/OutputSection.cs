using System.Text.Json.Nodes;
using SpecializedDG.Cases.Data;
using SpecializedDG.Cases.Input.Document;
using SpecializedDG.Cases.Input.Formulas;
using SpecializedDG.Cases.Running;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>output</c>.</summary>
internal sealed class OutputSection(Scope constants, Law law, Mesh mesh, double endTime)
{
    public static readonly string[] Keys = ["every", "times", "formats", "checkpointEvery", "gauges", "variables", "changes", "samples", "maps"];
    public static readonly string[] GaugeKeys = ["every", "points"];
    public static readonly string[] MapKeys = ["arrivalDepth"];

    /// <summary>In the order of the bits of <see cref="OutputFormats"/>.</summary>
    public static readonly string[] Formats = ["csv", "vtk", "hdf5", "png", "html"];

    private const int GreatestFrames = 1_000_000;
    private const int GreatestRows = 1_000_000_000;

    public static JsonObject ToJson(OutputSettings output, Law law) => new()
    {
        ["every"] = output.Every,
        ["times"] = Json(output.Times),
        ["formats"] = Json(Formats.Where((_, bit) => output.Formats.HasFlag((OutputFormats)(1 << bit)))),
        ["checkpointEvery"] = output.CheckpointEvery,
        ["gauges"] = output.Gauges is not { } gauges ? null : new JsonObject
        {
            ["every"] = gauges.Every,
            ["points"] = new JsonObject(gauges.Points.Select(gauge => KeyValuePair.Create<string, JsonNode?>(gauge.Name, Json(gauge.Position)))),
        },
        ["variables"] = Json((output.Variables ?? law.Variables).Select(variable => variable.Name)),
        ["changes"] = Json(output.Changes.Select(variable => variable.Name)),
        ["samples"] = output.Samples,
        ["maps"] = output.Maps is not { } maps ? false : new JsonObject { ["arrivalDepth"] = maps.ArrivalDepth },
    };

    public OutputSettings Read(Node? node, List<string> warnings)
    {
        var settings = new Settings(node, Keys);
        double[] times = [.. (settings["times"]?.Items() ?? []).Select(constants.NotNegative)
            .Select(time => Math.Abs(time - endTime) <= 1e-12 * endTime ? endTime : time).Distinct().Order()];
        if (times.Any(time => time > endTime))
        {
            warnings.Add(settings["times"]!.Describe($"the times after the end, {Fault.Show(endTime)}, are left out."));
        }

        return new()
        {
            Every = Interval(settings["every"], GreatestFrames),
            Times = [.. times.Where(time => time <= endTime)],
            Formats = settings["formats"]?.Items().Aggregate(OutputFormats.None, (all, format) => all | (OutputFormats)(1 << Array.IndexOf(Formats, format.Choice(Formats, "format"))))
                ?? OutputFormats.Csv,
            CheckpointEvery = Interval(settings["checkpointEvery"], GreatestFrames),
            Gauges = settings["gauges"] is { } gauges ? Gauges(new(gauges, GaugeKeys)) : null,
            Variables = Variables(settings["variables"]),
            Changes = Variables(settings["changes"]) ?? [],
            Samples = settings["samples"] is { } samples ? constants.Integer(samples, 2, 32) : null,
            Maps = settings["maps"] is { } maps ? Maps(maps) : null,
        };
    }

    private static JsonArray Json(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    private static JsonArray Json(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    private double? Interval(Node? node, int greatestCount) => node is null ? null
        : constants.Positive(node) is var interval && endTime / interval <= greatestCount ? interval
        : throw node.Fault($"this is simulated time, and it fits more than {greatestCount} times into the run. Give a longer interval.");

    // The fields are always written, so naming one does no harm.
    private Quantity[]? Variables(Node? list) => list?.Items().Where(item => law.Fields.All(field => field.Name != item.String()))
        .Select(item => VectorWith(item.String().Trim()) ?? CaseFormulas.Variable(law, item, item.String().Trim())).Distinct().ToArray();

    /// <summary>A column such as <c>q_x</c> stands for its vector.</summary>
    private Quantity? VectorWith(string column) => law.Variables.FirstOrDefault(variable => variable.IsVector && VariableSet.ComponentNames(variable).Contains(column));

    private GaugeSettings Gauges(Settings settings) =>
        new(Interval(settings["every"], GreatestRows), [.. settings.Require("points", "{ \"pier\": [5, 2] }").Members("{ \"pier\": [5, 2] }").Select(Gauge)]);

    private Gauge Gauge(Node node)
    {
        double[] position = [.. node.Items().Select(constants.Number)];
        if (position.Length != mesh.Dimension)
        {
            throw node.Fault($"give one coordinate for each axis, which makes {mesh.Dimension} here, not {position.Length}.");
        }

        foreach (var (axis, (lower, upper, _)) in mesh.Axes.Index())
        {
            var nearest = Math.Clamp(position[axis], lower, upper);
            position[axis] = Math.Abs(nearest - position[axis]) <= 1e-12 * (upper - lower) ? nearest
                : throw node.Fault($"{"xyz"[axis]} = {Fault.Show(position[axis])} is outside the domain, [{Fault.Show(lower)}, {Fault.Show(upper)}]. Move the gauge inside.");
        }

        return new(node.Name, position);
    }

    private MapSettings? Maps(Node node) =>
        !node.IsObject && !node.Flag() ? null
        : law.Drying is null ? throw node.Fault($"maps of depth need a model that can dry, and {law.Name} cannot. Leave this out.")
        : new(node.IsObject && new Settings(node, MapKeys)["arrivalDepth"] is { } depth ? constants.Positive(depth) : null);
}
