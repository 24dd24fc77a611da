using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.Geometry;

[Trait("Vectors", "Any")]
public sealed class SolidTests : SolverRuns
{
    // The fields are rounded, so that they have the same bits however far the mesh reaches.
    private const string Place = "define={a: floor(x*2^20 + 0.5)/2^20, c: floor(y*2^20 + 0.5)/2^20}";

    [Theory]
    [InlineData(Gas, 0, 4, "periodic", "fields.phi=0.3*a + c^2", "initial={rho: 1, u: [0.3, -0.2], p: if(a + c < 0.7, 10, 1)}")]
    [InlineData(Gas, 9, 11, "outflow", "fields.phi=0.3*a + c^2", "initial={rho: 1, u: [0.3, -0.2], p: if(a + c < 0.7, 10, 1)}")]
    [InlineData(Water, 1, 0, "wall", "fields.b=0.3*a + 0.2*sin(9*c)", "initial={h: if(a < 0.3, 0.5, 0), q: 0}")]
    [InlineData(Water, 10, 19, "initial", "fields.b=0.3*a + 0.2*sin(9*c)", "initial={h: if(a < 0.3, 0.5, 0), q: 0}")]
    public void A_solid_is_a_wall_wherever_it_lies_in_a_pack(string text, int before, int after, string sides, params string[] settings)
    {
        double[] Run(params string[] mesh) => [.. Solve(Read(text, [Place, "time.end=0.4", .. settings, .. mesh])).Means
            .Where(cell => !double.IsNaN(cell[0])).SelectMany(cell => cell)];

        var walled = Run("mesh={x: [0,1], y: [0,1], cells: [16,8]}", "boundaries={all: wall}");
        var embedded = Run(
            $"mesh={{x: [-{before}/16, 1 + {after}/16], y: [-1/4, 1 + 3/8], cells: [{16 + before + after},13]}}",
            "mesh.solid=x < 0 or x > 1 or y < 0 or y > 1", $"boundaries={{all: {sides}}}");

        Assert.Equal(walled.Length, embedded.Length);
        Assert.InRange(walled.Zip(embedded, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-13);
    }

    // The solid cells near the centre would need a shorter step than any of the gas.
    [Fact]
    public void So_it_is_on_a_radius()
    {
        string[] gas = ["time.end=0.6", "initial={rho: 1, u: 0.3, p: 2 + sin(3*x)}", "boundaries={all: wall}"];
        double[] Run(string mesh) => [.. Solve(Read(Gas, [.. gas, $"mesh={{coordinates: spherical, {mesh}}}"])).Means
            .Where(cell => !double.IsNaN(cell[0])).SelectMany(cell => cell)];

        var (walled, embedded) = (Run("x: [1,2], cells: 8"), Run("x: [0,2.5], cells: 20, solid: x < 1 or x > 2"));

        Assert.Equal(walled.Length, embedded.Length);
        Assert.InRange(walled.Zip(embedded, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-12);
    }

    [Fact]
    public void Segments_of_one_kind_are_that_boundary()
    {
        double[] Run(string top) => Stored(Finished(Read(Gas, [.. Blast, "time.end=0.2", "mesh.cells=[11,6]", $"boundaries.top={top}"])));

        Assert.Equal(Run("outflow"), Run("[{where: x < 0.37, is: outflow}, outflow]"));
    }
}
