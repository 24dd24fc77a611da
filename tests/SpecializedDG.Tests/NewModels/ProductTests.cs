using SpecializedDG.Cases.Input;
using SpecializedDG.Models;
using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Non-conservative products, and laws with bounds for waves.</summary>
public sealed class ProductTests : SolverRuns
{
    private const string Layers = """
        {
          "model": "two_layer",
          "mesh": { "x": [0, 10], "cells": [50] },
          "initial": { "h1": 1, "h2": 1, "q1": 0, "q2": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 1 }
        }
        """;

    private string WaterWithProduct => "model=" + Save("product.law", ShippedModels.Text("shallow_water")!
        .Split("\nroe")[0].Replace(" + g * h^2 / 2 * I) = -g * h * grad(b)", ") + g * h * grad(h + b) = 0", StringComparison.Ordinal));

    [Theory]
    [InlineData("stoker")]
    [InlineData("stoker", "scheme.flux=roe")]
    [InlineData("stoker", "scheme.limiter=tvb")]
    [InlineData("ritter")]
    [InlineData("thacker-1d")]
    public void A_pressure_written_as_a_product_has_the_error_of_the_flux(string name, params string[] settings)
    {
        var source = CaseReader.Read(Shipped($"shallow-water/{name}"), settings);

        Assert.True(source.With(WaterWithProduct).Law.HasProducts);
        Assert.InRange(Error(source.With(WaterWithProduct), "h") / Error(source, "h"), 0.9, 1.1);
    }

    [Theory]
    [InlineData("island")]
    [InlineData("bump-subcritical")]
    [InlineData("waterfall")]
    public void It_keeps_lakes_and_rivers_too(string name) => Passes(Shipped($"shallow-water/{name}"), WaterWithProduct);

    // The shock of u_t + u u_x = 0 between 2 and 0 moves at 1.
    [Theory]
    [InlineData("waves u")]
    [InlineData("waves between -abs(u), abs(u)")]
    public void A_scalar_shock_moves_at_its_speed(string waves) => Passes(
        Save("case.json", Gas), "model=" + Save("b.law", $"model b\ndimensions 1\nstate u\ndt(u) + u * dx(u) = 0\n{waves}"), "initial=null",
        "mesh.cells=100", "exact={u: if(x < 0.2 + t, 2, 0)}", "time.end=0.5", "boundaries.all=exact",
        "expect={errors: {u: {l1: 0.01}}, bounds: {u: {min: -0.02, max: 2.02}}}");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_layers_have_their_order(int degree)
    {
        var source = CaseReader.Read(Shipped("two_layer/moving"), [$"scheme.degree={degree}", "time.end=0.25", "fields.b=0"]);

        Assert.InRange(Math.Log2(Error(source.With("mesh.cells=40"), "h1") / Error(source.With("mesh.cells=80"), "h1")), degree + 0.8, 9);
    }

    [Fact]
    public void They_keep_it_over_a_bed()
    {
        // The layers stand still in the wrong shape, against the forces that would level them.
        var source = Read(
            Layers, "initial=null", "boundaries.all=periodic", "define={k: pi/5, s: sin(k*x), slope: k*cos(k*x)}", "fields.b=0.2*s",
            "exact={h1: 1 + 0.01*s, h2: 1 - 0.21*s, q1: 0, q2: 0}", "sources={q2: g*(1 - 0.21*s)*(r - 1)*0.01*slope}", "time.end=3");

        Assert.InRange(Math.Log2(Error(source.With("mesh.cells=20"), "h2") / Error(source.With("mesh.cells=40"), "h2")), 2.7, 9);
    }

    [Fact]
    public void Layers_rest_for_two_hundred_crossings() => Assert.InRange(
        RelativeDrift(CaseReader.Read(Shipped("two_layer/steady"), ["mesh.cells=20", "time.end=450"])), 0, 1e-11);

