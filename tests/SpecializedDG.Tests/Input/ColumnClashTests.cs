using SpecializedDG.Tests.Plotting;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Input;

public class ColumnClashTests : CaseFolder
{
    private const string Wave = """
        { "model": "names.law", "mesh": { "x": [0, 1], "cells": 4 }, "initial": { "u": 3, "q": 0 }, "boundaries": { "all": "periodic" },
          "time": { "end": 0 } }
        """;

    [Theory]
    [InlineData("field change_u", "change_u", "output.changes", "output={changes: u, formats: hdf5}")]
    [InlineData("field change_q_x", "change_q_x", "output.changes", "output.changes=q")]
    [InlineData("let change_q = 2 * u", "change_q", "output.changes", "output={changes: q, formats: vtk}")]
    [InlineData("let change_u = 2 * q", "change_u", "output.changes", "output={changes: u, formats: vtk}")]
    [InlineData("field exact_u", "exact_u", "exact", "exact={u: 3, q: 0}")]
    [InlineData("field gauge", "gauge", "output.gauges", "output.gauges={points: {pier: 0.5}}")]
    public void A_name_is_refused_only_where_the_results_need_it(string line, string name, string key, string setting)
    {
        Save("names.law", Law(line));

        Mentions(Refusal(Wave, setting), $"{key}: ", $"'{name}'", "Rename");
        Assert.Equal("names", Read(Wave).Law.Name);
    }

    [Fact]
    public void A_picture_takes_no_field_for_a_change_or_an_exact_solution()
    {
        using var work = new Workspace(Wave);
        File.WriteAllText(work.PathOf("names.law"), Law("field change_u, exact_u"));
        work.Run("a", "fields={change_u: 7, exact_u: 8}", "scheme.degree=0", "time.end=0.1", "output.formats=html");

        var report = new Report(work.PathOf("a"));

        Assert.All(report.Curve(report.Panel(1, change: true, 0), "computed")!, change => Assert.Equal(0, change, 1e-14));
        Assert.Null(report.Curve(report.Panel(1, change: false, 0), "exact"));
    }

    private static string Law(string line) => $"""
        model names
        dimensions 1
        state u, vector q
        {line}
        dt(u) + div(q) = 0
        dt(q) + div(u * I) = 0
        waves -1, 1
        """;
}
