using static System.Net.WebUtility;

namespace SpecializedDG.Cases.Plotting.Report;

/// <summary>A run's summary as HTML tables, whatever entries it has.</summary>
internal static class SummaryTables
{
    private static readonly string[] ShownElsewhere = ["program", "name", "columns", "case"];

    public static string Of(JsonObject summary)
    {
        var entries =
            summary.Where(entry => entry.Value is not (null or JsonObject { Count: 0 }) && !ShownElsewhere.Contains(entry.Key)).ToList();
        var run = JsonOf.Members(entries.Where(entry => entry.Value is not JsonObject), entry => (entry.Key, entry.Value?.DeepClone()));
        return string.Concat(entries.Where(entry => entry.Value is JsonObject)
            .Select(entry => Table(entry.Key, (JsonObject)entry.Value!)).Prepend(Table("run", run)));
    }

    /// <summary>Where each scalar of the state came from, and by how much that fails to add up. Empty if the run kept no budget.</summary>
    public static string Budget(JsonObject summary)
    {
        var rows = new JsonObject();
        foreach (var (name, totals) in summary["totals"] as JsonObject ?? [])
        {
            double? Part(string key) => (totals as JsonObject)?[key] is JsonValue value && value.TryGetValue(out double part) ? part : null;
            if (Part("final") - Part("initial") - Part("entered") - Part("added") is { } rest && double.IsFinite(rest))
            {
                rows[name] = new JsonObject
                {
                    ["at the start"] = Part("initial"),
                    ["entered through the sides"] = Part("entered"),
                    ["added by sources and inflows"] = Part("added"),
                    ["at the end"] = Part("final"),
                    ["unaccounted for"] = rest,
                };
            }
        }

        return rows.Count == 0 ? "" : $"<h2>Budget</h2>\n<div class=\"tables\">{Table("integrals over the domain", rows)}</div>";
    }

    private static string Table(string caption, JsonObject rows)
    {
        var columns = rows.Select(row => row.Value).OfType<JsonObject>()
            .SelectMany(row => row).Select(cell => cell.Key).Distinct().ToList();
        var header =
            columns.Count > 0 ? $"<tr><td></td>{string.Concat(columns.Select(column => $"<th>{HtmlEncode(column)}</th>"))}</tr>" : "";
        var body = rows.Select(row =>
        {
            var cells = row.Value is JsonObject values ? columns.Select(column => values[column]) : [row.Value];
            return $"<tr><th>{HtmlEncode(row.Key)}</th>{string.Concat(cells.Select(cell => $"<td>{HtmlEncode(Show(cell))}</td>"))}</tr>";
        });
        return $"<table><caption>{HtmlEncode(caption)}</caption>{header}{string.Concat(body)}</table>\n";
    }

    private static string Show(JsonNode? node) => node?.GetValueKind() switch
    {
        null => "",
        JsonValueKind.Number =>
            ((double)node).ToString(double.IsInteger((double)node) ? "G15" : "G6", CultureInfo.InvariantCulture).Replace('E', 'e'),
        JsonValueKind.Array => string.Join(", ", node.AsArray().Select(Show)),
        _ => node.ToString(),
    };
}
