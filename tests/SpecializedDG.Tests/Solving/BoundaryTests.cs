namespace SpecializedDG.Tests.Solving;

public sealed class BoundaryTests : SolverRuns
{
    private static readonly string[] Channel = ["mesh={x: [0,1], cells: 20}", "time.end=0.1", "boundaries.all=outflow"];

    [Fact]
    public void A_given_velocity_sends_in_the_simple_wave_of_a_piston()
    {
        // Behind a piston that withdraws at speed w, c = c0 - (γ - 1) w / 2 and the entropy is unchanged.
        var cell = Solve(Read(Gas, [.. Channel, "mesh.cells=100", "time.end=0.3", "boundaries.left={u: -0.3}"])).Means[5];

        Assert.Equal(Math.Pow(1 - (0.2 * 0.3 / Math.Sqrt(1.4)), 5), cell[0], 1e-3);
        Assert.Equal(-0.3, cell[1] / cell[0], 1e-3);
    }

    [Fact]
    public void Nothing_is_imposed_where_no_wave_enters() =>
        Assert.InRange(RelativeDrift(Read(Water, [.. Channel, "initial={h: 0.1, u: 3}", "boundaries.right={h: 2}"])), 0, 1e-14);

    [Fact]
    public void A_vector_is_kept_before_a_scalar_where_one_wave_enters()
    {
        var (both, vector) =
            (Read(Water, [.. Channel, "boundaries.left={h: 1.5, q: 0.2}"]), Read(Water, [.. Channel, "boundaries.left={q: 0.2}"]));

        Assert.Equal(Stored(Finished(vector)), Stored(Finished(both)));
        Assert.Equal(0.2, Solve(both).Means[1][1], 2e-3);
    }

    [Theory]
    [InlineData("right: {h: 0}")]
    [InlineData("right: {surface: -1}")]
    [InlineData("left: {q: -5}")]
    public void An_outflow_chokes_like_a_breaking_dam(string side)
    {
        // At the dam of Ritter's solution q = 8/27 h √(g h).
        var cells = Solve(Read(Water, "mesh.cells=50", "time.end=0.2", "initial={h: 1, q: 0}", $"boundaries={{all: wall, {side}}}")).Means;

        Assert.Equal(1 - (0.2 * 8 / 27 * Math.Sqrt(9.81)), cells.Average(cell => cell[0]), 1e-3);
    }

    [Theory]
    [InlineData("left: {h: 1}", 0)]
    [InlineData("right: {q: -sqrt(g)}", 0)]
    [InlineData("left: {u: sqrt(g)}", 0)]
    [InlineData("left: {surface: 1}", 0.05)]
    public void Water_enters_dry_or_shallow_ground_at_the_critical_depth(string side, double depth)
    {
        // The critical state with h = 1 has q = √g, and fans out as c = √g - x / 3t, which over x < 0.2 has a mean depth of 0.88.
        var cells = Solve(Read(
            Water, "mesh={x: [0,2], cells: 50}", "time.end=0.17",
            FormattableString.Invariant($"initial={{h: {depth}, q: 0}}"), $"boundaries={{all: wall, {side}}}")).Means;

        Assert.Equal(0.17 * Math.Sqrt(9.81), 2 * (cells.Average(cell => cell[0]) - depth), 0.01);
        Assert.Equal(0.88, Math.Max(cells[..5].Average(cell => cell[0]), cells[^5..].Average(cell => cell[0])), 0.02);
    }

    [Fact]
    public void An_inflow_that_starts_supersonic_needs_only_its_discharge() =>
        Assert.InRange(RelativeDrift(Read(Water, [.. Channel, "initial={h: 0.1, q: 0.3}", "boundaries.left={q: 0.3}"])), 0, 1e-14);

    [Theory]
    [InlineData("h: 0, q: 0")]
    [InlineData("h: 1e-6, q: 0")]
    [InlineData("h: 2, q: 0")]
    [InlineData("h: 0.3, q: 1")]
    public void A_river_leaves_through_an_outflow_at_its_normal_depth(string start)
    {
        // Manning's formula: q = h^(5/3) √slope / n.
        var river = Read(Water, "mesh={x: [0,1000], cells: 10}", "time.end=10000",
            "fields={b: -0.001*x, manning: 0.03}", $"initial={{{start}}}", "boundaries={left: {q: 1}, right: outflow}");

        Assert.All(Solve(river).Means, cell => Assert.Equal(Math.Pow(0.03 / Math.Sqrt(0.001), 0.6), cell[0], 1e-3));
    }

    [Fact]
    public void A_given_discharge_holds_far_from_the_lake_that_it_started_as()
    {
        var river = Read(Water, "mesh={x: [0,1000], cells: 20}", "time.end=10000", "fields={b: -0.001*x, manning: 0.03}",
            "initial={surface: 0.2, q: 0}", "boundaries={left: {q: 1}, right: {h: 1.2}}");

        Assert.All(Solve(river).Means, cell => Assert.Equal(1, cell[1], 1e-3));
    }

    [Fact]
    public void A_supersonic_inflow_is_imposed_whole()
    {
        var cell = Solve(Read(Water, [.. Channel, "time.end=0.5", "initial={h: 0.05, q: 0}", "boundaries.left={h: 0.1, q: 0.5}"])).Means[2];

        Assert.Equal(0.1, cell[0], 1e-6);
        Assert.Equal(0.5, cell[1], 1e-6);
    }

    [Fact]
    public void A_given_cross_flow_enters_as_shear_and_leaves_the_density()
    {
        var cell = Solve(Read(
            Gas, "mesh={x: [0,1], y: [0,1], cells: [20,1]}", "initial={rho: 1, u: [0.4, 0.3], p: 1}", "time.end=1.5",
            "boundaries={left: {u: [0.4, 0]}, right: outflow, bottom: periodic, top: periodic}")).Means[2];

        Assert.Equal(0, cell[2], 1e-4);
        Assert.Equal(1, cell[0], 0.01);
    }
}