    [Fact]
    public void An_internal_dam_break_over_rough_ground_keeps_each_layer() => Passes(
        Save("case.json", Layers), "fields.b=0.1*sin(3*x) + if(x > 6, 0.1, 0)", "time.end=30",
        "initial={surface: 2, interface: if(x < 5, 1.3, 0.7), q1: 0, q2: 0}",
        "expect={conserved: {h1: 1e-12, h2: 1e-12}, bounds: {surface: {min: 1.98, max: 2.02}, interface: {min: 0.4, max: 1.6}}}");

    // The internal waves cross half the domain by t = 16.
    [Fact]
    public void Waves_of_both_kinds_leave_through_open_sides() => Passes(
        Save("case.json", Layers), "define.bump=1e-3*exp(-4*(x - 5)^2)", "initial={surface: 2 + bump, interface: 1 - bump, q1: 0, q2: 0}",
        "boundaries.all=outflow", "time.end=30",
        "expect.bounds={surface: {min: 2 - 3e-5, max: 2 + 3e-5}, interface: {min: 1 - 3e-5, max: 1 + 3e-5}}");

    [Fact]
    public void Given_discharges_enter_each_layer()
    {
        using var work = new Workspace(Layers);
        work.Run("a", "boundaries.left={q1: 0.02*min(t, 1), q2: 0.01*min(t, 1)}", "time.end=3");

        Assert.Equal(0.05, work.Number("a", "totals.h1.final") - 10, 1e-3);
        Assert.Equal(0.025, work.Number("a", "totals.h2.final") - 10, 1e-3);
    }

    [Fact]
    public void A_given_steady_state_counts_its_products()
    {
        using var work = new Workspace(Layers);
        string[] tilted = ["initial.h1=1 + 0.01*x^2", "steady=initial", "sources={q1: 0.02*g*h1*x, q2: 0.02*g*r*h2*x}"];

        Assert.Empty(work.Run("a", ["--quiet", .. tilted]).Error);
        Assert.InRange(work.Number("a", "drift.h1.linf"), 0, 1e-13);
        Assert.Contains("not a steady state", work.Run("a", tilted[..2]).Error, StringComparison.Ordinal);
    }

    // Two layers of depth 1 are hyperbolic up to a shear of about √(2 g (1 − r)) = 0.63.
    [Theory]
    [InlineData("initial.q1=0.55", null)]
    [InlineData("initial.q1=0.7", "at t = 0,")]
    [InlineData("sources.q1=0.8", "at t = ")]
    public void A_state_that_is_not_hyperbolic_is_named(string setting, string? time)
    {
        using var work = new Workspace(Layers);
        var warnings = work.Run("a", "--quiet", "boundaries.all=periodic", setting).Error;

        Assert.Equal(time is null, warnings.Length == 0);
        Mentions(warnings, time is null ? [] : ["not hyperbolic", time, "x = ", "h1 = 1", "i, "]);
    }

    [Fact]
    public void The_modal_space_refuses_products() => Mentions(Refusal(Layers, "scheme.space=modal"), "scheme.space", "non-conservative");

    [Fact]
    public void Threads_and_a_resume_change_no_bit()
    {
        using var work = new Workspace(Layers);
        string[] settings = ["mesh.cells=1200", "time.end=0.02", "fields.b=0.1*sin(x)", "initial.h2=if(x < 5.003, 1, 0.7)"];
        work.Run("one", [.. settings, "--threads", "1"]);
        work.RunUntilStep("two", 9, resume: false, settings);
        work.Run("two", [.. settings, "--resume", "--threads", "2"]);

        work.AssertSameResults("one", "two");
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_round_dam_break_is_the_same_along_both_axes() => Passes(
        Save("case.json", Layers), "mesh={x: [-5,5], y: [-5,5], cells: 14}", "fields.b=0.2*exp(-x^2 - y^2)", "time.end=3",
        "initial={surface: 2, interface: if(hypot(x, y) < 2, 1.2, 0.9), q1: 0, q2: 0}",
        "expect={conserved: {h1: 1e-13, h2: 1e-13}, symmetry: {x: 1e-8, xy: 1e-8}}");
}
