using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Verification;

public sealed class ShorePropertyTests : WholeRuns
{
    [Fact]
    public void A_fast_thin_film_does_not_shorten_the_step()
    {
        var dry = Read(Water, "mesh.cells=50", "time.end=0.05", "initial={h: if(x < 0.5, 1, 0), q: 0}");
        var film = dry.With("initial={h: if(x < 0.5, 1, 1e-12), q: if(x < 0.5, 0, 1e-8)}");

        // No wave of this dam break is more than twice as fast as those of the lake.
        var lake = Solve(dry.With("initial.h=1")).Progress.Steps;
        Assert.InRange(Solve(dry).Progress.Steps, lake, 3 * lake);
        Assert.InRange(Solve(film).Progress.Steps, lake, 3 * lake);
    }

    [Fact]
    public void A_waterfall_does_not_shorten_the_step_beyond_its_speed_of_fall()
    {
        var fall = CaseReader.Read(Shipped("shallow-water/waterfall"));

        // Waves in water 10.1 deep have 1/√2 of the speed of a free fall from that height.
        Assert.InRange(Solve(fall).Progress.Steps, 1, 2 * Solve(fall.With("fields.b=0", "initial.h=10.1")).Progress.Steps);
    }

    [Fact]
    public void The_bed_never_changes()
    {
        var slosh = CaseReader.Read(Shipped("shallow-water/thacker-1d"), ["mesh.cells=40", "time.end=1"]);

        Assert.Equal(Solve(slosh.With("time.end=0")).Means.Select(cell => cell[2]), Solve(slosh).Means.Select(cell => cell[2]));
    }

    [Fact]
    public void Friction_slows_a_thin_film_without_turning_it()
    {
        // u' = -k u² with k = g n² / h^(4/3), so u = 1 / (1 + k t). The stiff term is first order in time, so the run needs many steps.
        Passes(
            Save("case.json", Water), "mesh.cells=400", "boundaries.all=periodic",
            "fields.manning=0.05", "initial=null", "exact={h: 1e-4, u: 1/(1 + g*0.05^2/1e-4^(4/3)*t)}",
            "expect={bounds: {u_x: {min: 0}}, errors: {u_x: {linf: {relative: 0.2}}}}");
    }

    [Fact]
    public void The_Coriolis_force_turns_a_current_in_a_circle() => Passes(
        Save("case.json", Water), "mesh={x: [0,1], y: [0,1], cells: 2}", "boundaries.all=periodic", "parameters.coriolis=2", "initial=null",
        "exact={h: 1, u: [cos(2*t), -sin(2*t)]}", "expect.errors={u_x: {linf: 1e-5}, u_y: {linf: 1e-5}}");

    [Theory]
    [InlineData("0")]
    [InlineData("1e-6")]
    public void A_short_flood_is_not_stepped_over(string depth)
    {
        var plain = Read(Water, "mesh={x: [0,1000], cells: 20}", "time.end=3000", "fields.manning=0.03",
            $"initial={{h: {depth}, q: 0}}", "boundaries.left={q: \"max(0, 1 - abs(t - 500)/100)\"}");

        Assert.Equal(100, Solve(plain).Means.Sum(cell => 50 * cell[0]), 1.0);
    }

    [Fact]
    public void A_given_discharge_delivers_its_volume_on_a_coarse_mesh()
    {
        var channel = Read(Water, "mesh={x: [0,100], cells: 10}", "time.end=10", "initial={h: 0, q: 0}", "boundaries.right={q: -1}");

        Assert.Equal(10, Solve(channel).Means.Sum(cell => 10 * cell[0]), 1e-10);
    }

    [Fact]
    public void A_lake_with_an_island_rests_at_degree_0() => Passes(Shipped("shallow-water/island"), "scheme.degree=0");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_splash_in_a_bowl_stays_symmetric(int degree) => Passes(
        Save("case.json", Water), "mesh={x: [-1,1], y: [-1,1], cells: 21}", $"scheme.degree={degree}", "time.end=0.4", "fields.b=x^2 + y^2",
        "initial.surface=0.5 + 0.5*exp(-20*b)", "expect={symmetry: {x: 1e-10, y: 1e-10, xy: 1e-10}, conserved: {h: 1e-13}}");

    [Fact]
    public void A_hydrograph_fills_a_dry_channel_with_what_it_carries()
    {
        Save("inflow.csv", "t,q\n0,0\n1,0.02\n2,0.02\n");
        var channel = Read(Water, "mesh={x: [0,10], cells: 50}", "time.end=2",
            "fields={b: -0.01*x, manning: 0.03}", "initial={h: 0, q: 0}", "boundaries.left.q.file=inflow.csv");

        Assert.Equal(0.03, Solve(channel).Means.Sum(cell => 0.2 * cell[0]), 1e-4 * 0.03);
    }
}
