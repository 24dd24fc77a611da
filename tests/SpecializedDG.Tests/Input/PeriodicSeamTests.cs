namespace SpecializedDG.Tests.Input;

public sealed class PeriodicSeamTests : CaseFolder
{
    private const string Periodic = "boundaries.all=periodic";
    private const string Plane = "mesh={x: [0, 1], y: [0, 1], cells: 4}";

    [Theory]
    [InlineData("fields.phi: phi is not periodic along x: it is 0 on the left side and 1 on the right", "fields.phi=x")]
    [InlineData("phi is not periodic", "fields.phi=1e-20*x")]
    [InlineData("phi is not periodic", "fields.phi=1e9 + x")]
    [InlineData("phi is not periodic", "fields.phi=sin(2*pi*x) + 1e-4*x")]
    [InlineData("it is 1 on the left side and 0 on the right", "fields.phi=if(x < 0.5, 1, 0)")]
    [InlineData("it is 0 on the left side and 1 on the right", "fields.phi=mod(x, 1)")]
    [InlineData("phi is not periodic along y", Plane, "fields.phi=y*sin(2*pi*x)")]
    [InlineData("area is not periodic", "model=nozzle", "fields.area=1 + x")]
    public void A_field_that_differs_is_named(string message, params string[] settings) =>
        Mentions(Assert.Single(Read(Gas, [Periodic, .. settings]).Warnings), message);

    [Theory]
    [InlineData("fields.phi=1e12*sin(2*pi*x)")]
    [InlineData("fields.phi=sin(2*pi*x)", "mesh.cells=1", "scheme.degree=0")]
    [InlineData("fields.phi=sin(x)^2 + cos(x)^2", "mesh.x=[0, 3]")]
    [InlineData("fields.phi=if(0.2 < x < 0.6, 1, 0)")]
    [InlineData(Plane, "fields.phi=y", "boundaries={all: wall, left: periodic, right: periodic}")]
    [InlineData("model=shallow_water", "initial={h: 1, q: 0}", "fields.manning=x/10")]
    public void Others_draw_no_warning(params string[] settings) => Assert.Empty(Read(Gas, [Periodic, .. settings]).Warnings);

    [Fact]
    public void Check_shows_it_and_qualifies_its_verdict()
    {
        var result = Sdg.Run("check", Save("case.json", Gas), "--set", Periodic, "--set", "fields.phi=x");

        Assert.Equal(0, result.Status);
        Mentions(result.Error, "warning: ", "phi is not periodic");
        Mentions(result.Out, "the case is sound apart from 1 warning.");
    }
}
