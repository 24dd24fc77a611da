using System.Text.Json.Nodes;
using SkiaSharp;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Plotting;

public sealed class SubcellTests : PlotFolders
{
    /// <summary>Turns the switch, and leaves in the document how pink the first panel was before and after.</summary>
    private const string Reader = """
        <script>
        const box = document.querySelector("#subcells");
        const pink = () => {
          const panel = document.querySelector("#solution canvas");
          const pixels = panel.getContext("2d").getImageData(0, 0, panel.width, panel.height).data;
          return pixels.filter((red, i) => i % 4 === 0 && red > pixels[i + 1] + 10 && pixels[i + 2] > pixels[i + 1]).length;
        };
        const seen = [box.parentElement.hidden, box.checked, pink()];
        box.click();
        document.body.dataset.seen = JSON.stringify([...seen, pink()]);
        </script>
        """;

    /// <summary>The outer Gauss nodes of three, as a share of the cell from its centre.</summary>
    private static readonly double Outer = Math.Sqrt(0.15);

    [Fact]
    public void A_shore_cell_is_a_step_for_each_node_and_ends_at_the_last_wet_one()
    {
        using var work = Beach(1);
        Plot(work.PathOf("a"), "--variables", "h,surface", "--format", "html");

        var report = new Report(work.PathOf("a"));
        var depth = report.Points(report.Panel(1, false, 0), "computed");
        var shore = depth.SkipWhile(each => each.X < 8 - 1e-3).Skip(1).Take(6).ToArray();
        Close([8, 8 + (5 / 18.0), 8 + (5 / 18.0), 9 - (5 / 18.0), 9 - (5 / 18.0), 9], shore.Select(each => each.X), 1e-3);
        Close([0.2 + Outer, 0.2 + Outer, 0.2, 0.2, 0, 0], shore.Select(each => each.Y), 1e-3);
        Assert.All(depth.Where(each => each.X < 4), each => Assert.Equal(8.7 - each.X, each.Y, 1e-3));

        var surface = report.Points(report.Page["frames"]![1]!["figures"]![2]!["rows"]![0]![0]!, "computed");
        Assert.Equal(9 - (5 / 18.0), surface.Last(each => !double.IsNaN(each.Y)).X, 1e-3);
    }

    [Fact]
    public void A_gauge_in_a_shore_cell_reads_its_subcell()
    {
        using var work = Beach(1, """output.gauges={"every": 1, "points": {"deep": [1.1], "wet": [8.2], "damp": [8.4], "dry": [8.9]}}""");

        Close([7.6, 0.2 + Outer, 0.2, 0], work.Column("a/gauges.csv", "h")[..4], 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_shore_is_marked_and_neither_deep_water_nor_dry_land(int dimension)
    {
        using var work = Beach(dimension);
        Plot(work.PathOf("a"), "--variables", "h", "--format", "html");

        var report = new Report(work.PathOf("a"));
        foreach (var panel in new[] { report.Panel(1, false, 0), report.Panel(1, true, dimension == 1 ? 0 : 1) })
        {
            Assert.All(report.Values(panel["subcells"]!["cells"]).Chunk(12), row =>
            {
                Assert.Equal([0, 0, 0, 0], row[..4]);
                Assert.Equal([1, 0, 0, 0], row[8..]);
            });
        }

        // The slice and the cut across x = 6 miss the shore.
        Assert.True(dimension == 1 || report.Panel(1, false, 1, 1)["subcells"] is null);
        Assert.True(
            dimension < 3 || (report.Panel(1, false, 0, 1)["subcells"] is not null && report.Panel(1, false, 0, 2)["subcells"] is null));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_option_tints_the_shore_in_the_picture(int dimension)
    {
        using var work = Beach(dimension);
        SKBitmap Picture(params string[] more) =>
            SKBitmap.Decode(Plot([work.PathOf("a"), "--variables", "h", "--format", "png", .. more])[0]);
        using var plain = Picture();
        using var marked = Picture("--subcells");

        // Along a row of pixels near the top of the first panel, between the sides of its frame.
        var row = Enumerable.Range(0, plain.Width).ToList();
        var frame =
            row.Where(x => Enumerable.Range(60, 60).All(y => plain.GetPixel(x, y) is { Red: < 20, Green: < 20, Blue: < 20 })).ToList();
        double Position(int x) => 12.0 * (x - frame[0]) / (frame.First(side => side > frame[0] + 9) - frame[0]);
        var tinted = row.Where(x => marked.GetPixel(x, 70).Green < plain.GetPixel(x, 70).Green - 25).Select(Position).ToList();
        Assert.InRange(tinted[0], 4, 8.05);
        Assert.Equal(9, tinted[^1], 0.05);
    }

    [ChromiumFact]
    public async Task The_report_has_a_switch_for_the_marks()
    {
        using var work = Beach(2);
        var page = Assert.Single(Plot(work.PathOf("a"), "--variables", "h", "--format", "html", "--subcells"));

        var document = await Chromium.Open(Save("page.html", File.ReadAllText(page) + Reader), PathOf("profile"));

        var seen = JsonNode.Parse(document.Split("data-seen=\"")[1].Split('"')[0])!;
        Assert.Equal((false, true, 0), ((bool)seen[0]!, (bool)seen[1]!, (int)seen[3]!));
        Assert.True((int)seen[2]! > 1000);
    }

    /// <summary>A lake at rest on twelve cells of width 1, whose shore at x = 8.7 lies between the last two nodes of a cell.</summary>
    private static Workspace Beach(int dimension, params string[] settings)
    {
        var axes = string.Concat("xyz"[..dimension].Select(axis => $"\"{axis}\": [0, 12], "));
        var work = new Workspace($$"""
            {
              "model": "shallow_water", "fields": { "b": "x" }, "initial": { "surface": 8.7, "q": [{{"0,0,0"[..((2 * dimension) - 1)]}}] },
              "mesh": { {{axes}} "cells": [{{"12,2,2"[..(2 * dimension)]}}] },
              "boundaries": { "all": "wall" }, "time": { "end": 0.01 }
            }
            """);
        work.Run("a", settings);
        return work;
    }
}
