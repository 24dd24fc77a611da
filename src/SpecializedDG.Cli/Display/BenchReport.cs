using System.Text.Json;
using System.Text.Json.Nodes;
using SpecializedDG.Handwritten.Benchmark;

namespace SpecializedDG.Cli.Display;

/// <summary>
/// The results of <c>sdg bench</c>. The first timing of a row is the generated solver's on one thread, to which ratios refer.
/// </summary>
internal sealed record BenchReport(int VectorBits, int Rounds, bool Flat, Limiter Limiter)
{
    private readonly List<(BenchCase Case, IReadOnlyList<Timing> Timings)> rows = [];

    public void Add(BenchCase benchCase, IReadOnlyList<Timing> timings) => rows.Add((benchCase, timings));

    public string Table()
    {
        var table = new TextTable(
            "model", "space", "equilibrium", "dim", "degree", "cells", "kernel", "threads", "ns/cell", "ns/node", "spread", "ratio");
        foreach (var (row, timings) in rows)
        {
            foreach (var timing in timings)
            {
                table.Add(
                    row.Model, Name(row.Space), row.Scheme.Equilibrium!, $"{row.Dimension}", $"{row.Degree}",
                    $"{row.CellsPerAxis}^{row.Dimension}", Name(timing.Kernel), $"{timing.Threads}",
                    $"{timing.NsPerCellStage:0.0}", $"{timing.NsPerCellStage / row.NodesPerCell:0.00}",
                    $"{100 * timing.Spread:0}%", $"{Ratio(timing, timings):0.00}");
            }
        }

        using var text = new StringWriter();
        text.WriteLine($"{Machine.Processor}, {VectorBits}-bit vectors, {Machine.Runtime}");
        text.WriteLine($"Time per Runge-Kutta stage: the median of {Rounds} rounds. The ratio is to the generated kernels on one thread.");
        text.WriteLine($"The field is {(Flat ? "flat" : "sloped")}, and the generated solver's limiter is {Name(Limiter)}.");
        table.Write(text);
        if (rows.Any(row => row.Timings.Count > 1))
        {
            text.WriteLine($"The answers agree to {rows.SelectMany(row => row.Timings).Max(timing => timing.Difference):0e+00}.");
        }

        foreach (var (row, timings) in rows.Where(row => row.Timings[0].Limited > 0))
        {
            text.WriteLine($"The limiter changed {100 * timings[0].Limited:0.###}% of the cells of {row}. More cells time its test alone.");
        }

        if (rows.SelectMany(row => row.Timings).Where(timing => timing.Kernel == KernelKind.Subcells).ToList() is { Count: > 0 } rough)
        {
            text.WriteLine($"On the rough flow, at least {100 * rough.Min(timing => timing.Limited):0}% of the cells were in subcells.");
        }

        return text.ToString();
    }

    public string Json() => new JsonObject
    {
        ["program"] = "sdg bench",
        ["format"] = 1,
        ["processor"] = Machine.Processor,
        ["runtime"] = Machine.Runtime,
        ["vectorBits"] = VectorBits,
        ["rounds"] = Rounds,
        ["flat"] = Flat,
        ["limiter"] = Name(Limiter),
        ["results"] = new JsonArray([.. rows.Select(row => Result(row.Case, row.Timings))]),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";

    private static JsonObject Result(BenchCase row, IReadOnlyList<Timing> timings) => new()
    {
        ["model"] = row.Model,
        ["space"] = Name(row.Space),
        ["equilibrium"] = row.Scheme.Equilibrium,
        ["dimension"] = row.Dimension,
        ["degree"] = row.Degree,
        ["cells"] = new JsonArray([.. Enumerable.Repeat(row.CellsPerAxis, row.Dimension)]),
        ["nodesPerCell"] = row.NodesPerCell,
        ["timings"] = new JsonArray([.. timings.Select(timing => new JsonObject
        {
            ["kernel"] = Name(timing.Kernel),
            ["threads"] = timing.Threads,
            ["nsPerCellStage"] = timing.NsPerCellStage,
            ["nsPerNodeStage"] = timing.NsPerCellStage / row.NodesPerCell,
            ["spread"] = timing.Spread,
            ["ratio"] = Ratio(timing, timings),
            ["difference"] = timing.Difference,
            ["limited"] = timing.Limited,
        })]),
    };

    private static double Ratio(Timing timing, IReadOnlyList<Timing> timings) => timing.NsPerCellStage / timings[0].NsPerCellStage;

    private static string Name(Enum value) => value.ToString().ToLowerInvariant();
}
