using SpecializedDG.Tests.Input;

namespace SpecializedDG.Tests.Geometry;

public sealed class MeshKeyTests : CaseFolder
{
    private const string Square = "mesh={x: [0,1], y: [0,1], cells: 4}";
    private const string Gaps = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n1 -9999 3 3\n1 1 3 3\n";

    [Theory]
    [InlineData("mesh.stretch.x|must rise with s", "mesh.stretch.x=s + sin(2*pi*s)")]
    [InlineData("mesh.stretch.x|from 0 to 1|2 at s = 1", "mesh.stretch.x=2*s")]
    [InlineData("mesh.stretch.x|not finite|s = 0", "mesh.stretch.x=1 + log(s)")]
    [InlineData("mesh.stretch.x|depends on x", "mesh.stretch.x=x^2")]
    [InlineData("mesh.stretch.x|too narrow", "mesh.stretch.x=s^40")]
    [InlineData("mesh.stretch.y|unknown key", "mesh.stretch.y=s")]
    [InlineData("mesh.x|radius cannot be negative", "mesh.coordinates=spherical", "mesh.x=[-1,1]")]
    [InlineData("mesh.y|latitude", Square, "mesh.coordinates=geographic", "mesh.y=[0,91]")]
    [InlineData("mesh.coordinates|2D", "mesh.coordinates=geographic")]
    [InlineData("mesh.radius|geographic", "mesh.radius=2")]
    [InlineData("mesh.components|from 2 to 3", Square, "mesh.components=1")]
    [InlineData("mesh.solid|all cells are solid", "mesh.solid=x > 0")]
    [InlineData("mesh.solid|depends on t", "mesh.solid=x > t")]
    [InlineData("mesh.solid|depends on h", "mesh.solid=h > 1")]
    [InlineData("mesh.cells|memory", Square, "mesh.cells=1e7", "mesh.solid=x < 0.5")]
    [InlineData("mesh.cells|memory", Square, "mesh.cells=[2e9,1e5]", "mesh.stretch.x=s")]
    [InlineData("scheme.space|modal|solid cells", "scheme.space=modal", "mesh.solid=x < 0.3")]
    [InlineData("scheme.space|modal|polar", "scheme.space=modal", "mesh.coordinates=polar")]
    [InlineData("scheme.limiter|stretched", "scheme.limiter=tvb", "mesh.stretch.x=s^2")]
    [InlineData("scheme.limiter|segments", "scheme.limiter=tvb", "boundaries.left=[{where: x < 1, is: wall}]")]
    [InlineData("output.gauges.points.a|solid cell", "mesh.solid=x < 0.3", "output.gauges.points.a=0.2")]
    public void A_faulty_mesh_is_refused(string words, params string[] settings) => Mentions(Refusal(Water, settings), words.Split('|'));

    [Fact]
    public void A_stretch_places_the_faces()
    {
        var axis = Read(Water, "mesh.x=[1,16]", "define.r=16", "mesh.stretch.x=(r^s - 1) / (r - 1)").Problem.Mesh.Axes[0];

        Close([1, 2, 4, 8], [.. Enumerable.Range(0, 4).Select(cell => axis.Coordinate(cell, -1))]);
    }

    [Fact]
    public void The_model_lies_on_the_sphere_of_the_mesh()
    {
        var source = Read(Water, Square, "mesh.coordinates=geographic", "define.R=3", "mesh.radius=2*R");

        Assert.Equal((6, source.Kernels.Geometry), (source.Problem.Mesh.Radius, source.Law.Geometry));
    }

    [Fact]
    public void A_solid_may_use_fields_and_definitions()
    {
        var source = Read(Water, "mesh={x: [0,1], y: [0,1], z: [0,1], cells: [20,10,8]}", "fields.b=x", "define.top=z > 0.5",
            "mesh.solid=b < 0.25 and y > 0.7 and top");

        var mesh = source.Problem.Mesh;
        Assert.Equal(5 * 3 * 4, source.SolidCells);
        Assert.Equal((true, false, false), (mesh.IsSolid(new(4, 7, 4)), mesh.IsSolid(new(5, 7, 4)), mesh.IsSolid(new(4, 7, 3))));
        Assert.Null(Read(Water, "mesh.solid=x > 2").Problem.Mesh.Solid);
    }

