namespace SpecializedDG.Tests.Verification;

public sealed class VerifyCommandTests : WholeRuns
{
    /// <summary>Water of depth 1 + t/2 would be exact, had the flow any source. The computed still lake lies 1 below it at t = 2.</summary>
    private const string Lake = """
        {
          "model": "shallow_water",
          "mesh": { "x": [0, 3], "cells": [4] },
          "exact": { "h": "1 + t/2", "q": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 2 }
        }
        """;

    /// <summary>A contact that moves at speed 1 and takes its density, 2 + x - t, along.</summary>
    private const string Ramp = """
        {
          "model": "euler",
          "mesh": { "x": [0, 1], "cells": [20] },
          "scheme": { "equilibrium": "none", "limiter": "none" },
          "exact": { "rho": "2 + x - t", "u": 1, "p": 1 },
          "boundaries": { "all": "exact" },
          "time": { "end": 0.5 }
        }
        """;

    [Theory]
    [InlineData(Lake, "errors.h.l1", "3.00e+00")]
    [InlineData(Lake, "errors.surface.linf", "1.00e+00")]
    [InlineData(Ramp, "drift.rho.l1", "5.00e-01")]
    [InlineData(Ramp, "conserved.rho", "2.00e-01")]
    [InlineData(Ramp, "bounds.rho.max", "2.475")]
    public void A_miss_shows_what_was_measured(string text, string key, string measured)
    {
        var result = Verify(Save("case.json", text), $"expect.{key}=0.001");

        Assert.Equal(1, result.Status);
        Mentions(result.Out, $"{measured}  MISSED", "0 of 1 case passed");
    }

    [Fact]
    public void A_narrow_range_shows_the_digits_that_tell_its_ends_apart() => Mentions(
        Verify(Save("case.json", Lake), "expect.errors.h.l1={min: 3.0001, max: 3.0002}").Out, "3.0001e+00 to 3.0002e+00", "3.0000e+00");

    [Theory]
    [InlineData("errors.h.l1={near: 2.8, within: 0.1}", 0)]
    [InlineData("errors.h.l1={near: 2.7, within: 0.1}", 1)]
    [InlineData("errors.h.l1={near: 3.4, within: 0.1}", 1)]
    [InlineData("errors.h.l1={min: 3.1}", 1)]
    [InlineData("errors.h.l1={relative: 1.01}", 0)]
    [InlineData("errors.h.l1={relative: 0.99}", 1)]
    [InlineData("errors.h.l1={relative: 0.5, max: 3.1}", 0)]
    [InlineData("bounds.h={min: 0.99, max: [0.99, 1.01]}", 0)]
    [InlineData("bounds.h.min=1.01", 1)]
    [InlineData("bounds.change_h.max=[0.1, 1]", 1)]
    [InlineData("finer={set: {mesh.cells: 8, exact.h: 1.5}, distance: {h: {l1: {near: 1.5, within: 1e-12}}}}", 0)]
    public void Limits_are_applied(string expectation, int status) =>
        Assert.Equal(status, Verify(Save("case.json", Lake), $"expect.{expectation}").Status);

    [Theory]
    [InlineData("{h: 2 + x^2 + y, q: [x, 1]}", "x", 0)]
    [InlineData("{h: 2 + x^2 + y, q: [1, 1]}", "x", 1)]
    [InlineData("{h: 2 + x^2 + y, q: [x, 1]}", "y", 1)]
    [InlineData("{h: 3 + x + y, q: [y^2, x^2]}", "xy", 0)]
    [InlineData("{h: 3 + x + y, q: [x + y, 0]}", "xy", 1)]
    public void A_mirror_turns_vectors(string initial, string mirror, int status)
    {
        var result = Verify(Save("case.json", Water), "mesh={x: [-1,1], y: [-1,1], cells: 4}",
            "time.end=0", $"initial={initial}", $"expect.symmetry.{mirror}=1e-14");

        Assert.Equal(status, result.Status);
    }

    [Theory]
    [InlineData("x,h\n0.75,1\n2.25,3\n", "3.00e+00")]
    [InlineData("x,h\n0.1875,0\n0.5625,2\n0.9375,1\n1.3125,1\n1.6875,1\n2.0625,1\n2.4375,1\n2.8125,2\n", "3.75e-01")]
    public void A_reference_on_another_mesh_is_averaged(string table, string distance)
    {
        Save("table.csv", table);

        Mentions(Verify(Save("case.json", Lake), "expect.reference={file: table.csv, distance: {h: {l1: 0}}}").Out, distance);
    }

    [Fact]
    public void An_order_is_taken_since_the_trial_before()
    {
        // The start is off by a quarter of a cell, which is first order.
        var result = Verify(
            Save("case.json", Ramp), "time.end=0", "initial={rho: 2 + x + 1/(4*n), u: 1, p: 1}", "define.n=20", "mesh.cells=n",
            "expect=[{errors: {rho: {l1: 1}}}, {set: {define.n: 80}, errors: {rho: {order: 1.5}}}]");

        Assert.Equal(1, result.Status);
        Mentions(result.Out, ">= 1.50", "1.00  MISSED");
    }

    [Theory]
    [InlineData("null", "no expectations")]
    [InlineData("{slow: true, conserved: {h: 1}}", "every trial is marked as slow")]
    [InlineData("{conserved: {hh: 1}}", "Did you mean 'h'?")]
    [InlineData("{set: {exact: null, initial: {h: 1, q: 0}}, errors: {h: {l1: 1}}}", "\"exact\"")]
    [InlineData("{errors: {h: {order: 1}}}", "trial just before")]
    [InlineData("{symmetry: {y: 1}}", "no axis y")]
    [InlineData("{finer: {set: {mesh.cells: 6}, distance: {h: {l1: 1}}}}", "multiple")]
    [InlineData("{reference: {file: none.csv, distance: {h: {l1: 1}}}}", "none.csv")]
    public void What_cannot_be_verified_does_not_pass(string expect, string part)
    {
        var result = Verify(Save("case.json", Lake), $"expect={expect}");

        Assert.Equal(2, result.Status);
        Mentions(result.Error, part);
    }

    [Fact]
    public void Every_case_of_a_folder_is_tried_and_slow_trials_only_on_request()
    {
        Assert.Equal(2, Sdg.Run("verify", Folder).Status);
        Save("a.json", Lake.Replace("\"time\"", "\"expect\": [{ \"conserved\": { \"h\": 1e-13 } }, "
            + "{ \"slow\": true, \"errors\": { \"h\": { \"l1\": 1 } } }], \"time\"", StringComparison.Ordinal));
        Save("b.json", Lake.Replace("\"time\"",
            "\"expect\": { \"symmetry\": { \"x\": 1e-13 }, \"bounds\": { \"h\": { \"min\": 0 } } }, \"time\"", StringComparison.Ordinal));

        var (quick, full) = (Sdg.Run("verify", Folder, "--quick"), Sdg.Run("verify", Folder));

        Assert.Equal((0, 1), (quick.Status, full.Status));
        Mentions(full.Out, $"missed: {Path.Combine(Folder, "a.json")}", "1 of 2 cases passed");
    }
}
