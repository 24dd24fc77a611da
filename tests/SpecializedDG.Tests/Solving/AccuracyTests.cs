using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Solving;

public sealed class AccuracyTests : SolverRuns
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_collocated_space_has_the_order_of_its_degree(int degree, string cfl = "null")
    {
        var wave = CaseReader.Read(Shipped("paper/4.7-accuracy-2d"), [$"scheme={{degree: {degree}}}", $"scheme.cfl={cfl}"]);

        Assert.InRange(
            Math.Log2(Error(wave.With("mesh.cells=20"), "rho") / Error(wave.With("mesh.cells=40"), "rho")), degree + 0.7, degree + 1.7);
    }

    // At the default step, the error of the fourth-order integrator would hide that of the space.
    [Fact]
    [Trait("Category", "Slow")]
    public void Degree_four_has_it_too() => The_collocated_space_has_the_order_of_its_degree(4, "0.04");

    [Theory]
    [InlineData("ssp-rk3", 3)]
    [InlineData("ssp-rk43", 3)]
    [InlineData("ssp-rk4", 4)]
    public void The_integrators_have_their_order(string integrator, int order)
    {
        // A uniform current under the Coriolis force has no error in space.
        var circle = Read(
            Water, "mesh={x: [0,100], y: [0,100], cells: 1}", "boundaries.all=periodic", "parameters.coriolis=2", "initial=null",
            "exact={h: 1, u: [cos(2*t), -sin(2*t)]}", $"scheme.integrator={integrator}");

        Assert.Equal(order, Math.Log2(Error(circle.With("scheme.cfl=0.002"), "u_x") / Error(circle.With("scheme.cfl=0.001"), "u_x")), 0.2);
    }

    [Theory]
    [MemberData(nameof(EveryStep))]
    public void The_default_step_is_stable_on_unequal_cells(string space, int degree, string integrator)
    {
        // The limit is the data's own size. A mode that grew by 2% a step would pass it many times over.
        var rough = Read(
            Gas, "mesh={x: [0,1], y: [0,0.4], cells: 4}", "boundaries.all=periodic", "time.end=3",
            "initial={rho: 1 + 1e-6*sin(1e4*x*y), u: [2, -2], p: 1 + 1e-6*cos(1e4*x + 3e3*y*x)}",
            $"scheme={{space: {space}, degree: {degree}, integrator: {integrator}, limiter: none}}");

        Assert.InRange(RelativeDrift(rough), 0, 1e-5);
    }

    [Theory]
    [InlineData("ssp-rk3")]
    [InlineData("ssp-rk43")]
    public void A_step_beyond_the_stated_limit_is_not_stable(string integrator)
    {
        var rough = Read(Gas, "mesh.cells=8", "boundaries.all=periodic", "time.end=2",
            "initial={rho: 1 + 1e-9*sin(1e4*x), u: 0, p: 1 + 1e-9*sin(3e4*x)}", "scheme.limiter=none", $"scheme.integrator={integrator}");
        double Drift(double share) => RelativeDrift(
            rough.With(FormattableString.Invariant($"scheme.cfl={share * Solver.StableCfl(rough.Problem.Mesh, rough.Scheme)}")));

        Assert.InRange(Drift(1), 0, 1e-8);
        Assert.InRange(Drift(1.05), 1e-7, 1e3);
    }

    [Theory]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void The_automatic_limiter_leaves_a_smooth_wave_alone(string space)
    {
        var wave = Read(Gas, "mesh={x: [0,2], cells: 12}", "boundaries.all=periodic", "initial=null",
            "exact={rho: 1 + 0.2*sin(pi*(x - t/2)), u: 0.5, p: 1}", $"scheme.space={space}");

        Assert.Equal(0, Finished(wave).Progress.LimitedCells);
        Assert.NotEqual(0, Finished(wave.With("scheme.limiter=tvb")).Progress.LimitedCells);
    }

    [Theory]
    [InlineData("collocated", 1, 2)]
    [InlineData("collocated", 2, 2)]
    [InlineData("collocated", 3, 2)]
    [InlineData("modal", 2, 2)]
    [InlineData("collocated", 2, 1.02)]
    public void The_automatic_limiter_adds_little_variation_to_a_dam_break(string space, int degree, double upstream)
    {
        // The exact depth falls monotonically, so its total variation is that of the data.
        var depths = Solve(Read(Water, "mesh.cells=100", "time.end=0.08", $"initial={{h: if(x < 0.5, {upstream}, 1), q: 0}}",
            $"scheme={{space: {space}, degree: {degree}}}")).Means.Select(cell => cell[0]).ToArray();

        Assert.InRange(depths.Zip(depths.Skip(1), (a, b) => Math.Abs(a - b)).Sum() / (upstream - 1), 0.999, 1.1);
    }

    public static TheoryData<string, int, string> EveryStep()
    {
        var data = new TheoryData<string, int, string>();
        for (var i = 0; i < 12; i++)
        {
            data.Add(i % 2 == 0 ? "collocated" : "modal", 1 + (i / 4), i / 2 % 2 == 1 ? "ssp-rk4" : i % 2 == 0 ? "ssp-rk43" : "ssp-rk3");
        }

        return data;
    }
}
