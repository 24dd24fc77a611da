using System.Globalization;
using System.Text.Json.Nodes;
using SpecializedDG.Tests.Plotting;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Geometry;

public sealed class ShapePictureTests : PlotFolders
{
    // The report holds 16 bits of a range of about 2.
    private const double Stored = 1e-4;

    private static readonly string[] Tables = ["initial.csv", "frames/frame-0001.csv", "final.csv"];

    [Fact]
    public void A_sector_is_drawn_round_from_its_folder_alone()
    {
        using var work = new Workspace(ShapeVtkTests.Case);
        work.Run("a");
        File.Delete(work.CaseFile);
        Plot(work.PathOf("a"), "--variables", "p", "--at", "y=0.5", "--format", "html");

        var report = new Report(work.PathOf("a"));
        var (map, cut) = (report.Panel(0, false, 0), report.Panel(0, false, 1));
        Assert.Equal("[-3,3] [-3,3]", $"{map["x"]!.ToJsonString()} {map["y"]!.ToJsonString()}");
        Assert.DoesNotContain(report.Map(map).Zip(report.Values(map["voids"]!["cells"])), each =>
        {
            var ((u, v, value), shade) = each;
            var radius = double.Hypot(u, v);
            return radius is < 1 or > 3 || (u > 0 && v < 0) ? !(double.IsNaN(value) && shade == 0)
                : radius > 2.125 && u > 0 ? !(double.IsNaN(value) && shade == 1)
                : !(Math.Abs(value - radius) < Stored && double.IsNaN(shade));
        });
        Assert.Equal(("radius", "angle = 0.5"), ((string?)cut["xLabel"], (string?)cut["title"]));
        var line = report.Points(cut, "computed");
        Close([1, 1.125, 1.125, 1.5, 1.5, 2.125], line[..6].Select(each => each.X), Stored);
        Close(line[..6].Select(each => each.X), line[..6].Select(each => each.Y), Stored);
        Assert.All(line[6..], each => Assert.Equal(double.NaN, each.Y));
    }

    [Fact]
    public void The_file_of_the_mesh_is_the_runs_own_and_is_checked()
    {
        using var work = new Workspace(ShapeVtkTests.Case);
        work.Run("a");
        var written = work.Text("a/mesh.json");
        foreach (var damaged in new[] { written[..^9], written.Replace("[3,1,8]", "[3,1,9]", StringComparison.Ordinal), "mine" })
        {
            File.WriteAllText(work.PathOf("a/mesh.json"), damaged);
            var plot = Sdg.Run("plot", work.PathOf("a"));
            Assert.Equal(2, plot.Status);
            Assert.Contains("mesh.json", plot.Error, StringComparison.Ordinal);
        }

        work.Run("a", """mesh={ "x": [0, 1], "y": [0, 1], "cells": 2, "coordinates": "polar" }""");
        Assert.DoesNotContain("mesh.json", work.Files("a"));
        File.WriteAllText(work.PathOf("a/mesh.json"), "mine");
        Assert.Equal(2, work.Try("a").Status);
        Assert.Equal("mine", work.Text("a/mesh.json"));
        Plot(work.PathOf("a"), "--variables", "p", "--format", "html");
    }

