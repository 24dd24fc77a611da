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
        var (both, vector) = (Read(Water, [.. Channel, "boundaries.left={h: 1.5, q: 0.2}"]), Read(Water, [.. Channel, "boundaries.left={q: 0.2}"]));

        Assert.Equal(Stored(Finished(vector)), Stored(Finished(both)));
        Assert.Equal(0.2, Solve(both).Means[1][1], 2e-3);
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
