namespace SpecializedDG.Tests.Solving;

public sealed class ExtrusionTests : SolverRuns
{
    [Theory]
    [InlineData("x", "y", "z")]
    [InlineData("x", "z", "y")]
    [InlineData("y", "z", "x")]
    [Trait("Category", "Slow")]
    public void A_blast_extruded_along_any_axis_is_the_blast_in_two_dimensions(string first, string second, string extruded)
    {
        string[] Blast(string a, string b) =>
            [$"fields.phi=0.3*{b} + 0.1*sin(3*{a})",
                $"initial={{rho: 1, u: 0*ex, p: if(({a} - 0.41)^2 + ({b} - 0.52)^2 < 0.05, 5, 1)}}", "time.end=0.05", "scheme.cfl=0.05"];
        var cells = "xyz".Select(axis => $"{axis}" == first ? 9 : $"{axis}" == second ? 7 : 2).ToArray();
        var (flat, solid) = (
            Solve(Read(Gas, ["mesh={x: [0,1], y: [0,1], cells: [9,7]}", .. Blast("x", "y")])),
            Solve(Read(Gas, [$"mesh={{{first}: [0,1], {second}: [0,1], {extruded}: [0,2], cells: [{string.Join(',', cells)}]}}",
                .. Blast(first, second)])));
        var block = new Block(default, new Index3(cells[0], cells[1], cells[2]));
        var (a, b) = ("xyz".IndexOf(first, StringComparison.Ordinal), "xyz".IndexOf(second, StringComparison.Ordinal));

        Assert.NotEqual(0, flat.Progress.LimitedCells);
        Assert.All(Enumerable.Range(0, block.CellCount), cell =>
        {
            var (expected, actual) = (flat.Means[block.MeshIndex(cell)[a] + (9 * block.MeshIndex(cell)[b])], solid.Means[cell]);
            double[] momenta = [actual[1 + a] - expected[1], actual[1 + b] - expected[2], actual[4 - a - b]];
            Assert.InRange(momenta.Append(actual[0] - expected[0]).Append(actual[4] - expected[3]).Max(Math.Abs), 0, 1e-12);
        });
    }
}
