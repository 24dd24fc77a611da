using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Verification;

public sealed class OpenSideTests : WholeRuns
{
    private static readonly string[] Puddle =
        ["mesh={x: [0,200], cells: 40}", "fields={b: -0.01*x, manning: 0.03}",
            "initial={h: if(x < 20, 0.5, 0), q: 0}", "time.end=600", "--quiet"];

    // The jump moves at s by the conditions of Rankine and Hugoniot, and leaves the supercritical inflow behind.
    [Theory]
    [InlineData(1, 2, 0.1)]
    [InlineData(2, 1.3, 0.3)]
    [InlineData(2, 2, 0.1)]
    [InlineData(2, 4, 0.1)]
    [InlineData(3, 2, 0.3)]
    public void A_slow_hydraulic_jump_leaves(int degree, double froude, double speed) => Passes(
        Save("case.json", Water), "mesh.cells=20", $"scheme.degree={degree}", "boundaries={left: initial, right: outflow}", "initial=null",
        FormattableString.Invariant(
            $"define={{U: {froude}*sqrt(g), s: {speed}, H: (sqrt(1 + 8*(U - s)^2/g) - 1)/2, before: x < 0.8 + s*t}}"),
        "exact={h: if(before, 1, H), q: if(before, U, U + s*(H - 1))}", "time.end=0.2/s + 3", "expect.errors.h.linf=1e-9");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_slow_shock_leaves(int degree) => Passes(
        Save("case.json", Gas), "mesh.cells=20", $"scheme.degree={degree}", "boundaries={left: initial, right: outflow}", "initial=null",
        "define={s: 0.1, U: 2*sqrt(gamma), before: x < 0.8 + s*t}", "time.end=5", "expect.errors.rho.linf=1e-9",
        "exact={rho: if(before, 1, 8/3), u: s + U*if(before, 1, 3/8), p: if(before, 1, 4.5)}");

    [Fact]
    public void An_uphill_outflow_that_feeds_a_puddle_draws_a_warning()
    {
        using var work = new Workspace(Water);

        Assert.Contains("drain", work.Run("a", [.. Puddle, "boundaries.left=outflow"]).Error, StringComparison.Ordinal);
        Assert.InRange(work.Number("a", "totals.h.final"), 11, double.MaxValue);
    }

    [Theory]
    [InlineData("left", 9, 10 + 1e-12)]
    [InlineData("right", 0, 1)]
    public void A_drain_lets_water_out_and_none_in(string side, double least, double most)
    {
        using var work = new Workspace(Water);

        Assert.Empty(work.Run("a", [.. Puddle, "time.end=3000", $"boundaries.{side}=drain"]).Error);
        Assert.InRange(work.Number("a", "totals.h.final"), least, most);
    }

    [Fact]
    public void An_outflow_that_began_dry_lets_nothing_in()
    {
        // The wave runs up the slope, over the edge and back.
        var source = Read(
            Water, "mesh={x: [0,20], cells: 20}", "fields.b=0.02*x",
            "initial={h: if(x < 5, 1, 0), q: 0}", "boundaries.right=outflow", "time.end=60");
        double Volume(string end) => Solve(source.With($"time.end={end}")).Means.Sum(cell => cell[0]);

        Assert.InRange(Volume("15"), 1, 4.9);
        Assert.InRange(Volume("60"), 1, Volume("15") + 1e-12);
    }

    [Fact]
    public void A_gas_has_no_drain() => Mentions(Refusal(Gas, "boundaries.left=drain"), "drain", "dry");
}
