using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

public sealed class WallAndInterfaceTests : SolverRuns
{
    private const string Channel = """
        model channel
        dimensions 1
        state h, q
        dt(h) + dx(q) = 0
        dt(q) + dx(q^2 / h + 5 * h^2) = 0
        waves q / h - sqrt(10 * h), q / h + sqrt(10 * h)
        positive h
        """;

    private const string Rod = """
        model rod
        dimensions 1
        field density, modulus
        state strain, vector m
        let u = m / density
        let stress = modulus * strain
        dt(strain) - div(u) = 0
        dt(m) - grad(stress) = 0
        waves -sqrt(modulus / density), sqrt(modulus / density)
        """;

    private static readonly string[] Hump = ["mesh.cells=40", "initial={h: 1 + 0.5*exp(-100*(x - 0.3)^2), q: 0}"];

    [Fact]
    public void A_system_without_a_vector_keeps_its_mass_and_is_told_how()
    {
        string[] settings = [$"model={Save("c.law", Channel)}", .. Hump];

        Mentions(Assert.Single(Read(Water, settings).Warnings), "boundaries.all", "reverses q.", "'wall' block");
        Passes(Save("case.json", Water), [.. settings, "expect.conserved.h=1e-13"]);
    }

    [Theory]
    [InlineData("scheme.degree=1")]
    [InlineData("scheme.degree=2")]
    [InlineData("scheme.space=modal")]
    public void With_a_block_it_keeps_its_mass(string setting) => Passes(
        Save("case.json", Water), [$"model={Save("c.law", Channel + "\nwall\n  q = -q")}", .. Hump, setting, "expect.conserved.h=1e-13"]);

    [Fact]
    public void A_wall_that_may_leak_gets_a_warning()
    {
        var light = File.ReadAllText(Checkout.PathOf("models/maxwell.law")).Split("\nwall")[0];

        Mentions(Assert.Single(Read(Gas, "model=burgers", "initial={u: 1}").Warnings), "wall reflects nothing");
        Mentions(Assert.Single(Read(Gas, $"model={Save("l.law", light)}", "initial={D: 0, B: 0}").Warnings), "does not reflect every wave");
        Assert.Empty(Read(Gas, "model=two_layer", "initial={h1: 1, h2: 1, q1: 0, q2: 0}").Warnings);
    }

    // With the impedance Z and the speed c on the right, and 1 on the left, 2 Z / (1 + Z) of the stress goes on.
    [Theory]
    [InlineData(4, 0.5, "{}")]
    [InlineData(3000, 2, "{}")]
    [InlineData(0.001, 1, "{}")]
    [InlineData(4, 0.5, "{space: modal, limiter: none}")]
    public void A_wave_keeps_its_order_across_a_jump_in_the_medium(double impedance, double speed, string scheme)
    {
        var source = Read(
            Gas, $"model={Save("rod.law", Rod)}", "initial=null", "mesh.x=[-1,1]", "boundaries.all=exact", $"scheme={scheme}",
            FormattableString.Invariant($"define={{Z: {impedance}, c: {speed}, T: 2*Z/(1 + Z)}}"), "define.first=exp(-60*(x - t + 0.5)^2)",
            "define.back=(T - 1)*exp(-60*(x + t - 0.5)^2)", "define.on=T*exp(-60*(x/c - t + 0.5)^2)", "time.end=0.8",
            "fields={density: if(x < 0, 1, Z/c), modulus: if(x < 0, 1, Z*c)}",
            "exact={stress: if(x < 0, first + back, on), u: if(x < 0, back - first, -on/Z)}");

        Assert.InRange(Math.Log2(Error(source.With("mesh.cells=100"), "u_x") / Error(source.With("mesh.cells=200"), "u_x")), 2.7, 4);
    }

    [Fact]
    public void A_given_value_keeps_its_order_while_the_whole_state_passes_through_0()
    {
        var source = Read(
            Gas, "model=acoustics", "initial=null", "define.w=sin(2*pi*(x - t))", "exact={p: w, u: w}", "time.end=1.3",
            "boundaries={left: {u: w}, right: exact}");

        Assert.InRange(Math.Log2(Error(source.With("mesh.cells=20"), "p") / Error(source.With("mesh.cells=40"), "p")), 2.8, 3.3);
    }

    [Fact]
    public void Light_between_walls_gains_no_energy_in_a_rough_medium()
    {
        using var work = new Workspace(File.ReadAllText(Shipped("maxwell/glass")));
        work.Run("a", "mesh.cells=40", "fields.chi=5*mod(floor(10*x), 3)", "boundaries.all=wall", "time.end=100");

        Assert.InRange(work.Column("a/final.csv", "energy").Sum() / work.Column("a/initial.csv", "energy").Sum(), 0.01, 1);
    }

    [Fact]
    public void Vectors_of_three_components_reach_every_format()
    {
        using var work = new Workspace(File.ReadAllText(Shipped("maxwell/glass")));
        work.Run("a", "mesh.cells=100", "time.end=0.1", "output={formats: [csv, vtk, hdf5, html], gauges: {points: {a: [-0.4]}}}");

        Assert.Equal(1, work.Column("a/gauges.csv", "H_z")[^1], 0.01);
        Assert.Equal(work.Column("a/final.csv", "B_z"), work.Column("a/final.csv", "H_z"));
        Mentions(Assert.Throws<Cases.InputException>(() => CaseReader.Read(work.CaseFile, ["exact.E=[1]"])).Message, "exact.E", "3 here");
    }
}
