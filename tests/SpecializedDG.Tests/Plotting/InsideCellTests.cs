using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Plotting;

public sealed class InsideCellTests : PlotFolders
{
    /// <summary>A wave of 1e-9 runs through a lake over a sloping bed, at the speed 1 of its depth where it is.</summary>
    private const string Ripple = """
        {
          "model": "shallow_water", "parameters": { "g": 1 }, "mesh": { "x": [0, 8], "cells": 64 }, "scheme": { "degree": 3 },
          "fields": { "b": "max(0, x - 6) / 4" }, "initial": { "surface": "1 + 1e-9*exp(-8*(x - 2)^2)", "q": "1e-9*exp(-8*(x - 2)^2)" },
          "boundaries": { "all": "wall" }, "time": { "end": 2 }, "output": { "every": 0.5, "changes": ["surface"] }
        }
        """;

    [Theory]
    [InlineData(1, "collocated")]
    [InlineData(2, "collocated")]
    [InlineData(3, "collocated")]
    [InlineData(2, "modal")]
    public void Cuts_and_slices_show_the_polynomial(int dimension, string space)
    {
        using var work = new Workspace(SmallCases.Polynomial(dimension));
        work.Run("a", $"scheme.space={space}", $"scheme.equilibrium={(space == "modal" ? "none" : "adiabatic")}");
        double[] point = [2.2, dimension > 1 ? 0.1 : 0, dimension > 2 ? 1.9 : 0];
        string[] at = dimension == 1 ? [] : ["--at", dimension == 2 ? "x=2.2,y=0.1" : "x=2.2,y=0.1,z=1.9"];
        Plot([work.PathOf("a"), "--variables", "rho", "--format", "html", .. at]);

        var report = new Report(work.PathOf("a"));
        double Density(params (int Axis, double Position)[] moved)
        {
            double[] p = [.. point];
            Array.ForEach(moved, move => p[move.Axis] = move.Position);
            return 3 + (p[0] * p[0]) + (2 * p[1]) + (4 * p[2]);
        }

        for (var axis = 0; axis < dimension; axis++)
        {
            var line = report.Points(report.Panel(0, false, dimension == 1 ? 0 : 1, axis), "computed");
            Assert.True(line.Length > 20);
            Assert.All(line, each => Assert.Equal(Density((axis, each.X)), each.Y, 1e-3));
        }

        foreach (var (index, (u, v)) in new[] { (0, 1), (0, 2), (1, 2) }[..(dimension * (dimension - 1) / 2)].Index())
        {
            var map = report.Map(report.Panel(0, false, 0, index));
            Assert.True(map.Length >= 9 * 6);
            Assert.All(map, each => Assert.Equal(Density((u, each.U), (v, each.V)), each.Value, 1e-3));
        }
    }

    [Fact]
    public void Variables_are_derived_without_the_model_file_and_runs_of_any_degree_compare()
    {
        using var work = new Workspace("""
            { "model": "still.law", "mesh": { "x": [0, 2], "cells": 2 }, "exact": { "p": "x", "q": 0 }, "boundaries": { "all": "outflow" },
              "time": { "end": 0 }, "scheme": { "degree": 3 } }
            """);
        File.WriteAllText(work.PathOf("still.law"), """
            model still
            dimensions 1
            parameter a = 5
            state p, q
            let w = if(p < 1, a * p^3, 7 - p)
            dt(p) + div(q * ex) = 0
            dt(q) + div(p * ex) = 0
            waves -1, 1
            """);
        work.Run("cubic");
        work.Run("constant", "scheme.degree=0", "mesh.cells=4");
        File.Delete(work.PathOf("still.law"));
        Plot(work.PathOf("cubic"), "--variables", "w", "--compare", work.PathOf("constant"), "--format", "html");

        var report = new Report(work.PathOf("cubic"));
        var panel = report.Panel(0, false, 0);
        static double Exact(double x) => x < 1 ? 5 * x * x * x : 7 - x;
        Assert.All(["cubic", "exact"], label => Assert.All(
            report.Points(panel, label).Where(each => Math.Abs(each.X - 1) > 1e-3), each => Assert.Equal(Exact(each.X), each.Y, 1e-3)));
        Close([0, 0.5, 0.5, 1, 1, 1.5, 1.5, 2], report.Points(panel, "constant").Select(each => each.X), 1e-4);
        Close(new[] { 0.25, 0.25, 0.75, 0.75, 1.25, 1.25, 1.75, 1.75 }.Select(Exact), report.Curve(panel, "constant"), 1e-3);
    }

    [Theory]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void A_change_of_1e_9_stays_sharp(string space)
    {
        using var work = new Workspace(Ripple);
        work.Run("a", $"scheme.space={space}");
        Plot(work.PathOf("a"), "--format", "html");

        AssertRipple(new(work.PathOf("a")), frame: 4, time: 2);
    }

