using System.Text.Encodings.Web;
using System.Text.Json;
using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Cases.Output;

/// <summary>summary.json.</summary>
internal static class SummaryFile
{
    private static ReadOnlySpan<byte> Opening => "{\n  \"program\": \"sdg\","u8;

    public static bool IsOne(string path) => FileStart.Is(path, Opening);

    public static void Write(Stream stream, Case source, RunResult result, OutputColumns columns, SolverOptions options, FloodMaps? maps)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("program", "sdg");
            json.WriteString("version", typeof(SummaryFile).Assembly.GetName().Version!.ToString(3));
            json.WriteString("name", source.Name);
            json.WriteString("model", source.Law.Name);
            WriteOutcome(json, result);
            WriteNorms(json, "errors", result.Errors);
            WriteNorms(json, "drift", result.Drift);
            WriteTotals(json, result);
            json.WriteStartObject("timing");
            json.WriteNumber("steppingSeconds", result.SteppingSeconds);
            json.WriteNumber("nsPerCellStage", result.NanosecondsPerCellStage);
            json.WriteNumber("threads", options.Threads);
            json.WriteNumber("ranks", options.Communicator.Size);
            json.WriteEndObject();
            if (maps is not null)
            {
                json.WriteNumber("arrivalDepth", maps.ArrivalDepth);
            }

            WriteMesh(json, source.Problem.Mesh);
            WriteColumns(json, columns, source.Law);
            json.WritePropertyName("case");
            source.Json.WriteTo(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteOutcome(Utf8JsonWriter json, RunResult result)
    {
        json.WriteString("status", result.Status switch { RunStatus.Finished => "finished", RunStatus.Interrupted => "interrupted", _ => "failed" });
        if (result.Cause is not null)
        {
            json.WriteString("failure", result.Cause.Message);
        }

        json.WriteStartArray("warnings");
        foreach (var warning in result.Warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
        json.WriteNumber("time", result.Progress.Time);
        json.WriteNumber("steps", result.Progress.Steps);
        json.WriteNumber("stages", result.Progress.Stages);
        json.WriteNumber("retries", result.Progress.Retries);
        json.WriteNumber("cells", result.Cells);
        json.WriteNumber("limitedCells", result.Progress.LimitedCells);
        json.WriteNumber("fallbackCells", result.Progress.FallbackCells);
    }

    private static void WriteNorms(Utf8JsonWriter json, string key, IReadOnlyDictionary<string, Norm> norms)
    {
        json.WriteStartObject(key);
        foreach (var (name, norm) in norms)
        {
            json.WriteStartObject(name);
            WriteFinite(json, "l1", norm.L1);
            WriteFinite(json, "linf", norm.Linf);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteTotals(Utf8JsonWriter json, RunResult result)
    {
        json.WriteStartObject("totals");
        foreach (var (name, initial) in result.InitialTotals)
        {
            json.WriteStartObject(name);
            WriteFinite(json, "initial", initial);
            WriteFinite(json, "final", result.FinalTotals[name]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    // A sum over a state that is about to blow up may overflow.
    private static void WriteFinite(Utf8JsonWriter json, string key, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(key, value);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    private static void WriteMesh(Utf8JsonWriter json, Mesh mesh)
    {
        json.WriteStartObject("mesh");
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            json.WriteStartArray("xyz".AsSpan(axis, 1));
            json.WriteNumberValue(mesh.Axes[axis].Lower);
            json.WriteNumberValue(mesh.Axes[axis].Upper);
            json.WriteEndArray();
        }

        json.WriteStartArray("cells");
        foreach (var axis in mesh.Axes)
        {
            json.WriteNumberValue(axis.Cells);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteColumns(Utf8JsonWriter json, OutputColumns columns, Law law)
    {
        void Group(string key, int start, int end)
        {
            json.WriteStartArray(key);
            for (var column = start; column < end; column++)
            {
                json.WriteStringValue(columns.Names[column]);
            }

            json.WriteEndArray();
        }

        json.WriteStartObject("columns");
        Group("state", 0, columns.Variables.StateCount);
        Group("fields", columns.Variables.StateCount, columns.Variables.StoredCount);
        Group("variables", columns.Variables.StoredCount, columns.PlainCount);
        Group("changes", columns.PlainCount, columns.Names.Count);
        if (law.Drying is { } drying)
        {
            json.WriteString("depth", columns.Names[drying.Depth]);
            if (columns.Quantities.FirstOrDefault(quantity => !quantity.IsVector && quantity.Components[0] == drying.Level) is { } level)
            {
                json.WriteString("surface", level.Name);
            }
        }

        json.WriteEndObject();
    }
}
