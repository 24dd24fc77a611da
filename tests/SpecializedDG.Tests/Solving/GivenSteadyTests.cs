using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Solving;

/// <summary>States that belong to no block, held by the key <c>steady</c>.</summary>
public sealed class GivenSteadyTests : SolverRuns
{
    private const string Column = "initial={rho: 2 - s, u: 0, p: 3 - 2*s + s^2/2}";

    private static readonly Dictionary<string, string[]> States = new()
    {
        ["column"] = ["mesh.cells=7", "define.s=x", "fields.phi=s", Column],
        ["slanted column"] = ["mesh={x: [0,1], y: [0,1], cells: [5,4]}", "define.s=(x + y^2)/2", "fields.phi=s", Column],
        ["column in a box"] = ["mesh={x: [0,1], y: [0,1], z: [0,1], cells: 3}", "define.s=(x*y + z)/2", "fields.phi=s", Column],

        // Friction takes q² n² / h^(10/3) of the slope, and the bed is made to fit: the head falls at just that rate.
        ["river"] =
        [
            "model=shallow_water", "mesh={x: [0,100], cells: 9}",
            "define={d: (1 + x/200)^0.3, n: 0.03}", "time.end=300", "initial={h: d, q: 1}",
            "fields={manning: n, b: -d - 1/(2*g*d^2) - 200*n^2*log(1 + x/200)}", "boundaries={left: {q: 1}, right: {h: 1.5^0.3}}",
        ],
        ["geostrophic jet"] =
        [
            "model=shallow_water", "mesh={x: [0,1], y: [-1,1], cells: [3,10]}", "parameters={g: 1, coriolis: 2}",
            "initial={h: 1 - 0.1*tanh(4*y), u: [0.2/cosh(4*y)^2, 0]}", "boundaries={all: wall, left: periodic, right: periodic}",
        ],
        ["vortex"] =
        [
            "model=shallow_water", "mesh={x: [-1,1], y: [-1,1], cells: 8}", "parameters.g=1", "define.e=exp(-4*(x^2 + y^2))",
            "initial={h: 1 - e^2/16, u: [-y*e, x*e]}", "boundaries.all=initial",
        ],
    };

    public static TheoryData<string, int> Rows { get; } = Cross(States.Keys, 1, 2, 3);

    [Theory]
    [MemberData(nameof(Rows))]
    public void It_holds_to_round_off_and_drifts_without_the_key(string name, int degree)
    {
        var plain = Read(Gas, ["time.end=3", .. States[name], $"scheme.degree={degree}"]);

        Assert.InRange(RelativeDrift(plain.With("steady=initial")), 0, 1e-13);
        Assert.InRange(RelativeDrift(plain), 1e-12, 1);
    }

    [Theory]
    [InlineData("boundaries.all=outflow")]
    [InlineData("boundaries.all=initial")]
    [InlineData("boundaries={left: {u: 0}, right: {p: 1.5}}")]
    [InlineData("initial=null", "exact={rho: 2 - s, u: 0, p: 3 - 2*s + s^2/2}", "boundaries.all=exact")]
    [InlineData("define.s=0.3*sin(2*pi*x)", "boundaries.all=periodic")]
    [InlineData("scheme.limiter=tvb")]
    [InlineData("scheme={limiter: none, flux: hllc}")]
    public void It_holds_at_every_boundary_and_with_every_limiter(params string[] settings) =>
        Assert.InRange(RelativeDrift(Read(Gas, [.. States["column"], "steady=initial", "time.end=20", .. settings])), 0, 1e-12);

    [Fact]
    public void A_measured_atmosphere_holds()
    {
        // A density that is linear between soundings, under its own weight. The table's corners lie inside cells.
        Save("sounding.csv", "x,rho\n0,2\n0.3,1.1\n1,0.4\n");
        var source = Read(
            Gas, "mesh.cells=8", "fields.phi=x", "time.end=20", "steady=initial",
            "initial={rho: {file: sounding.csv}, u: 0, p: if(x < 0.3, 2 - 2*x + 1.5*x^2, 1.91 - 1.4*x + x^2/2)}");

        Assert.InRange(RelativeDrift(source), 0, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_small_pulse_on_it_is_that_on_the_matching_block(int degree)
    {
        var block = Read(
            Gas, "mesh.cells=40", $"scheme.degree={degree}", "fields.phi=x", "time.end=0.25", "define.T=1 - x/3.5",
            "initial={rho: T^2.5, u: 0, p: T^3.5 + 1e-7*exp(-100*(x - 0.5)^2)}");
        static double[] Momenta(Case source) => [.. Solve(source).Means.Select(cell => cell[1])];
        var (expected, given) = (Momenta(block), Momenta(block.With("scheme.equilibrium=none", "steady={rho: T^2.5, u: 0, p: T^3.5}")));

        // Each half of the pulse carries a momentum of about p' / 2c.
        Assert.InRange(expected.Max(), 3e-8, 5e-8);
        Assert.InRange(expected.Zip(given, (a, b) => Math.Abs(a - b)).Max(), 0, 0.01 * expected.Max());
    }

    [Fact]
    public void A_shock_on_it_resumes_to_the_same_bits()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        const string Steady = "steady={rho: 1 - x/4, u: 0, p: 1 - x/4 + x^2/32}";
        work.Run("straight", Steady);

        work.RunUntilStep("broken", 20, resume: false, Steady);
        work.Run("broken", Steady, "--resume");

        work.AssertSameResults("straight", "broken");
    }

    [Fact]
    public void Only_data_that_are_not_steady_draw_a_warning()
    {
        using var work = new Workspace(Gas);
        string[] column = [.. States["column"], "steady=initial", "--quiet"];

        Assert.Empty(work.Run("a", column).Error);
        Assert.Contains("case.json: steady:", work.Run("b", [.. column, "initial.p=3"]).Error, StringComparison.Ordinal);
    }
}
