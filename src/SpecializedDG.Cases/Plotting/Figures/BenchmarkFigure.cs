namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The timings of <c>sdg bench</c> against the degree: a panel for each model, space and dimension.</summary>
internal static class BenchmarkFigure
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public static Figure Of(string path)
    {
        var report = Read(path);
        var timings = (from result in report.Results
                       from timing in result.Timings
                       let kernel = timing.Threads > 1 ? $"{timing.Kernel} on {timing.Threads} threads" : timing.Kernel
                       orderby result.Degree
                       let label = $"{kernel}, {(result.Equilibrium == "none" ? "ordinary" : "balanced")}"
                       select (Result: result, Label: label, Time: timing.NsPerNodeStage)).ToList();
        var labels = timings.Select(timing => timing.Label).Distinct().Order(StringComparer.Ordinal).ToList();
        var groups = timings.GroupBy(timing => $"{timing.Result.Model}, {timing.Result.Space}, {timing.Result.Dimension}D");
        var panels = groups.OrderBy(group => group.Key, StringComparer.Ordinal).Select(panel =>
        {
            var curves = from line in panel.GroupBy(timing => (timing.Label, timing.Result.Equilibrium))
                         let index = labels.IndexOf(line.Key.Label)
                         orderby index
                         let degrees = line.Select(timing => (double)timing.Result.Degree).ToArray()
                         select new Curve(
                             line.Key.Label, degrees, [.. line.Select(timing => timing.Time)], Ink.Series(index), Stroke.Marked);
            return new LinePanel(panel.Key, "degree", "ns per node and stage", [.. curves]) { LogY = true, TicksAtPoints = true };
        });
        var title = $"{report.Processor}, {report.VectorBits}-bit vectors";
        return new(Path.GetFileNameWithoutExtension(path), title, [.. panels.Chunk<Panel>(3)]);
    }

    private static Benchmark Read(string path)
    {
        Benchmark? report;
        try
        {
            report = JsonSerializer.Deserialize<Benchmark>(TextFile.Read(path), Json);
        }
        catch (JsonException)
        {
            report = null;
        }

        return report is { Results.Count: > 0 }
            && report.Results.All(result => result is { Timings.Count: > 0 } && !result.Timings.Contains(null)) ? report
            : throw Fault.In(path,
                "this file does not hold the results of 'sdg bench --json'. To draw a case, run it and name the folder of its results.");
    }

    private sealed record Benchmark(string Processor, int VectorBits, IReadOnlyList<Result> Results);

    private sealed record Result(string Model, string Space, string Equilibrium, int Dimension, int Degree, IReadOnlyList<Timing> Timings);

    private sealed record Timing(string Kernel, int Threads, double NsPerNodeStage);
}
