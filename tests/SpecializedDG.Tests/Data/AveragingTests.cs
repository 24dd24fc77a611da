using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Data;

public sealed class AveragingTests : FieldData
{
    [Theory]
    [InlineData("scheme.degree=0")]
    [InlineData("scheme.degree=2")]
    [InlineData("scheme.degree=3")]
    [InlineData("mesh.stretch.x=s^2")]
    public void Rough_terrain_keeps_its_volume_and_its_range(string setting)
    {
        var random = new Random(2);
        var heights = Enumerable.Range(0, 80 * 40).Select(_ => random.Next(10) == 0 ? 9.0 : 0).ToArray();
        Grid("bed.asc", 80, 40, 0.5, (i, j) => heights[i + (80 * j)]);

        var source = Terrain("bed.asc", setting);

        var nodes = Nodes(source).Select(node => (node.Area, Bed: Bed(source, node.X, node.Y))).ToList();
        Assert.Equal(heights.Sum() / 4, nodes.Sum(node => node.Area * node.Bed), 1e-10);
        Assert.All(nodes, node => Assert.InRange(node.Bed, 0, 9));
    }

    [Fact]
    public void A_plane_stays_a_plane_at_nodes_and_faces()
    {
        static double Plane(double x, double y) => 7 + (0.3 * x) - (0.2 * y);
        Grid("bed.asc", 60, 40, 0.9, (i, j) => Plane(0.9 * (i + 0.5), 0.9 * (j + 0.5)));

        var source = Terrain("bed.asc", "mesh.x=[3,43]", "mesh.y=[5,25]");

        Assert.All(Nodes(source).SelectMany(node => new[] { (node.X, node.Y), (13, node.Y), (node.X, 25) }),
            at => Assert.Equal(Plane(at.Item1, at.Item2), Bed(source, at.Item1, at.Item2), 1e-13));
    }

    [Fact]
    public void The_gaps_that_make_cells_solid_do_not_reach_the_others()
    {
        Grid("bed.asc", 40, 20, 1, (i, j) => i is >= 10 and < 20 && j < 10 ? -9999 : 5);

        var source = Terrain("bed.asc", "fields.b.fill=solid");

        Assert.All(Nodes(source).Where(node => node is not { X: > 10 and < 20, Y: < 10 }).Select(node => (node.X, node.Y))
            .Concat([(10, 5), (20, 5), (15, 10)]), at => Assert.Equal(5, Bed(source, at.Item1, at.Item2)));
    }

    [Theory]
    [InlineData("levee", true)]
    [InlineData("slanting levee", true)]
    [InlineData("wide levee", false)]
    [InlineData("mast", false)]
    [InlineData("hill", false)]
    [InlineData("noise", false)]
    public void Only_a_narrow_crest_gets_a_warning(string shape, bool warns)
    {
        var random = new Random(3);
        Grid("bed.asc", 80, 40, 0.5, (i, j) => 100 + (0.01 * i) + shape switch
        {
            "levee" => (i == 33 ? 2 : 0) + (0.1 * random.NextDouble()),
            "slanting levee" => i == 20 + j ? 2 : 0,
            "wide levee" => i is >= 25 and < 40 ? 2 : 0,
            "mast" => (i, j) == (33, 17) ? 30 : 0,
            "hill" => 5 * Math.Exp(-Math.Pow((i - 33) / 10.0, 2)),
            _ => random.NextDouble(),
        });

        var warnings = Terrain("bed.asc").Warnings;

        Assert.Equal(warns ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Mentions(warning, "bed.asc", "crest", shape == "levee" ? "x = 16.75" : "x = "));
    }

    [Fact]
    public void A_lake_that_an_earlier_release_began_on_sampled_terrain_stays_at_rest()
    {
        using var work = Workspace.FromFixture("Format2Sampled");

        work.Run(".", "--resume", "time.end=2");
        work.Run(".", "--resume", "time.end=3");

        Assert.All(work.Column("final.csv", "q_x"), discharge => Assert.Equal(0, discharge, 1e-13));
    }

    private static IEnumerable<(double X, double Y, double Area)> Nodes(Case source)
    {
        var rule = new GaussRule(source.Scheme.Degree + 1);
        IEnumerable<(double At, double Width)> Along(Axis axis) =>
            from cell in Enumerable.Range(0, axis.Cells)
            from node in rule.Nodes.Zip(rule.Weights)
            select (axis.Coordinate(cell, node.First), axis.Width(cell) * node.Second);
        var axes = source.Problem.Mesh.Axes;
        return from x in Along(axes[0]) from y in Along(axes[1]) select (x.At, y.At, x.Width * y.Width);
    }
}
