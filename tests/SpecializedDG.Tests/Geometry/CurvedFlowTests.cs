using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.Geometry;

/// <summary>Flows on curved and stretched meshes. Each new kind of mesh is compiled, so all but those on one radius are slow.</summary>
public sealed class CurvedFlowTests : SolverRuns
{
    private const string Isothermal = """
        model isothermal
        field phi
        state rho, vector m
        let u = m / rho
        dt(rho) + div(m) = 0
        dt(m) + div(outer(m, u) + rho * I) = -rho * grad(phi)
        waves dot(u, n) - 1, dot(u, n), dot(u, n) + 1
        equilibrium wind
          m
          head = dot(u, u) / 2 + log(rho) + phi
        """;

    private const string Pond = "mesh={coordinates: polar, x: [0,4], y: [0,2*pi], cells: [9,10], stretch: {x: s*(1 + s)/2}}";

    [Theory]
    [InlineData("bondi")]
    [InlineData("noh-sphere")]
    public void The_case_meets_its_expectations(string name) => Passes(Shipped($"geometry/{name}"));

    [Fact]
    public void Sedovs_shock_is_within_two_percent_of_its_radius()
    {
        var cells = Solve(Read(File.ReadAllText(Shipped("geometry/sedov-sphere")), "time.end=0.3", "expect=null")).Means;

        var front = 0.012 * (Array.FindLastIndex(cells, cell => cell[0] > 2) + 1);
        Assert.Equal(1, front / Math.Pow(0.3, 0.4), 0.02);
    }

    [Theory]
    [InlineData(2, 0.4)]
    [InlineData(5, 0.1)]
    public void Gas_that_flees_the_centre_leaves_a_vacuum(double u, double p) => Passes(
        Save("case.json", Gas), "mesh={coordinates: spherical, x: [0,1], cells: 100}", "boundaries={right: wall}", "time.end=0.15",
        FormattableString.Invariant($"initial={{rho: 1, u: {u}, p: {p}}}"),
        "expect={conserved: {rho: 1e-13, E: 1e-13}, bounds: {rho: {min: [0, 1e-4]}}}");

    [Fact]
    [Trait("Category", "Slow")]
    public void Parkers_wind_holds_for_a_model_with_no_optional_clause() => Assert.InRange(
        RelativeDrift(Read(
            Gas, $"model={Save("wind.law", Isothermal)}", "fields.phi=-2/x", "initial={m: 1/x^2, head: -1.5}", "guess={rho: 1/x^3}",
            "mesh={coordinates: spherical, x: [0.3,10], cells: 40, stretch: {x: (30^s - 1)/29}}", "time.end=50",
            "boundaries={left: initial, right: outflow}")),
        0, 1e-12);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("mesh.x=[1,4]", "initial={q: [1/x, 0], energy: 15}", "guess={h: 1.5}", "boundaries.left={q: [1, 0]}")]
    [InlineData("fields.b=0.1*x^2 + 0.3*x*cos(y)", "initial={h: max(1 - b, 0), q: 0}")]
    public void A_spring_on_flat_ground_and_a_lake_with_shores_hold(params string[] settings) => Assert.InRange(
        RelativeDrift(Read(Water, [Pond, "boundaries={right: outflow, all: periodic}", "time.end=3", .. settings])),
        0, 1e-12);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Rough_data_keep_their_totals_through_centres_and_poles(int seed)
    {
        string Noise(int salt) => $"(sin(1e4*sin(x*{seed + salt}.3 + y*{salt}.7)))";
        Case[] cases =
        [
            Read(Water, Pond, "boundaries={right: wall, all: periodic}", "time.end=0.5", $"fields.b=0.3*{Noise(1)}",
                $"initial={{h: max({Noise(2)}, 0), q: [h*{Noise(3)}, h*{Noise(4)}]}}"),
            Read(Gas, "mesh={coordinates: spherical, x: [0,1], y: [0,pi], cells: [7,6]}", "boundaries={right: wall}", "time.end=0.05",
                $"initial={{rho: 10^{Noise(1)}, u: [{Noise(2)}, {Noise(3)}], p: 10^{Noise(4)}}}"),
        ];

        Assert.All(cases, source =>
        {
            var (solver, measure) = (Finished(source), new Measurements(source));
            Assert.All(solver.Budgets, budget =>
                Assert.Equal(1, measure.Totals(solver.Solution)[budget.Name] / measure.Totals(solver.Start)[budget.Name], 1e-13));
            Assert.Equal(Stored(solver), Stored(Finished(source, new() { Threads = 3 })));
        });
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("rho", "[12,12]", "[24,24]", "boundaries.all=periodic", "exact={rho: 1 + 0.2*sin(2*pi*(x + y - 1.5*t)), p: 1, u: [1, 0.5]}",
        "mesh={x: [0,1], y: [0,1], stretch: {x: s + 0.1*sin(2*pi*s), y: (4^s - 1)/3}}")]
    [InlineData("m_z", "8", "16", "mesh={coordinates: cylindrical, x: [0,1], components: 3}", "boundaries={right: wall}",
        "exact={rho: 1, u: [0, 0, x*exp(-x^2)], p: 1 - exp(-2*x^2)/4}")]
    [InlineData("B_z", "[4,4]", "[8,8]", "model=maxwell", "mesh={coordinates: spherical, x: [0,1], y: [0,pi]}", "boundaries={right: exact}",
        "define={s: 3*x, j: sin(s)/s^2 - cos(s)/s, rise: sin(s)/s - j/s}",
        "exact={B: [0, 0, j*sin(y)*cos(3*t)], D: [2*j/s*cos(y)*sin(3*t), -rise*sin(y)*sin(3*t), 0]}")]
    [InlineData("h1", "8", "16", "model=two_layer", "mesh={coordinates: polar, x: [0,1], components: 2}", "boundaries={right: wall}",
        "exact={h1: 1, h2: 1 - exp(-2*x^2)/(4*g), q1: [0, x*exp(-x^2)], q2: [0, h2*x*exp(-x^2)]}")]
    public void A_smooth_flow_keeps_its_order(string variable, string coarse, string fine, params string[] settings)
    {
        double At(string cells) => Error(Read(Gas, ["initial=null", "time.end=0.4", .. settings, $"mesh.cells={cells}"]), variable);

        Assert.InRange(Math.Log2(At(coarse) / At(fine)), 2.5, 4);
    }
}
