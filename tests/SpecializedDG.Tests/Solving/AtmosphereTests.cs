using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Solving;

/// <summary>Off its own family, balance must do no harm.</summary>
public sealed class AtmosphereTests : SolverRuns
{
    private static readonly Dictionary<string, string[]> Atmospheres = new()
    {
        ["polytrope of index 3"] = ["parameters.gamma=5/3", "define.T=1 - 0.95*x", "initial={rho: T^3, u: 0, p: T^4/3.8}"],
        ["polytrope of index 6"] = ["define.T=1 - 0.8*x", "initial={rho: T^6, u: 0, p: T^7/5.6}"],

        // The potential temperature is exp(x/2), and P is the Exner function.
        ["constant buoyancy frequency"] = ["define.P=1 + 4/7*(exp(-x/2) - 1)", "initial={rho: P^2.5*exp(-x/2), u: 0, p: P^3.5}"],
        ["100-fold step in temperature"] =
            ["define.P=if(x < 0.5, exp(-4*x), exp(-2 - (x - 0.5)/25))", "initial={rho: P*if(x < 0.5, 4, 0.04), u: 0, p: P}"],
        ["20 scale heights"] =
            ["mesh={x: [0,20], cells: 40}", "time.end=200", "define.T=1 + x/200", "initial={rho: T^-201, u: 0, p: T^-200}"],
    };

    public static TheoryData<string, int> Rows { get; } = Cross(Atmospheres.Keys, 1, 2, 3);

    [Theory]
    [MemberData(nameof(Rows))]
    public void An_atmosphere_of_no_block_drifts_as_in_ordinary_DG_and_not_at_all_with_steady(string name, int degree)
    {
        var source = Read(Gas, ["mesh.cells=32", "fields.phi=x", "time.end=20", $"scheme.degree={degree}", .. Atmospheres[name]]);

        Assert.InRange(Mach(source), 0, Math.Max(1e-3, 3 * Mach(source.With("scheme.equilibrium=none"))));
        Assert.InRange(Mach(source.With("steady=initial")), 0, 1e-11);
    }

    [Fact]
    public void Thin_gas_beside_a_smeared_contact_keeps_its_density()
    {
        var source = Read(Gas, ["mesh.cells=32", "fields.phi=x", "time.end=2", .. Atmospheres["100-fold step in temperature"]]);
        var (progress, means) = Solve(source);

        // The least density at the start is 0.04 exp(-2.02).
        Assert.InRange(means.Min(cell => cell[0]) / (0.04 * Math.Exp(-2.02)), 0.9, 1.01);
        Assert.Equal(0, progress.Retries);
    }

    [Theory]
    [InlineData("mesh={x: [0,3], cells: 20}", "initial={rho: (1 - x/3.5)^2.5, u: 0, p: (1 - x/3.5)^3.5}", "adiabatic", 1e-11)]
    [InlineData("mesh={x: [0,5], cells: 20}", "initial={rho: exp(-x), u: 0, p: exp(-x)}", "isothermal", 1e-11)]
    [InlineData("mesh={x: [0,5], cells: 20}", "initial={rho: exp(-x), u: 0, p: exp(-x)}", "adiabatic", 5e-5)]
    public void Nothing_grows_in_a_long_run(string mesh, string initial, string block, double limit) =>
        Assert.InRange(Mach(Read(Gas, mesh, initial, "fields.phi=x", "time.end=400", $"scheme.equilibrium={block}")), 0, limit);

    [Theory]
    [InlineData("1 + 0.9*sin(2*pi*x)")]
    [InlineData("if(abs(x - 0.5) < 0.2, 10, 1)")]
    [InlineData("if(abs(x - 0.5) < 0.2, 100, 1)")]
    public void A_moving_density_leaves_the_pressure_alone(string density) => Passes(
        Save("case.json", Gas), "mesh.cells=50", "boundaries.all=periodic", $"initial={{rho: {density}, u: 1, p: 1}}",
        "expect.drift={p: {linf: 1e-11}, u_x: {linf: 1e-11}}");

    [Theory]
    [InlineData("auto")]
    [InlineData("none")]
    public void On_flat_fields_the_scheme_is_ordinary_DG(string limiter)
    {
        var source = Read(
            Gas, "mesh={x: [0,1], y: [0,1], cells: 9}", "fields.phi=3", "time.end=0.3", $"scheme.limiter={limiter}",
            "initial={rho: 1 + 0.5*sin(7*x*y), u: [0.3*sin(pi*x), 0], p: 1 + y/2}");
        var ordinary = Stored(Finished(source.With("scheme.equilibrium=none")));

        Assert.InRange(ordinary.Zip(Stored(Finished(source)), (a, b) => Math.Abs(a - b)).Max(), 0, 1e-13);
    }

    // Manning's normal flow at a Froude number of 0.38, far below that of roll waves.
    [Fact]
    public void A_sheet_that_friction_holds_on_a_slope_stays_uniform() => Passes(
        Save("case.json", Water), "mesh={x: [0,500], cells: 50}", "fields={b: 0.01*(500 - x), manning: 0.05}", "time.end=8000",
        "initial={h: 0.005^0.6*(1 + 1e-6*sin(x)), q: 0.01}", "boundaries={left: {q: 0.01}, right: outflow}",
        "expect.bounds.q_x={min: 0.009999, max: 0.010001}");

    // The greatest of any cell's means, or a little more for γ above 1.4.
    private static double Mach(Case source) =>
        Solve(source).Means.Max(cell => Math.Abs(cell[1]) / Math.Sqrt(1.4 * 0.4 * cell[0] * cell[2]));
}
