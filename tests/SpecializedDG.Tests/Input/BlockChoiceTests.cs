using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Input;

public sealed class BlockChoiceTests : CaseFolder
{
    private const string Plane = "mesh={x: [0, 1], y: [0, 1], cells: 4}";
    private const string Box = "mesh={x: [0, 1], y: [0, 1], z: [0, 1], cells: 2}";
    private const string Pulse = "define.pulse=exp(-100*((x - 0.5)^2 + (y - 0.5*(y > 0))^2 + (z - 0.5*(z > 0))^2))";
    private const string Hump = "fields.b=0.2*exp(-50*(x - 0.5)^2)";

    // p = g h² θ / 2 is the same on both sides.
    private const string Contact = "initial={h: if(x < 0.5, 2, 1), u: 0, theta: if(x < 0.5, 1, 4)}";

    [Theory]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), u: 0, T: 1}")]
    [InlineData("fields.phi=30*x", "initial={rho: exp(-phi), u: 0, T: 1}")]
    [InlineData("fields.phi=1e-6*x", "initial={rho: exp(-phi), u: 0, T: 1}")]
    [InlineData("fields.phi=x + 1e8", "initial={rho: exp(-x), u: 0, T: 1}")]
    [InlineData("fields.phi=if(x < 0.5, 0, 1)", "initial={rho: exp(-phi), u: 0, T: 1}")]
    [InlineData("mesh.x=[0, 1e6]", "fields.phi=981*x", "initial={rho: 1.2e-3*exp(-phi/8e8), u: 0, T: 8e8}")]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), u: 0, p: rho + 1e-4*pulse}")]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), u: 0, p: rho + 0.5*pulse}")]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), u: 0.1*pulse, T: 1}")]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), u: 0, p: rho*(1 + 0.01*sin(20*x))}")]
    [InlineData(Plane, "fields.phi=x + y", "initial={rho: 1.21*exp(-1.21*phi), u: 0, p: rho/1.21 + 0.1*pulse}")]
    [InlineData(Box, "fields.phi=z", "initial={rho: exp(-phi), u: 0, p: rho + 0.1*pulse}")]
    public void An_isothermal_atmosphere_takes_its_block(params string[] settings) => Assert.Equal("isothermal", Block(settings));

    [Theory]
    [InlineData("initial={rho: 1, u: 0, p: 1}")]
    [InlineData("initial={rho: if(x < 0.5, 1, 0.125), u: 0, p: if(x < 0.5, 1, 0.1)}")]
    [InlineData("initial={rho: if(x < 0.5, 1, 0.125), u: 0, T: 1}")]
    [InlineData("fields.phi=sin(x)^2 + cos(x)^2", "initial={rho: exp(-x), u: 0, T: 1}")]
    [InlineData("fields.phi=1e-3*x", "initial={rho: exp(-x), u: 0, T: 1}")]
    [InlineData("fields.phi=x", "initial={rho: 1, u: 0, p: 1}")]
    [InlineData("fields.phi=x", "initial={rho: if(x < 0.5, 1, 0.125), u: 0, p: if(x < 0.5, 1, 0.1)}")]
    [InlineData("fields.phi=x", "initial={K: 1, m: 0, eps: 3.5}")]
    [InlineData("fields.phi=x", "initial={K: 1, m: 0.2, eps: 4}")]
    [InlineData("fields.phi=x", "initial={rho: exp(-phi), m: 0.3, T: 1}")]
    [InlineData(Box, "fields.phi=z", "initial={rho: (1 - z/3.5)^2.5, u: 0, p: rho^1.4 + 0.1*pulse}")]
    public void Other_gases_keep_the_first_block(params string[] settings) => Assert.Equal("adiabatic", Block(settings));

    /// <summary>With p = rho^n, log rho falls 1/n as fast as in an isothermal atmosphere. The two blocks have n = 1 and 1.4.</summary>
    [Theory]
    [InlineData("1.05", "isothermal")]
    [InlineData("1.3", "adiabatic")]
    public void A_polytrope_takes_the_nearer_exponent(string n, string block) =>
        Assert.Equal(block, Block($"define.k={n}", "fields.phi=x", "initial={rho: (1 - (k - 1)/k*x)^(1/(k - 1)), u: 0, p: rho^k}"));

    [Theory]
    [InlineData("moving_water", Hump, "initial={surface: 1, u: 0, theta: 3}")]
    [InlineData("moving_water", Hump, "initial={surface: 0.1, u: 0, theta: 3}")]
    [InlineData("moving_water", "fields.b=4000 + sin(9*x)/100", "initial={surface: 4000.02, u: 0, theta: 0.7}")]
    [InlineData("moving_water", Hump, "initial={surface: 1 + 0.1*pulse, u: 0, theta: 3}")]
    [InlineData("moving_water", Hump, "initial={energy: 40, q: 0.01, theta: 3}")]
    [InlineData("moving_water", Hump, "initial={h: 1, q: 1, theta: exp(-2*b)}")]
    [InlineData("moving_water", Hump, "initial={h: 0, q: 0, htheta: 0}")]
    [InlineData("constant_height", Hump, "initial={h: 1, u: 0, theta: exp(-2*b)}")]
    [InlineData("constant_height", Plane, "fields.b=x*y - 7", "initial={h: 2 + 0.01*pulse, u: 0, theta: exp(-x*y)}")]
    [InlineData("constant_height", Hump, "initial={h: if(x < 0.8, 1, 0), u: 0, theta: exp(-2*b)}")]
    [InlineData("isobaric", Contact)]
    [InlineData("isobaric", Contact, "fields.b=-3")]
    [InlineData("isobaric", Plane, "initial={h: 1 + pulse, u: 0, p: 5}")]
    [InlineData("isobaric", "initial={h: if(x < 0.5, 2, 1), u: 0, p: 1 + 1e-4*pulse}")]
    [InlineData("moving_water", Contact, Hump)]
    [InlineData("moving_water", Contact, "initial.u=0.5")]
    [InlineData("moving_water", Contact, "initial.theta=if(x < 0.5, 1, 5)")]
    [InlineData("moving_water", Contact, "initial.h=if(x < 0.5, 2, if(x < 0.9, 1, 0))")]
    [InlineData("moving_water", Contact, "initial.h=if(x < 0.5, 2, 1) + (0.7 < x < 0.7001)")]
    [InlineData("moving_water", "initial={h: 1, u: 0, theta: 1}")]
    [InlineData("moving_water", "initial={h: if(x < 0.5, 1.000001, 1), u: 0, theta: 1}")]
    [InlineData("moving_water", "initial={h: if(x < 0.5, 1, 2), q: sqrt(3*g), theta: 1}")]
    public void Ripa_takes_the_block_of_its_data_and_that_blocks_flux(string block, params string[] settings)
    {
        var source = Read(Gas, ["model=ripa", Pulse, .. settings]);

        Assert.Equal((block, block == "isobaric" ? "hllc" : "rusanov"), (source.Scheme.Equilibrium, source.Scheme.Flux));
        Assert.Equal(block, source.Json.GetProperty("scheme").GetProperty("equilibrium").GetString());
    }

    [Fact]
    public void What_the_case_names_stands()
    {
        var contact = Read(Gas, "model=ripa", Contact);

        Assert.Equal(contact.Scheme with { Flux = "hll" }, contact.With("scheme.flux=hll").Scheme);
        Assert.Equal(contact.Scheme with { Equilibrium = "none", Flux = "rusanov" }, contact.With("scheme.equilibrium=none").Scheme);
    }

    [Fact]
    public void The_initial_data_decide_and_not_the_steady_state() =>
        Assert.Equal("adiabatic", Block("fields.phi=x", "initial={K: 1, m: 0, eps: 3.5}", "steady={rho: exp(-x), u: 0, T: 1}"));

    [Fact]
    public void Data_may_be_faulty_where_the_scheme_never_looks() => Assert.Equal(
        "isothermal", Block("scheme.degree=0", "fields.phi=x", "initial={rho: if(0.2 < x < 0.3, -1, exp(-x)), u: 0, T: 1}"));

    [Fact]
    public void Every_mesh_gets_the_same_block()
    {
        var source = Read(Gas, "fields.phi=x", "initial={rho: exp(-x), u: 0, T: 1}", "scheme.degree=0");

        Assert.All([1, 2, 1_000_000_000], cells => Assert.Equal("isothermal", source.With($"mesh.cells={cells}").Scheme.Equilibrium));
    }

    [Fact]
    public void The_papers_contact_finds_its_block()
    {
        var source = CaseReader.Read(Checkout.PathOf("cases/paper/4.13-isobaric.json"), ["scheme={}"]);

        Assert.Equal("isobaric", source.Scheme.Equilibrium);
    }

    private string? Block(params string[] settings) => Read(Gas, [Pulse, .. settings]).Scheme.Equilibrium;
}
