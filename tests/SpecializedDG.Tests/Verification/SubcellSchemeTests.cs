using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.Verification;

/// <summary>What subcells must cure, and what they must leave alone.</summary>
public sealed class SubcellSchemeTests : SolverRuns
{
    private const string Dyed = """
        model dyed
        dimensions 1
        state rho, vector m, E, s
        let u = m / rho
        let p = 0.4 * (E - dot(m, u) / 2)
        let c = sqrt(1.4 * p / rho)
        dt(rho) + div(m) = 0
        dt(m) + div(outer(m, u) + p * I) = 0
        dt(E) + div((E + p) * u) = 0
        dt(s) + div(s * u) = 0
        waves dot(u, n) - c, dot(u, n), dot(u, n) + c
        positive rho, p
        """;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Sods_density_gains_under_two_percent_of_variation(int degree)
    {
        var means = Solve(CaseReader.Read(Shipped("shocks/sod"), ["mesh.cells=200", "time.end=0.2", $"scheme.degree={degree}"])).Means;

        Assert.InRange(means.Zip(means.Skip(1), (a, b) => Math.Abs(a[0] - b[0])).Sum() / 0.875, 1 - 1e-9, 1.02);
    }

    // Its shocks and slip lines take a share of the cells that falls as the mesh is refined. That of its wake would not.
    [Fact]
    public void The_wake_of_strong_shocks_stays_polynomial()
    {
        var (progress, means) = Solve(
            CaseReader.Read(Shipped("shocks/riemann-2d"), ["define.corner=0.8", "time.end=0.5", "mesh.cells=64"]));

        Assert.InRange((double)progress.LimitedCells / progress.Stages / means.Length, 0.02, 0.2);
    }

    [Theory]
    [InlineData(1, 16, "periodic")]
    [InlineData(2, 8, "periodic")]
    [InlineData(2, 12, "exact")]
    [InlineData(3, 6, "exact")]
    public void A_smooth_wave_has_no_cell_in_subcells(int degree, int cells, string sides) => Assert.Equal(0, Solve(Read(
        Gas, $"mesh={{x: [0,1], y: [0,1], cells: {cells}}}", $"scheme.degree={degree}", $"boundaries.all={sides}", "initial=null",
        "exact={rho: 1 + 0.2*sin(2*pi*(x + y - t)), u: [0.7, 0.3], p: 1}")).Progress.LimitedCells);

    [Theory]
    [InlineData(1, 2.5)]
    [InlineData(2, 5.0)]
    [InlineData(3, 2.5)]
    public void A_standing_shock_amplifies_no_round_off(int degree, double mach) => Passes(
        Shipped("paper/4.5-stationary-shock"), $"scheme={{flux: roe, degree: {degree}}}", FormattableString.Invariant($"define.M={mach}"),
        "time.end=30", "expect=[{drift: {E: {linf: 1e-10}}}]");

    [Theory]
    [InlineData("isobaric", "isobaric")]
    [InlineData("isobaric", "hllc")]
    [InlineData("none", "isobaric")]
    public void A_contact_at_rest_keeps_its_pressure(string block, string flux) => Passes(
        Shipped("paper/4.13-isobaric"), "mesh={x: [-50, 50], cells: 100}", "time.end=160", $"scheme={{equilibrium: {block}, flux: {flux}}}",
        "expect=[{drift: {p: {linf: 1e-12}}}]");

    [Fact]
    public void Greshos_vortex_is_as_good_as_without_a_limiter()
    {
        var vortex = CaseReader.Read(Shipped("shocks/gresho"), ["time.end=0.2"]);

        Assert.InRange(Error(vortex, "m_x") / Error(vortex.With("scheme.limiter=none"), "m_x"), 0, 1.1);
    }

    // At Mach 2e4 the density is that of dust, 1 + t/r.
    [Fact]
    public void Cold_gas_converges_like_dust() => Passes(
        Save("case.json", Gas), "parameters.gamma=5/3", "mesh={x: [0.5,1], y: [0.5,1], cells: 12}", "define.r=hypot(x, y)", "initial=null",
        "exact={rho: 1 + t/r, u: [-x/r, -y/r], p: 1e-9*rho^gamma}", "boundaries.all=exact", "expect.errors.rho.linf=0.05");

    [Theory]
    [InlineData("hllc")]
    [InlineData("roe")]
    public void A_plane_shock_of_Mach_6_stays_plane(string flux) => Passes(
        Save("case.json", Gas), "mesh={x: [0,60], y: [0,4], cells: [60,4]}", $"scheme.flux={flux}", "time.end=8", "boundaries.left=initial",
        "initial={rho: 1.4*if(x < 5, 216/41, 1 + (x < 6)*1e-3*cos(pi*floor(y))), u: [(x < 5)*175/36, 0], p: if(x < 5, 251/6, 1)}",
        "expect.bounds.u_y={min: -0.01, max: 0.01}");

    [Fact]
    public void A_dye_does_not_spoil_the_gas_that_carries_it()
    {
        Save("dyed.law", Dyed);
        var plain = CaseReader.Read(Shipped("shocks/shu-osher"), ["expect=null"]);
        var dyed = plain.With($"model={Path.Combine(Folder, "dyed.law")}", "initial.s=rho*(x < -3)");

        // The limit is a third of the error that MUSCL makes of this density.
        Assert.InRange(Solve(plain).Means.Zip(Solve(dyed).Means, (a, b) => 0.05 * Math.Abs(a[0] - b[0])).Sum(), 0, 0.167 / 3);
    }

    [Fact]
    public void A_dye_does_not_stir_a_lake()
    {
        Save("lake.law", """
            model lake
            dimensions 1
            field b
            state h, vector q, dye
            let u = q / h
            dt(h) + div(q) = 0
            dt(q) + div(outer(q, u) + h^2 / 2 * I) = -h * grad(b)
            dt(dye) + div(dye * u) = 0
            waves dot(u, n) - sqrt(h), dot(u, n), dot(u, n) + sqrt(h)
            positive h
            equilibrium river
              q
              head = dot(u, u) / 2 + h + b
              share = dye / h
            """);

        Passes(
            Save("case.json", Water), "model=lake.law", "mesh.cells=20", "fields.b=0.5*exp(-50*(x - 0.5)^2)",
            "initial={h: 1 - b, q: 0, dye: (1 - b)*(x < 0.43)}", "expect.drift.u_x.linf=1e-13");
    }
}