    [Theory]
    [InlineData("spherical", 0, "y=1", "radius · sin(colatitude)")]
    [InlineData("spherical", 1, "y=1.5708", "radius · cos(longitude)")]
    [InlineData("spherical", 1, "y=1", "radius")]
    [InlineData("cylindrical", 1, "y=1", "radius · cos(angle)")]
    [InlineData("polar", 2, "y=1", "angle")]
    public void A_slice_is_round_where_it_is_a_plane_with_an_angle(string coordinates, int plane, string at, string label)
    {
        // Each cell's mean is its number, so that a map tells which cell it shows.
        var folder = Run("run", [2, 3, 3], (_, p) => (int)(2 * p[0]) + (2 * (int)(3 * p[1])) + (6 * (int)(3 * p[2])));
        SetMesh(folder, $$"""{ "coordinates": "{{coordinates}}", "x": [0, 2], "y": [0, 3], "z": [0, 3], "cells": [2, 3, 3] }""");
        Plot(folder, "--format", "html", "--at", at + ",x=0.5,z=0.5");

        var report = new Report(folder);
        var map = report.Panel(0, false, 0, plane);
        Assert.Equal(label, (string?)map["xLabel"]);
        var y = double.Parse(at[2..], CultureInfo.InvariantCulture);
        Assert.DoesNotContain(report.Map(map), each =>
        {
            var (first, second) = !label.Contains('·', StringComparison.Ordinal) ? (each.U, each.V)
                : (double.Hypot(each.U, each.V), plane == 0 ? Math.Atan2(each.U, each.V) : Math.Atan2(each.V, each.U));
            var (i, j) = (Math.Floor(first), Math.Floor(second));
            var expected = plane switch { 0 => i + (2 * j), 1 => i + (2 * (y - 0.5)) + (6 * j), _ => (2 * i) + (6 * j) };
            return (first > 2 && plane < 2) || second > 3 ? !double.IsNaN(each.Value) : !(Math.Abs(each.Value - expected) < 1e-3);
        });
    }

    [Fact]
    public void Means_of_stretched_cells_have_their_true_size_and_solids_have_no_row()
    {
        var folder = Run("run", [3, 1], (_, _) => 0);
        SetMesh(folder, """{ "x": [0, 1], "y": [0, 1], "cells": [3, 1] }""");
        Save("run/mesh.json", """{"program":"sdg","format":1,"faces":{"x":[0,0.1,0.3,1]},"solid":[1,1,1]}""");
        foreach (var table in Tables)
        {
            Save("run/" + table, "x,y,p,volume\n0.05,0.5,5,0.1\n0.65,0.5,7,0.7\n");
        }

        Assert.Equal(3, Plot(folder, "--at", "x=0.35").Length);
        var report = new Report(folder);
        Assert.DoesNotContain(
            report.Map(report.Panel(0, false, 0)), each => !each.Value.Equals(each.U switch { < 0.1 => 5, < 0.3 => double.NaN, _ => 7 }));
        Assert.Equal([5, double.NaN, 7], report.Curve(report.Panel(0, false, 1), "computed")!);
        Assert.Equal([7], report.Curve(report.Panel(0, false, 1, 1), "computed")!);
        Assert.Equal(2, Sdg.Run("plot", folder, "--variables", "volume").Status);
    }

    [Fact]
    public void A_map_that_is_thinned_keeps_its_blanks()
    {
        var folder = Run("run", [1000, 2], (_, at) => at[0] < 0.5 ? 2 : 0, ["h"]);
        Plot(folder, "--format", "html");

        var report = new Report(folder);
        var map = report.Map(report.Panel(0, false, 0));
        Assert.InRange(map.Length, 2, 1999);
        Assert.DoesNotContain(map, each => !each.Value.Equals(each.U < 0.5 ? 2 : double.NaN));
    }

    [Fact]
    public void Planes_in_different_coordinates_are_not_compared()
    {
        var (box, disc) = (Run("box", [2, 2], Wave), Run("disc", [2, 2], Wave));
        SetMesh(disc, """{ "coordinates": "polar", "x": [0, 1], "y": [0, 1], "cells": [2, 2] }""");

        var result = Sdg.Run("plot", box, "--compare", disc);

        Assert.Equal(2, result.Status);
        Assert.Contains("other coordinates", result.Error, StringComparison.Ordinal);
    }

    private static void SetMesh(string folder, string mesh)
    {
        var path = Path.Combine(folder, "summary.json");
        var summary = JsonNode.Parse(File.ReadAllText(path))!;
        summary["mesh"] = JsonNode.Parse(mesh);
        foreach (var table in Tables.Select(name => Path.Combine(folder, name)))
        {
            File.WriteAllLines(table, File.ReadAllLines(table).Select((row, index) => row + (index == 0 ? ",volume" : ",1")));
        }

        File.WriteAllText(path, summary.ToJsonString());
    }
}
