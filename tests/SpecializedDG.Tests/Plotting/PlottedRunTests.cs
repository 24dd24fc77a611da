namespace SpecializedDG.Tests.Plotting;

public sealed class PlottedRunTests : PlotFolders
{
    [Fact]
    public void A_run_over_terrain_from_a_file_draws_what_it_wrote()
    {
        Save("bed.csv", "Survey\nx;bed\n0;0\n4;0,8\n");
        const string Records = """
            "maps": true, "gauges": { "points": { "pier": [1] } }
            """;
        var file = Save("lake.json", $$"""
            {
              "model": "shallow_water", "mesh": { "x": [0, 4], "cells": [4] }, "fields": { "b": { "file": "bed.csv" } },
              "exact": { "surface": 2, "q": 0 }, "boundaries": { "all": "wall" }, "time": { "end": 0.1 },
              "output": { "every": 0.05, "formats": ["png", "html"], "variables": ["surface"], "changes": ["c"], {{Records}} }
            }
            """);
        var run = Sdg.Run("run", file, "--out", PathOf("lake"));
        Assert.True(run.Status == 0, run.Error);
        Assert.Superset(
            new HashSet<string?>
            {
                "surface.png", "h-change.png", "c-change.png", "gauges-h.png", "map-max-depth.png", "map-arrival-time.png",
            },
            Directory.GetFiles(PathOf("lake/plots")).Select(Path.GetFileName).ToHashSet());

        Plot(PathOf("lake"), "--variables", "surface", "--format", "html");
        var report = new Report(PathOf("lake"));
        var middle = report.Panel(1, false, 0);
        Assert.All(report.Points(middle, "bed"), point => Assert.Equal(0.2 * point.X, point.Y, 1e-4));
        Assert.All([.. report.Curve(middle, "computed")!, .. report.Curve(middle, "exact")!], value => Assert.Equal(2, value, 1e-12));
    }
}
