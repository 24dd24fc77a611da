using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Geometry;

public sealed class TrueVolumeTests
{
    /// <summary>Faces at the radii 1, 2, 4, 8 and 16. Beyond 8 all is solid, and the exact depth has no value there.</summary>
    private const string Ring = """
        {
          "model": "shallow_water",
          "mesh": {
            "coordinates": "polar", "x": [1, 16], "y": [0, "pi"], "cells": [4, 2],
            "stretch": { "x": "(16^s - 1) / 15" }, "solid": "x > 8"
          },
          "fields": { "b": 1 },
          "initial": { "h": "x", "q": 0 },
          "exact": { "h": "x + 1 + if(x > 8, log(-x), 0)", "q": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 0 }
        }
        """;

    private const string Town = """
        {
          "model": "shallow_water",
          "define": { "edge": 3, "gate": 1 },
          "mesh": { "x": [0, 4], "y": [0, 2], "cells": [4, 2], "solid": "x > edge and y > 1" },
          "initial": { "h": "if(x < 2, 2, 1)", "q": 0 },
          "boundaries": { "all": "wall", "bottom": [{ "where": "x < gate", "is": "outflow" }, "wall"] },
          "time": { "end": 0.05 },
          "output": { "maps": true, "gauges": { "points": { "facade": [3, 1.5] } } }
        }
        """;

    private const double Area = Math.PI * (64 - 1) / 2;
    private const double Water = Math.PI * (512 - 1) / 3;

    private static readonly double[] InnerRadii = [1, 2, 4, 1, 2, 4];

    [Fact]
    public void Means_totals_norms_and_gauges_use_true_volumes()
    {
        using var work = new Workspace(Ring);

        var printed = work.Run("a", "output.gauges.points.a=[5, 1]").Out;

        Assert.Contains("4 x 2 stretched polar cells (2 solid)", printed, StringComparison.Ordinal);
        Assert.EndsWith(",volume", work.Text("a/final.csv").Split('\n')[0], StringComparison.Ordinal);
        Close(InnerRadii.Select(r => 1.5 * r), work.Column("a/final.csv", "x"));
        Close(InnerRadii.Select(r => Math.PI / 4 * 3 * r * r), work.Column("a/final.csv", "volume"));
        Close(InnerRadii.Select(r => 14 * r / 9), work.Column("a/final.csv", "h"));
        Close(InnerRadii.Select(r => 1 + (14 * r / 9)), work.Column("a/final.csv", "surface"));
        Close([5], work.Column("a/gauges.csv", "h"));
        string[] keys = ["totals.h.final", "errors.h.l1", "errors.h.linf", "drift.h.l1", "cells"];
        Close([Water, Area, 1, 0, 6], keys.Select(key => work.Number("a", key)));
    }

    [TheoryNeeding("python:h5py")]
    [InlineData(3)]
    public void Hdf5_has_the_volume_of_each_point_and_nan_in_solids(int samples)
    {
        using var work = new Workspace(Ring);
        work.Run("a", $"output={{formats: hdf5, samples: {samples}}}");

        var result = ExternalProgram.Run(Tools.Python, "-c", """
            import sys, h5py, numpy as np
            file = h5py.File(sys.argv[1])
            x, volume = file['x'][:], file['volume'][:]
            assert np.allclose(x[3:6], [7/3, 3, 11/3]) and np.allclose(file['h'][:, :9], x[:9])
            assert all((np.isnan(file[name][:]) == (x > 8)).all() for name in ['h', 'b', 'surface', 'u_x', 'volume'])
            assert np.isclose(np.nansum(volume), np.pi * 63 / 2) and np.allclose(volume[:, 4], 3 * (2/3) * np.pi / 6)
            """, work.PathOf("a/frames/frame-0000.h5"));

        Assert.True(result.Status == 0, result.Error);
    }

