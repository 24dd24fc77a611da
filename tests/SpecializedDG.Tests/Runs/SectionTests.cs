namespace SpecializedDG.Tests.Runs;

public class SectionTests
{
    /// <summary>The discharge is the curl of ψ = (x²y² + xy²) / 100, so a line passes ψ(end) − ψ(start).</summary>
    private const string Stream = """
        {
          "model": "shallow_water",
          "mesh": { "x": [0, 4], "y": [0, 3], "cells": [4, 3] },
          "initial": { "h": 5, "q": ["(2*x^2*y + 2*x*y) / 100", "-(2*x*y^2 + y^2) / 100"] },
          "boundaries": { "all": "outflow" },
          "time": { "end": 0 }
        }
        """;

    [Theory]
    [InlineData(0.3, 0.2, 3.9, 2.6)]
    [InlineData(3.9, 2.6, 0.3, 0.2)]
    [InlineData(2, 0.5, 2, 2.25)]
    [InlineData(0, 1, 4, 1)]
    [InlineData(4, 0, 4, 3)]
    [InlineData(1, 3, 3, 1)]
    [InlineData(2.1, 1.1, 2.2, 1.15)]
    public void Any_line_passes_the_rise_of_the_stream_function(double x0, double y0, double x1, double y1)
    {
        static double Psi(double x, double y) => ((x * x) + x) * y * y / 100;

        Assert.Equal(Psi(x1, y1) - Psi(x0, y0), Discharge($"[[{x0}, {y0}], [{x1}, {y1}]]"), 1e-14);
        Assert.Equal(Psi(x1, y1) - Psi(x0, y0), Discharge($"[[{x0}, {y0}], [0.7, 2.9], [{x1}, {y1}]]"), 1e-14);
    }

    [Theory]
    [InlineData("[[1.5, 0], [1.5, 3]]", 2)]
    [InlineData("[[2, 0], [2, 3]]", 2)]
    [InlineData("[[0, 0], [4, 3]]", 2.5)]
    public void Solids_and_their_walls_pass_nothing(string line, double width) =>
        Assert.Equal(width, Discharge(line, "initial.q=[1, 0]", "mesh.solid=abs(x - 1.5) < 0.5 and abs(y - 1.5) < 0.5"), 1e-14);

    [Fact]
    public void On_a_shore_each_subcell_counts_with_its_own_width()
    {
        // The subcells of degree 2 take 5, 8 and 5 eighteenths of a cell, and only the first is wet.
        string[] shore = ["initial.h=if(y < 1.25, 1, 0)", """initial.q=["if(y < 1.25, 1, 0)", 0]"""];

        Assert.Equal(1 + (5.0 / 18), Discharge("[[0.5, 0], [2.5, 3]]", shore), 1e-14);
        Assert.Equal(0, Discharge("[[0.5, 1.3], [0.5, 3]]", shore));
    }

    [Fact]
    public void An_arc_of_a_stretched_polar_mesh_has_its_true_length() =>
        Assert.Equal(3 * 2, Discharge("[[3, 0.5], [3, 2.5]]", "initial.q=[1, 0]",
            "mesh={coordinates: polar, x: [1, 16], y: [0, pi], cells: [4, 2], stretch: {x: (16^s - 1) / 15}}"), 1e-13);

    [Fact]
    [Trait("Category", "Slow")]
    public void Lengths_on_a_sphere_and_around_an_axis_are_true()
    {
        const string Sphere = "mesh={coordinates: geographic, radius: 1000, x: [0, 40], y: [0, 70], cells: [4, 7]}";
        const string Pipe = "mesh={coordinates: cylindrical, x: [0, 2], y: [0, 3], cells: [4, 3]}";

        Assert.Equal(1000 * Math.PI / 3, Discharge("[[3, 5], [33, 65]]", Sphere, "initial.q=[1, 0]"), 1e-10);
        Assert.Equal(500 * Math.PI / 6, Discharge("[[33, 60], [3, 60]]", Sphere, "initial.q=[0, 1]"), 1e-10);
        Assert.Equal(Math.PI * 1.7 * 1.7, Discharge("[[1.7, 1], [0, 2]]", Pipe, "initial.q=[0, 1]"), 1e-13);
    }

    [Fact]
    public void A_broken_dam_passes_what_Ritter_found()
    {
        using var work = new Workspace(Stream);
        work.Run("a", "mesh={x: [-4, 4], y: [0, 2], cells: [40, 1]}", """initial={"h": "if(x < 0, 1, 0)", "q": [0, 0]}""", "time.end=0.5",
            "boundaries.all=wall", """output={"formats": "html", "gauges": {"every": 0.25, "sections": {"=dam": [[0, 0], [0, 2]]}}}""");

        Assert.StartsWith("t,section,discharge\n0,'=dam,0\n0.25,", work.Text("a/sections.csv"), StringComparison.Ordinal);
        Assert.Equal(1, work.Column("a/sections.csv", "discharge")[2] / (2 * 8.0 / 27 * Math.Sqrt(9.81)), 0.01);
        Assert.DoesNotContain("gauges.csv", work.Files("a"));
        var report = new Plotting.Report(work.PathOf("a"));
        Assert.Equal(work.Column("a/sections.csv", "discharge")[2], report.Curve(report.Record(0), "=dam")![2], 1e-4);
    }

    [Theory]
    [InlineData("[[1, 1], [1, 1]]", "two different ends")]
    [InlineData("[[1, 1]]", "two different ends")]
    [InlineData("[1, 1]", "two different ends")]
    [InlineData("[]", "two different ends")]
    [InlineData("[[1, 1], [5, 1]]", "outside the domain")]
    [InlineData("[[1, 1], [2]]", "one coordinate for each axis")]
    [InlineData("[[1], [2]]", "2D mesh", "mesh={x: [0, 4], cells: 4}", "initial.q=0")]
    public void A_bad_line_is_refused(string line, string message, params string[] settings)
    {
        using var work = new Workspace(Stream);

        var result = work.Try("a", [$"output.gauges.sections.weir={line}", .. settings]);

        Assert.Equal(2, result.Status);
        Assert.Matches($"output.gauges.sections.weir.*{message}", result.Error);
    }

    private static double Discharge(string line, params string[] settings)
    {
        using var work = new Workspace(Stream);
        work.Run("a", [$"output.gauges.sections.weir={line}", .. settings]);
        return Assert.Single(work.Column("a/sections.csv", "discharge"));
    }
}
