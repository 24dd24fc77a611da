using SpecializedDG.Cases.Running;
using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.Verification;

/// <summary>Water arrives in the amounts that a case gives, and all of it is accounted for.</summary>
public sealed class BudgetTests : SolverRuns
{
    /// <summary>A dry, rough valley that falls to the right, in cells of 5.</summary>
    internal const string Valley = """
        {
          "model": "shallow_water",
          "mesh": { "x": [0, 100], "y": [0, 50], "cells": [20, 10] },
          "fields": { "b": "1 - 0.01*x + 0.004*(y - 23)^2 + 0.05*sin(x)*sin(2*y)", "manning": 0.03 },
          "initial": { "h": 0, "q": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 100 }
        }
        """;

    internal static readonly string[] Busy =
    [
        "boundaries={all: drain, left: [{where: abs(y - 21.3) < 9.1, is: {discharge: 5 + t/20}}, wall]}",
        "inflows={brook: {at: [50, 25], discharge: 2}}", "sources.h=if(x < 37.3 and t < 20, 2e-3, 0) - 5e-4",
        "mesh.solid=abs(x - 70) < 5 and y < 25",
    ];

    [Theory]
    [InlineData(1000, 0, "boundaries.left={discharge: 10}")]
    [InlineData(1000, 0, "boundaries.right={discharge: 10}")]
    [InlineData(1000, 0, "boundaries.left=[{where: abs(y - 21.3) < 3.1, is: {discharge: t/5}}, wall]")]
    [InlineData(10, 0, "boundaries.left=[{where: abs(y - 21.3) < 0.7, is: {discharge: 0.1}}, wall]")]
    [InlineData(1000, 0, "boundaries.left={q: [if(abs(y - 21.3) < 3.1, 10/6.2, 0), 0]}")]
    [InlineData(1000, 0, "boundaries.left=[{where: abs(y - 21.3) > 3.1, is: wall}, {q: [10/6.2, 0]}]")]
    [InlineData(0, 500, "inflows={a: {at: [33, 21], discharge: 3}, b: {at: [50, 25], discharge: t/25}}")]
    [InlineData(0, 0.1 * 37.3 * 21.1, "sources.h=if(x < 37.3 and y < 21.1 and t < 200, 1e-3, 0)")]
    [InlineData(10, 0.1 * Math.PI * 17.2 * 17.2, "sources.h=1e-3*(hypot(x - 70, y - 22) < 17.2)", "boundaries.right={discharge: 0.1}")]
    public void Volumes_arrive_wherever_their_ends_lie(double entered, double added, params string[] settings)
    {
        var source = Read(Valley, settings);

        var solver = Finished(source);

        Assert.Equal(entered, solver.Budgets[0].Entered, (1e-3 * entered) + 1e-12);
        Assert.Equal(added, solver.Budgets[0].Added!.Value, 1e-3 * added);
        Assert.Equal(entered + added, new Measurements(source).Totals(solver.Solution)["h"], 1e-3 * (entered + added));
    }

    [Fact]
    public void The_budget_closes_with_sinks_drains_and_shores_across_a_resume()
    {
        using var work = new Workspace(Valley);

        work.Run("split", [.. Busy, "time.end=45"]);
        work.Run("split", [.. Busy, "--resume"]);

        AssertCloses(work, "split");
    }

    [Theory]
    [InlineData("scheme={degree: 3}")]
    [InlineData("scheme={integrator: ssp-rk3}")]
    [InlineData("scheme={space: modal}")]
    [InlineData("steady=initial")]
    public void The_budget_closes_in_any_scheme(string setting)
    {
        using var work = new Workspace(Valley);

        work.Run("run", "mesh={x: [0,100], cells: 20}", "fields.b=-0.001*x", "initial={h: 1, q: 1}",
            "boundaries={left: {q: 2}, right: outflow}", setting);

        AssertCloses(work, "run");
    }

    [Fact]
    public void Steady_rain_on_a_plane_runs_off_as_a_kinematic_wave()
    {
        var cells = Solve(Read(
            Valley, "mesh={x: [0,100], cells: 20}", "fields.b=-0.02*x", "sources.h=2e-5", "boundaries.right=drain", "time.end=2000")).Means;

        // q = rain × x, at Manning's normal depth.
        Assert.All(cells.Index().Skip(2), cell =>
        {
            var discharge = 2e-5 * 5 * (cell.Index + 0.5);
            Assert.Equal(1, cell.Item[1] / discharge, 0.02);
            Assert.Equal(1, cell.Item[0] / Math.Pow(0.03 * discharge / Math.Sqrt(0.02), 0.6), 0.02);
        });
    }

    [Theory]
    [InlineData("boundaries.left.discharge|0 or more", "boundaries.left={discharge: 50 - t}")]
    [InlineData("boundaries.left.discharge|t alone", "boundaries.left={discharge: y}")]
    [InlineData("boundaries.left|other values", "boundaries.left={discharge: 1, h: 1}")]
    [InlineData("inflows.a.at|outside the mesh", "inflows={a: {at: [101, 3], discharge: 1}}")]
    [InlineData("inflows.a.at|within a solid", "inflows={a: {at: [7, 3], discharge: 1}}", "mesh.solid=x < 10")]
    [InlineData("inflows.a.at|each axis", "inflows={a: {at: [7], discharge: 1}}")]
    [InlineData("dry", "model=euler", "fields={}", "initial={rho: 1, u: 0, p: 1}", "boundaries.left={discharge: 1}")]
    public void A_faulty_supply_is_refused(string words, params string[] settings) => Mentions(Refusal(Valley, settings), words.Split('|'));

    internal static void AssertCloses(Workspace work, string folder)
    {
        double Total(string key) => work.Number(folder, $"totals.h.{key}");

        Assert.InRange(Math.Abs(Total("entered")), 1, double.MaxValue);
        Assert.Equal(Total("final") - Total("initial"), Total("entered") + Total("added"), 1e-12 * Total("final"));
    }
}
