namespace SpecializedDG.Tests.Solving;

public sealed class BalanceTests : SolverRuns
{
    private const string Line = "mesh={x: [0,1], cells: 7}";
    private const string Square = "mesh={x: [0,1], y: [0,2], cells: [5,4]}";

    private static readonly Dictionary<string, string[]> Equilibria = new()
    {
        ["subsonic gas"] = [Line, "fields.phi=0.3*sin(5*x)", "initial={K: 1, m: 0.3, eps: 4}", "boundaries.all=initial"],
        ["supersonic gas"] =
            [Line, "fields.phi=0.3*sin(5*x)", "initial={K: 1, m: 3, eps: 8}", "guess={rho: 1, u: 3, p: 1}", "boundaries.all=initial"],
        ["gas over a step"] =
            ["mesh.cells=8", "fields.phi=if(x < 0.5, x, 0.8 - x^2/2)", "initial={K: 1, m: 0.3, eps: 4}", "boundaries.all=initial"],
        ["gas at rest"] = [Square, "fields.phi=0.3*sin(3*x)*cos(2*y)", "initial={K: 1, m: [0,0], eps: 4}"],
        ["isothermal gas"] =
            [Square, "fields.phi=x + y^2/4", "initial={rho: exp(-phi), u: [0,0], p: exp(-phi)}", "scheme.equilibrium=isothermal"],
        ["isothermal gas over a step"] = ["mesh.cells=8", "fields.phi=x + if(x < 0.5, 0, 0.4)",
            "initial={rho: exp(-phi), u: 0, p: exp(-phi)}", "scheme.equilibrium=isothermal"],
        ["constant height"] =
            ["model=ripa", Line, "fields.b=0.2*sin(4*x)", "initial={h: 2, q: 0, theta: exp(-b)}", "scheme.equilibrium=constant_height"],
        ["still water"] = ["model=ripa", Square, "fields.b=0.3*sin(3*x)*cos(2*y)",
            "initial={surface: 2, q: [0,0], theta: 1.5}", "scheme.equilibrium=still_water"],

        // The field is made to fit a chosen density, so the state is known without solving for it.
        ["gas with cross flow along x"] =
        [
            Square, "define={d: 1 + 0.2*sin(4*x)}", "fields.phi=4 - 0.08/d^2 - 3.5*d^0.4", "initial={rho: d, u: [0.4/d, 0.7], p: d^1.4}",
            "boundaries={all: initial, bottom: periodic, top: periodic}",
        ],
        ["water with cross flow along y"] =
        [
            "model=ripa", Square, "define={d: 1 + 0.2*sin(2*y)}",
            "fields.b=2 - d - 0.5/(2*g*d^2)", "initial={h: d, u: [-0.8, 1/d], theta: 2}",
            "boundaries={all: initial, left: periodic, right: periodic}",
        ],
    };

    public static TheoryData<string, int> BuiltInDegrees { get; } = Cross(Equilibria.Keys, 1, 2, 3);

    public static TheoryData<string, int> HighDegrees { get; } = Cross(
        ["subsonic gas", "supersonic gas", "gas over a step", "gas at rest", "gas with cross flow along x"], 4, 7);

    [Theory]
    [MemberData(nameof(BuiltInDegrees))]
    [Trait("Vectors", "Any")]
    public void A_coarse_mesh_holds_every_equilibrium(string name, int degree) =>
        Assert.InRange(RelativeDrift(Read(Gas, [.. Equilibria[name], $"scheme.degree={degree}"])), 0, 1e-13);

    [Theory]
    [MemberData(nameof(HighDegrees))]
    [Trait("Category", "Slow")]
    public void High_degrees_hold_them_too(string name, int degree) => A_coarse_mesh_holds_every_equilibrium(name, degree);

    [Theory]
    [InlineData("subsonic gas", 1)]
    [InlineData("supersonic gas", 1)]
    [InlineData("gas at rest", 1)]
    [InlineData("isothermal gas", 2)]
    [InlineData("constant height", 1)]
    public void The_modal_space_holds_them_with_the_subtraction_and_not_without(string name, int degree)
    {
        var modal = Read(Gas, [.. Equilibria[name], "scheme.space=modal", $"scheme.degree={degree}"]);

        Assert.InRange(RelativeDrift(modal.With("scheme.subtract=true")), 0, 1e-13);
        Assert.InRange(RelativeDrift(modal), 1e-13, 1e-3);
    }

    [Fact]
    public void The_subtraction_holds_a_modal_crest_that_the_projected_bed_overshoots() => Assert.InRange(
        RelativeDrift(
            CaseOf("paper/4.10c-transcritical").With("scheme={space: modal, degree: 1, subtract: true}", "mesh.cells=50")), 0, 1e-12);

    [Fact]
    public void Ordinary_DG_drifts_where_the_balanced_scheme_does_not() =>
        Assert.InRange(RelativeDrift(Read(Gas, [.. Equilibria["subsonic gas"], "scheme.equilibrium=none"])), 1e-7, 1e-2);

    [Theory]
    [InlineData("collocated", "adiabatic", 1e-13)]
    [InlineData("modal", "adiabatic", 1e-12)]
    [InlineData("collocated", "isothermal", 1e-4)]
    [InlineData("collocated", "none", 1e-4)]
    public void An_atmosphere_between_open_sides_stays_for_a_hundred_crossings(string space, string equilibrium, double limit) =>
        Assert.InRange(RelativeDrift(Read(Gas, "mesh.cells=20", "fields.phi=x", "initial={K: 1, m: 0, eps: 3.5}",
            "boundaries.all=outflow", "time.end=100", $"scheme={{space: {space}, equilibrium: {equilibrium}}}")), 0, limit);

    [Theory]
    [InlineData("collocated", 1)]
    [InlineData("collocated", 3)]
    [InlineData("modal", 2)]
    public void A_pulse_leaves_an_open_atmosphere_and_nothing_grows(string space, int degree) => Assert.InRange(
        RelativeDrift(Read(
            Gas, "mesh.cells=20", "fields.phi=x",
            "initial={rho: (1 - phi/3.5)^2.5, u: 0, p: (1 - phi/3.5)^3.5 + 1e-6*exp(-200*(x - 0.5)^2)}",
            "boundaries.all=outflow", "time.end=50", $"scheme={{space: {space}, degree: {degree}}}")), 0, 5e-6);

    private static Cases.Input.Case CaseOf(string name) => Cases.Input.CaseReader.Read(Shipped(name), []);
}