    [Fact]
    public void A_run_that_began_with_means_alone_is_drawn_whole_and_resumes_with_nodes()
    {
        using var work = new Workspace(Ripple);
        work.Run("straight");
        work.Run("a", "time.end=1");
        Directory.Delete(work.PathOf("a/nodes"), recursive: true);
        var list = work.PathOf("a/.sdg-files");
        File.WriteAllLines(list, File.ReadAllLines(list).Where(name => !name.StartsWith("nodes/", StringComparison.Ordinal)));
        Plot(work.PathOf("a"));
        Assert.Contains("Values are cell means.", work.Text("a/report.html"), StringComparison.Ordinal);
        Assert.Contains("t = 1 has only means", Sdg.Run("plot", work.PathOf("a"), "--subcells").Error, StringComparison.Ordinal);

        work.Run("a", "--resume");
        Plot(work.PathOf("a"), "--format", "html");

        Assert.Equal(["final.bin", "frame-0003.bin", "frame-0004.bin", "initial.bin"], work.Files("a/nodes"));
        Assert.All(work.Files("a/nodes"), name =>
            Assert.Equal(File.ReadAllBytes(work.PathOf($"straight/nodes/{name}")), File.ReadAllBytes(work.PathOf($"a/nodes/{name}"))));
        var report = new Report(work.PathOf("a"));
        Close(work.Column("a/frames/frame-0002.csv", "change_surface"), report.Curve(report.Panel(2, true, 0), "computed"), 1e-13);
        AssertRipple(report, frame: 3, time: 1.5);
        Assert.Contains("cell means in 2 of the frames", work.Text("a/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_damaged_file_is_explained()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a");
        work.Run("finer", "mesh.cells=11");
        work.Run("higher", "scheme.degree=3");
        byte[] Bytes(string name) => File.ReadAllBytes(work.PathOf(name));
        var whole = Bytes("a/nodes/final.bin");
        byte[] Flipped(int place) => [.. whole.Select((value, index) => index == place ? (byte)(value ^ 0x40) : value)];
        int[] places = [0, 8, 12, 15, 40, 300, whole.Length - 99, whole.Length - 1];
        byte[][] strangers = [Bytes("a/nodes/initial.bin"), Bytes("finer/nodes/final.bin"), Bytes("higher/nodes/final.bin")];

        foreach (var damaged in (byte[][])[[], whole[..18], whole[..^1], [.. whole, 0], .. places.Select(Flipped), .. strangers])
        {
            File.WriteAllBytes(work.PathOf("a/nodes/final.bin"), damaged);
            var result = Sdg.Run("plot", work.PathOf("a"), "--format", "html");
            Assert.Equal(2, result.Status);
            Assert.Matches("final.bin: .*(changed or cut short|has format 65).* delete this file", result.Error);
        }

        File.Delete(work.PathOf("a/nodes/final.bin"));
        Plot(work.PathOf("a"), "--format", "html");
    }

    [Fact]
    public void Gauge_pictures_show_the_value_at_the_point_and_not_the_mean()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a", "time.end=1", "scheme.degree=3", """output.gauges={"every": 0.1, "points": {"off centre": [0.41]}}""");
        Plot(work.PathOf("a"), "--variables", "rho", "--format", "html");

        // The cell's mean is up to 0.056 from this.
        var report = new Report(work.PathOf("a"));
        var expected = Enumerable.Range(0, 11).Select(row => 1 + (0.2 * Math.Sin(Math.PI * (0.41 - (0.1 * row)))));
        Close(expected, report.Curve(report.Record(0), "off centre"), 2e-4);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_map_finer_than_its_pixels_has_means_and_its_cuts_have_polynomials()
    {
        using var work = new Workspace(SmallCases.Polynomial(2));
        work.Run("a", "mesh.cells=[600,440]", "time.end=0", "scheme.degree=1", "scheme.limiter=none", "output.variables=[]",
            "initial.rho=1 + 440*y - floor(440*y) + x/4");
        Plot(work.PathOf("a"), "--variables", "rho", "--format", "html", "--at", "x=2");

        var report = new Report(work.PathOf("a"));
        Assert.All(report.Map(report.Panel(0, false, 0)), each => Assert.Equal(1.5 + (each.U / 4), each.Value, 1e-4));
        Close(Enumerable.Range(0, 880).Select(end => 1.5 + (end % 2)), report.Curve(report.Panel(0, false, 1, 1), "computed"), 1e-4);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_report_keeps_its_size_over_many_frames()
    {
        using var work = new Workspace(SmallCases.DiagonalWave(2));
        work.Run("a", "mesh.cells=[28,28]", "scheme.degree=3", "time.end=0.06", "output.every=0.001", "exact.p=1 + sin(pi*x)*sin(pi*y)/9");

        Assert.InRange(new FileInfo(Assert.Single(Plot(work.PathOf("a"), "--format", "html"))).Length, 10e6, 26e6);
    }

    private static void AssertRipple(Report report, int frame, double time)
    {
        static double Pulse(double x) => 1e-9 * Math.Exp(-8 * x * x);
        var line = report.Points(report.Panel(frame, true, 0), "computed");
        Assert.True(line.Length >= 4 * 64);
        Assert.All(line, each => Assert.Equal(Pulse(each.X - 2 - time) - Pulse(each.X - 2), each.Y, 2e-12));
    }
}
