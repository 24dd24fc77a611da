using SpecializedDG.Tests.Input;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Geometry;

public sealed class SideTests : CaseFolder
{
    private const string Square = "mesh={x: [0,1], y: [0,1], cells: 4}";

    [Theory]
    [InlineData("no segment covers the bottom side at x = 0.5", "[{where: x < 0.5, is: wall}]")]
    [InlineData("boundaries.bottom[0].where|depends on t", "[{where: x < t, is: outflow}, wall]")]
    [InlineData("boundaries.bottom[0].where|depends on h", "[{where: h > 1, is: outflow}, wall]")]
    [InlineData("boundaries.bottom[1]|periodic", "[{where: x < 1, is: outflow}, periodic]")]
    [InlineData("boundaries.bottom[0]|never apply", "[wall, {where: x < 1, is: outflow}]")]
    [InlineData("\"is\" is missing", "[{where: x < 1}, wall]")]
    [InlineData("boundaries.bottom[0].is.h|0 or more", "[{where: x < 0.5, is: {h: x - 0.3}}, wall]")]
    public void Faulty_segments_are_refused(string words, string side) =>
        Mentions(Refusal(Water, Square, $"boundaries.bottom={side}"), words.Split('|'));

    [Fact]
    public void Solid_cells_need_no_cover() => Assert.Equal(
        8, Read(Water, Square, "mesh.solid=x > 0.5", "boundaries.bottom=[{where: x < 0.5, is: wall}]").SolidCells);

    [Fact]
    public void The_values_of_a_segment_need_not_hold_beyond_it()
    {
        using var work = new Workspace(Water);

        work.Run("a", Square, "time.end=0.01", "boundaries.bottom=[{where: x < 0.4, is: {h: 1 + sqrt(0.4 - x)}}, wall]");

        Assert.True(work.Number("a", "totals.h.final") > 1);
    }

    [Fact]
    public void A_side_without_area_needs_no_boundary_and_ignores_one()
    {
        var ball = "mesh={coordinates: spherical, x: [0,1], y: [0,pi], cells: 4}";

        var bare = Read(Gas, ball, "boundaries={right: wall}");
        var given = Read(Gas, ball, "boundaries={right: wall, all: exact}");

        Assert.Equal(bare.Identity, given.Identity);
        Mentions(Refusal(Gas, ball, "boundaries={left: wall}"), "\"right\"");
        Mentions(Refusal(Gas, ball, "boundaries={right: wall, top: periodic, bottom: periodic}"), "cannot be periodic");
        Mentions(Refusal(Gas, "mesh.coordinates=polar", "mesh.x=[1,2]", "boundaries.all=periodic"), "cannot be periodic");
    }
}
