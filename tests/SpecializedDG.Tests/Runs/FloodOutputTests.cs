using System.Globalization;

namespace SpecializedDG.Tests.Runs;

public class FloodOutputTests
{
    [Fact]
    public void Dry_land_has_no_velocity_and_no_gap_in_any_table()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("a");

        Assert.Equal((0, 0), (work.Column("a/final.csv", "h")[10], work.Column("a/final.csv", "u_x")[10]));
        Assert.All(["a/initial.csv", "a/final.csv", "a/gauges.csv"], name => Assert.DoesNotMatch("NaN|Infinity|,,|,\n", work.Text(name)));
        Assert.All(work.Column("a/gauges.csv", "h"), depth => Assert.InRange(depth, 0, 1));
        Assert.True(work.Number("a", "drift.u_x.linf") > 0);
    }

    [Fact]
    public void Maps_follow_the_front_of_a_dam_break()
    {
        // Ritter's solution has the depth (2c - x/t)² / 9g, which grows with time downstream of the dam.
        using var work = new Workspace(SmallCases.Flood);
        work.Run("a", """mesh={"x": [-5, 8], "cells": [260]}""", """initial={"h": "if(x < 0, 1, 0)", "q": 0}""",
            "time.end=1", """output={"maps": {"arrivalDepth": 0.1}}""");

        var (x, depth, arrival) =
            (work.Column("a/maps.csv", "x"), work.Column("a/maps.csv", "max_depth"), work.Column("a/maps.csv", "arrival_time"));
        var (g, c) = (9.81, Math.Sqrt(9.81));
        Assert.Equal(1, depth[80], 0.01);
        Assert.Equal(0, arrival[80]);
        Assert.Equal(Math.Pow((2 * c) - x[140], 2) / (9 * g), depth[140], 0.01);
        Assert.Equal(x[140] / ((2 * c) - Math.Sqrt(9 * g * 0.1)), arrival[140], 0.02);
        Assert.Equal((0, double.NaN), (depth[^1], arrival[^1]));
    }

    [Fact]
    public void Grids_have_north_at_the_top()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("a");

        var lines = work.Text("a/max_depth.asc").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var fromSouth = lines[6..].Reverse().SelectMany(line => line.Split(' '))
            .Select(value => double.Parse(value, CultureInfo.InvariantCulture));
        Assert.Equal(["ncols 11", "nrows 7", "xllcorner 100", "yllcorner 50", "cellsize 1", "NODATA_value -9999"], lines[..6]);
        Assert.Equal(work.Column("a/maps.csv", "max_depth"), fromSouth);
        Assert.Contains("-9999\n0 0 0 ", work.Text("a/arrival_time.asc"), StringComparison.Ordinal);
        Assert.EndsWith(" -9999\n", work.Text("a/arrival_time.asc"), StringComparison.Ordinal);
    }
}
