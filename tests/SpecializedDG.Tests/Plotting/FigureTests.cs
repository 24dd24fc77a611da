using SkiaSharp;

namespace SpecializedDG.Tests.Plotting;

public sealed class FigureTests : PlotFolders
{
    [Fact]
    public void A_tiny_wave_fills_the_picture_of_the_change()
    {
        using var picture = SKBitmap.Decode(
            Plot(Run("run", [100], Wave), "--format", "png").Single(path => path.EndsWith("p-change.png", StringComparison.Ordinal)));
        var line = Pixels(picture, colour => colour == SKColor.Parse("#0072b2"));
        var (left, right) = (line.Min(point => point.X), line.Max(point => point.X));
        Assert.Equal(0.25, (double)(line.MinBy(point => point.Y).X - left) / (right - left), 0.02);
        Assert.True(line.Max(point => point.Y) - line.Min(point => point.Y) > picture.Height / 2);

        // The title and the labels are there, whatever fonts the machine has.
        var ink = Pixels(picture, colour => colour.Blue < 90);
        Assert.True(ink.Count(point => point.Y < 40) > 200);
        Assert.True(ink.Count(point => point.X < left - 15) > 200);
    }

    [Fact]
    public void A_map_has_x_to_the_right_and_y_upwards()
    {
        // One cell at the bottom left is lowest and one at the top right is highest; a third marks the bottom right.
        var folder = Run("run", [3, 3], (_, at) => (at[0], at[1]) switch
        {
            ( < 0.3, < 0.3) => 0,
            ( > 0.7, > 0.7) => 1,
            ( > 0.7, < 0.3) => 0.25,
            _ => 0.5,
        });
        using var picture = SKBitmap.Decode(Plot(folder, "--format", "png")[0]);
        var (lowest, highest, third) = (Centre("#440154"), Centre("#fde725"), Centre("#3b528b"));
        Assert.True(highest.X > lowest.X + 200 && highest.Y < lowest.Y - 200);
        Assert.True(SKPoint.Distance(third, new(highest.X, lowest.Y)) < 20);

        SKPoint Centre(string viridis)
        {
            var wanted = SKColor.Parse(viridis);
            var cell = Pixels(picture, colour =>
                Math.Abs(colour.Red - wanted.Red) + Math.Abs(colour.Green - wanted.Green) + Math.Abs(colour.Blue - wanted.Blue) < 8);
            return new((float)cell.Average(point => point.X), (float)cell.Average(point => point.Y));
        }
    }

    [Fact]
    public void Slices_and_cuts_go_through_the_point_asked_for()
    {
        var folder = Run("run", [4, 5, 2], (t, at) => t * (at[0] + (10 * at[1]) + (100 * at[2])));
        Plot(folder, "--at", "x=0.3,z=0.6", "--format", "html");
        var report = new Report(folder);
        Assert.Equal(["z = 0.6", "y = 0.5", "x = 0.3"], Enumerable.Range(0, 3).Select(i => (string?)report.Panel(2, false, 0, i)["title"]));
        Close([.. from z in new[] { 25, 75 } from y in new[] { 1, 3, 5, 7, 9 } select 0.3 + y + z],
            report.Values(report.Panel(2, false, 0, 2)["cells"]), 1e-3);
        Close([30.65, 31.65, 32.65, 33.65, 34.65], report.Curve(report.Panel(1, true, 1, 1), "computed"), 1e-3);
    }

    [Fact]
    public void Another_run_is_laid_over_at_every_time_and_a_table_at_the_last()
    {
        var folder = Run("coarse", [2], Wave);
        var table = Save("theory.csv", "x;change_p\n1;0\n0;2,5e-6\n");
        Plot(folder, "--compare", Run("fine", [3], (t, at) => 7 + (t * at[0])), "--compare", table, "--format", "html");
        var report = new Report(folder);
        Close([0.5e-6, 0], report.Curve(report.Panel(1, true, 0), "coarse"), 1e-10);
        Close([1 / 12.0, 0.25, 5 / 12.0], report.Curve(report.Panel(1, true, 0), "fine"), 1e-5);
        Close([2.5e-6, 0], report.Curve(report.Panel(2, true, 0), "theory"), 1e-10);
        Assert.Null(report.Curve(report.Panel(1, true, 0), "theory"));
    }

