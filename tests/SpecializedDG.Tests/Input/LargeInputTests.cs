using SpecializedDG.Cases;
using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Compilation;

namespace SpecializedDG.Tests.Input;

/// <summary>Costs are measured as bytes allocated, which do not depend on the machine's load.</summary>
public class LargeInputTests : CaseFolder
{
    [Theory]
    [InlineData("fields.b=")]
    [InlineData("initial.surface=2 + h / 2 + ")]
    public void A_formula_costs_in_proportion_to_its_terms(string start)
    {
        long Cost(int terms) => Allocated(() =>
            Read(Water, start + string.Join(" + ", Enumerable.Range(0, terms).Select(term => $"x / {100_000 + term}"))));

        Assert.InRange(Cost(2000), 0, 5 * Cost(500));
    }

    [Fact]
    public void A_long_formula_is_refused_briefly_and_a_huge_file_unread()
    {
        var formula = "1,5" + string.Concat(Enumerable.Repeat(" + x", 500_000));
        var text = Water.Replace("\"surface\": 1", $"\"surface\": \"{formula}\"", StringComparison.Ordinal);
        var message = "";

        Assert.InRange(Allocated(() => message = Refusal(text)), 0, 20 * text.Length);
        Mentions(message, "initial.surface", "the limit is 100000");
        Assert.InRange(message.Length, 0, 1000);

        var path = Save("huge.json", Water + new string(' ', 17 << 20));
        Assert.InRange(Allocated(() => message = Assert.Throws<InputException>(() => CaseReader.Read(path)).Message), 0, 1 << 20);
        Mentions(message, path, "16 MiB");
    }

    [Fact]
    public void A_gauge_takes_a_few_kilobytes()
    {
        const int Gauges = 1000;
        long Cost(int gauges)
        {
            var points = Enumerable.Range(0, gauges).Select(gauge => $"g{gauge}: {gauge} / {gauges}");
            var source = Read(Gas, "time.end=0", $"output.gauges.points={{{string.Join(", ", points)}}}");
            var options = new RunOptions { Folder = Path.Combine(Folder, $"{gauges}"), Solver = new() { Threads = 1 } };
            return Allocated(() => CaseRunner.Run(source, options));
        }

        Cost(1);
        Assert.InRange(Cost(2 * Gauges) - Cost(Gauges), 0, 10_000 * Gauges);
    }

    // Too many cells, so many that their product wraps to 0, and too many values along a side.
    [Theory]
    [InlineData(1000, 1000, 1000)]
    [InlineData(65536, 65536, 1)]
    [InlineData(8000, 8000, 1)]
    public void A_block_that_cannot_be_numbered_is_refused_before_it_is_stored(int x, int y, int z)
    {
        var source = Read(Gas, $"mesh={{x: [0,1], y: [0,1], z: [0,1], cells: [{x},{y},{z}]}}");
        var model = KernelProvider.Get(source.Kernels);

        Mentions(Assert.Throws<ArgumentException>(() => new Solver(model, source.Problem, source.Scheme)).Message, "mesh.cells", "ranks");
    }

    [Fact]
    public void Formats_and_pictures_refuse_what_they_cannot_number()
    {
        Mentions(Refusal(Gas, "mesh.cells=1e8", "output.formats=hdf5"), "output.formats", "cells along an axis");

        Save("summary.json", """{ "columns": {}, "time": 1, "mesh": { "x": [0, 1], "y": [0, 1], "cells": [65536, 65536] } }""");
        var plot = Sdg.Run("plot", Folder);
        Assert.Equal(2, plot.Status);
        Mentions(plot.Error, Folder, "too many to draw");
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