    [Fact]
    public void A_finer_run_and_a_table_are_compared_where_the_stretch_puts_their_cells()
    {
        using var work = new Workspace(Ring);
        work.Run("fine", "mesh.cells=[12,4]", "initial.h=x + 2");
        const string TwoApart = """{ "l1": { "near": "63 * pi", "within": 1e-12 }, "linf": { "near": 2, "within": 1e-12 } }""";

        var result = Verify(work, $$"""
            expect={
              "finer": { "set": { "mesh.cells": [12, 4], "initial.h": "x + 2" }, "distance": { "h": {{TwoApart}} } },
              "reference": { "file": "fine/final.csv", "distance": { "h": {{TwoApart}} } },
              "bounds": { "h": { "min": ["14/9 - 1e-12", "14/9 + 1e-12"], "max": 6.3 } },
              "symmetry": { "y": 1e-14 }
            }
            """);

        Assert.True(result.Status == 0, result.Out + result.Error);
    }

    [Theory]
    [InlineData("expect.symmetry.x=1", "lacks this symmetry")]
    [InlineData("expect.finer={set: {mesh.stretch.x: s^3, exact: null}, distance: {h: {l1: 1}}}", "stretch")]
    [InlineData("expect.reference={file: even.csv, distance: {h: {l1: 1}}}", "stretched as in the case")]
    public void Cells_that_do_not_match_are_not_compared(string expect, string words)
    {
        using var work = new Workspace(Ring);
        File.WriteAllText(work.PathOf("even.csv"), "x,y,h\n2.875,1.5708,1\n6.625,1.5708,1\n");

        var result = Verify(work, expect);

        Assert.Equal(2, result.Status);
        Assert.Contains(words, result.Out + result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_volume_gives_way_to_a_variable_of_its_name()
    {
        using var work = new Workspace(Ring);
        File.WriteAllText(work.PathOf("tank.law"), "model tank\nstate volume\ndt(volume) + div(volume * ex) = 0\nwaves dot(ex, n)\n");

        work.Run("a", "model=tank.law", "mesh={x: [0,4], cells: 2, stretch: {x: s^2}}", "initial={volume: 7}", "exact=null", "fields=null",
            "boundaries.all=outflow", "scheme.degree=0");

        Close([7, 7, 1, 3], [.. work.Column("a/final.csv", "volume"), .. work.Column("a/final.csv", "cell_volume")]);
    }

    [Fact]
    public void Maps_leave_out_solids_and_a_gauge_on_a_wall_reads_the_water()
    {
        using var work = new Workspace(Town);

        work.Run("a", "time.end=0");

        Assert.EndsWith("\n2 2 1 -9999\n2 2 1 1\n", work.Text("a/max_depth.asc"), StringComparison.Ordinal);
        Assert.EndsWith("\n0 0 0 -9999\n0 0 0 0\n", work.Text("a/arrival_time.asc"), StringComparison.Ordinal);
        Assert.Equal(7, work.Column("a/maps.csv", "max_depth").Length);
        Assert.DoesNotContain("volume", work.Text("a/final.csv"), StringComparison.Ordinal);
        Close([1], work.Column("a/gauges.csv", "h"));
    }

    [Fact]
    public void A_mesh_that_no_grid_holds_gets_its_maps_as_a_table()
    {
        using var work = new Workspace(Ring);

        var result = work.Run("a", "output.maps=true");

        Assert.Contains("only to maps.csv", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("max_depth.asc", work.Files("a"));
        Close(InnerRadii.Select(r => 14 * r / 9), work.Column("a/maps.csv", "max_depth"));
    }

    [Fact]
    public void A_run_resumes_only_in_the_same_shape()
    {
        using var work = new Workspace(Town);
        work.Run("whole");
        work.RunUntilStep("parts", 1);

        string[] changes = ["define.edge=2.9", "define.gate=2", "mesh.stretch.y=s^2", "mesh.coordinates=cylindrical", "mesh.components=3"];
        Assert.All(changes, change =>
            Assert.Contains($"{change.Split('=')[0]} was", work.Try("parts", "--resume", change).Error, StringComparison.Ordinal));
        work.Run("parts", "--resume");
        work.AssertSameResults("whole", "parts");
    }

    private static CommandResult Verify(Workspace work, string setting)
    {
        File.WriteAllText(work.CaseFile, CaseReader.Read(work.CaseFile, [setting]).Json.GetRawText());
        return Sdg.Run("verify", work.CaseFile);
    }

    private static void Close(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-13 * Math.Abs(a));
}