    [Fact]
    public void A_map_too_fine_for_the_page_is_resampled_without_steps()
    {
        var folder = Run("run", [700, 2], (_, at) => at[0] + at[1]);
        Plot(folder, "--format", "html");
        var report = new Report(folder);
        Close([.. from y in new[] { 0.25, 0.75 } from i in Enumerable.Range(0, 600) select y + ((i + 0.5) / 600)],
            report.Values(report.Panel(2, false, 0)["cells"]), 2e-5);
    }

    [Fact]
    public void Dry_land_is_blank()
    {
        var folder = Run("run", [2, 2], (_, at) => at[0] < 0.5 ? 2 * at[1] : 1e-14, ["h"]);
        Plot(folder, "--format", "html");
        var report = new Report(folder);
        Assert.Equal([0.5, double.NaN, 1.5, double.NaN], report.Values(report.Panel(2, false, 0)["cells"]));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-300, 1, 1)]
    [InlineData(1e300, 3, 1)]
    [InlineData(8e307, 3, 2)]
    [InlineData(-1e-17, 1, 2, 1)]
    public void Single_cells_and_extreme_values_are_drawn(double scale, params int[] cells) =>
        Assert.All(Plot(Run("run", cells, (t, at) => scale * (1 + (t * at[0]))), "--format", "png"), path =>
        {
            using var picture = SKBitmap.Decode(path);
            Assert.Contains(SKColor.Parse("#0072b2"), picture.Pixels);
        });

    [Fact]
    public void A_third_order_study_is_a_straight_falling_line()
    {
        Save("study/convergence.csv", "cells,h,seconds,variable,l1,l1_order,linf,linf_order\n"
            + "10,0.1,1,h,8e-3,,8e-2,\n20,0.05,4,h,1e-3,3,1e-2,3\n80,0.0125,64,h,1.5625e-5,3,1.5625e-4,3\n");
        using var picture = SKBitmap.Decode(Assert.Single(Plot(PathOf("study"))));
        var line = Pixels(picture, colour => colour == SKColor.Parse("#0072b2"))
            .Where(point => point.X < picture.Width / 3 && point.Y < picture.Height - 50).ToList();
        var (first, last) = (line.MinBy(point => point.X), line.MaxBy(point => point.X));
        Assert.True(last.Y > first.Y + 300);
        Assert.All(
            line, point => Assert.Equal(first.Y + ((double)(last.Y - first.Y) * (point.X - first.X) / (last.X - first.X)), point.Y, 10.0));
    }

    [Fact]
    public void A_benchmark_shows_the_slower_kernel_above_the_faster()
    {
        const string Scalar = """{ "kernel": "scalar", "threads": 1, "nsPerNodeStage": 60 }""";
        const string Row = """
            "model": "euler", "space": "modal", "equilibrium": "none", "dimension": 2, "degree": 2
            """;
        var file = Save("bench.json", $$"""
            { "processor": "any", "vectorBits": 256, "results": [{ {{Row}},
              "timings": [{ "kernel": "generated", "threads": 1, "nsPerNodeStage": 3 }, {{Scalar}}] }] }
            """);
        using var picture = SKBitmap.Decode(Assert.Single(Plot(file)));
        int Top(string colour) => Pixels(picture, pixel => pixel == SKColor.Parse(colour)).Min(point => point.Y);
        Assert.True(Top("#d55e00") < Top("#0072b2") - 300);
    }

    private static List<SKPointI> Pixels(SKBitmap picture, Func<SKColor, bool> test)
    {
        var (pixels, width) = (picture.Pixels, picture.Width);
        return [.. Enumerable.Range(0, pixels.Length).Where(i => test(pixels[i])).Select(i => new SKPointI(i % width, i / width))];
    }
}
