using System.Text.Encodings.Web;
using SpecializedDG.Cases.Input.Sections;

namespace SpecializedDG.Cases.Output;

/// <summary>summary.json.</summary>
internal static class SummaryFile
{
    private static readonly JsonWriterOptions Readable =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static ReadOnlySpan<byte> Opening => "{\n  \"program\": \"sdg\","u8;

    public static bool IsOne(string path) => FileStart.Is(path, Opening);

    public static void Write(Stream stream, Case source, RunResult result, OutputColumns columns, SolverOptions options, FloodMaps? maps)
    {
        var summary = JsonOf.Present(
            ("program", "sdg"),
            ("version", typeof(SummaryFile).Assembly.GetName().Version!.ToString(3)),
            ("name", source.Name),
            ("model", source.Law.Name),
            ("status", result.Status switch { RunStatus.Finished => "finished", RunStatus.Interrupted => "interrupted", _ => "failed" }),
            ("failure", result.Cause?.Message),
            ("warnings", JsonOf.Items(result.Warnings)),
            ("time", result.Progress.Time),
            ("steps", result.Progress.Steps),
            ("stages", result.Progress.Stages),
            ("retries", result.Progress.Retries),
            ("cells", result.Cells),
            ("limitedCells", result.Progress.LimitedCells),
            ("fallbackCells", result.Progress.FallbackCells),
            ("errors", Norms(result.Errors)),
            ("drift", Norms(result.Drift)),
            ("totals", Totals(result)),
            ("timing", Timing(result, options)),
            ("arrivalDepth", maps?.ArrivalDepth),
            ("mesh", JsonObject.Create(source.Json.GetProperty("mesh"))),
            ("columns", Columns(columns, source.Law.Drying)),
            ("case", JsonObject.Create(source.Json)));
        using (var json = new Utf8JsonWriter(stream, Readable))
        {
            summary.WriteTo(json);
        }

        stream.WriteByte((byte)'\n');
    }

    private static JsonObject Norms(IReadOnlyDictionary<string, Norm> norms) =>
        JsonOf.Members(norms.Keys, name => (name, new JsonObject { ["l1"] = Finite(norms[name].L1), ["linf"] = Finite(norms[name].Linf) }));

    private static JsonObject Totals(RunResult result) => JsonOf.Members(result.InitialTotals.Keys, name =>
    {
        var (initial, final) = (result.InitialTotals[name], result.FinalTotals[name]);
        var totals = new JsonObject { ["initial"] = Finite(initial), ["final"] = Finite(final) };
        foreach (var (_, entered, added) in result.Budgets.Where(budget => budget.Name == name))
        {
            (totals["entered"], totals["added"]) = (Finite(entered), Finite(added ?? final - initial - entered));
        }

        return (name, totals);
    });

    // A sum over a state that is about to blow up may overflow.
    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static JsonObject Timing(RunResult result, SolverOptions options) => new()
    {
        ["steppingSeconds"] = result.SteppingSeconds,
        ["nsPerCellStage"] = result.NanosecondsPerCellStage,
        ["threads"] = options.Threads,
        ["ranks"] = options.Communicator.Size,
    };

    private static JsonObject Columns(OutputColumns columns, Drying? drying)
    {
        var (names, state, stored) = (columns.Names.ToArray(), columns.Variables.StateCount, columns.Variables.StoredCount);
        return JsonOf.Present(
            ("state", JsonOf.Items(names[..state])),
            ("fields", JsonOf.Items(names[state..stored])),
            ("variables", JsonOf.Items(names[stored..columns.PlainCount])),
            ("changes", JsonOf.Items(names[columns.PlainCount..])),
            ("depth", drying is null ? null : names[drying.Depth]),
            ("surface", columns.Quantities.FirstOrDefault(column => !column.IsVector && column.Components[0] == drying?.Level)?.Name));
    }
}