    [Theory]
    [InlineData(4, 2, 1)]
    [InlineData(12, 6, 9)]
    [InlineData(3, 3, 4)]
    public void Cells_that_touch_nodata_are_solid_and_the_field_is_constant_towards_it(int columns, int rows, int solid)
    {
        Save("bed.asc", Gaps);

        var source = Read(Water, $"mesh={{x: [0,4], y: [0,2], cells: [{columns},{rows}]}}", "fields.b={file: bed.asc, fill: solid}");

        Assert.Equal(solid, source.SolidCells);
        Assert.True(source.Problem.Mesh.IsSolid(new(columns / 3, rows - 1, 0)));
        Assert.Equal([1, 3], [At(source.Problem.Fields!, 2, 0.99, 1.7)[0], At(source.Problem.Fields!, 2, 2.01, 1.7)[0]]);
    }

    [Fact]
    public void Only_a_field_makes_nodata_solid()
    {
        Save("h.asc", Gaps);

        Mentions(Refusal(Water, Square, "initial.surface={file: h.asc, fill: solid}"), "initial.surface.fill", "field");
    }

    [Fact]
    public void A_mask_from_a_file_ends_halfway_between_its_samples_and_belongs_to_the_identity()
    {
        Save("houses.csv", "x,house\n0.125,0\n0.375,1\n0.625,0\n0.875,0\n");
        var before = Read(Water, "mesh.cells=12", "mesh.solid={file: houses.csv}");
        Save("houses.csv", "x,house\n0.125,0\n0.375,0\n0.625,1\n0.875,0\n");
        var after = Read(Water, "mesh.cells=12", "mesh.solid={file: houses.csv}");

        Assert.Equal([3, 4, 5], Enumerable.Range(0, 12).Where(cell => before.Problem.Mesh.IsSolid(new(cell, 0, 0))));
        Assert.NotEqual(before.Identity["mesh.solid"], after.Identity["mesh.solid"]);
    }

    [Fact]
    public void Formulas_are_not_judged_in_a_solid()
    {
        string[] settings = ["fields.b=sqrt(x - 0.5)", "initial.surface=2 + log(x - 0.4)", "boundaries.all=periodic"];

        Mentions(Refusal(Water, settings), "not finite");
        Assert.Empty(Read(Water, [.. settings, "mesh.solid=x < 0.5"]).Warnings);
    }

    [Fact]
    public void A_block_with_the_slope_limiter_is_passed_over_or_refused()
    {
        string[] contact = ["model=ripa", "initial={h: 1 + x, u: 0, theta: 1 / h^2}"];
        var block = Read(Water, contact).Scheme.Equilibrium;
        string[] stretched = [.. contact, "mesh.stretch.x=s^2"];

        Assert.Equal("isobaric", block);
        Assert.NotEqual(block, Read(Water, stretched).Scheme.Equilibrium);
        Assert.Equal(block, Read(Water, [.. stretched, "scheme.limiter=none"]).Scheme.Equilibrium);
        Mentions(Refusal(Water, [.. stretched, $"scheme.equilibrium={block}"]), "scheme.equilibrium", "scheme.limiter");
    }

    [Fact]
    public void A_bare_derivative_gets_a_warning_on_a_curved_mesh()
    {
        Save("drift.law", "model drift\nstate c\ndt(c) + dx(c) = 0\nwaves dot(ex, n)\n");
        string[] settings = ["model=drift.law", "initial={c: 1}", "boundaries.all=outflow"];

        Assert.Empty(Read(Water, [.. settings, "mesh.stretch.x=s^2"]).Warnings);
        Mentions(Assert.Single(Read(Water, [.. settings, "mesh.coordinates=spherical"]).Warnings), "dx", "divergence");
    }

    [Fact]
    public void The_momentum_of_initial_data_is_that_of_the_state()
    {
        var source = Read(Gas, "mesh={coordinates: spherical, x: [1,3], y: [1,2], cells: 2, components: 3}",
            "initial={rho: 2, m: [3, 5, 7], p: dot(m, m)}");

        Close([2, 3, 5, 7, (83 / 0.4) + (83 / 4.0)], InitialAt(source, 2, 1.5));
    }

    [Theory]
    [InlineData("--coordinates", "geographic", "--dimension", "3")]
    [InlineData("--components", "1", "--dimension", "2")]
    public void Emit_refuses_a_mesh_that_cannot_be(params string[] options) =>
        Assert.Equal(2, Sdg.Run(["emit", "burgers", .. options]).Status);

    [Fact]
    public void Emit_prints_other_code_for_each_kind_of_mesh()
    {
        string[][] kinds = [[], ["--coordinates", "stretched"], ["--coordinates", "spherical"], ["--components", "3"]];

        var results = Array.ConvertAll(kinds, options => Sdg.Run(["emit", "acoustics", "--degree", "0", .. options]));

        Assert.All(results, result => Assert.True(result.Status == 0, result.Error));
        Assert.Distinct(results.Select(result => result.Out));
    }
}
