using System.Text.Json.Nodes;

namespace SpecializedDG.Tests.Toolchain;

public sealed class EmitAndBenchTests
{
    [Fact]
    public void Emit_prints_kernels_with_the_models_own_names()
    {
        var (status, source, _) = Sdg.Run("emit", "ripa", "--dimension", "1", "--degree", "1", "--vectors", "wide");

        Assert.Equal(0, status);
        Assert.Contains("class RipaKernels", source);
        Assert.Contains("htheta", source);
        Assert.Contains("Vector512", source);
    }

    [Theory]
    [InlineData("--dimension", "2")]
    [InlineData("--degree", "1")]
    [InlineData("--space", "modal")]
    [InlineData("--equilibrium", "none")]
    [InlineData("--flux", "hll")]
    [InlineData("--parameter", "g=1/2")]
    public void Each_option_of_emit_changes_the_kernels(string option, string value)
    {
        var (status, source, _) = Sdg.Run("emit", "shallow_water", option, value);

        Assert.Equal(0, status);
        Assert.NotEqual(Sdg.Run("emit", "shallow_water").Out, source);
    }

    [Theory]
    [InlineData("emit eulr", "Did you mean 'euler'?")]
    [InlineData("emit missing.law", "missing.law")]
    [InlineData("emit euler --degree 8", "from 0 to 7")]
    [InlineData("emit euler --space nodal", "collocated or modal")]
    [InlineData("emit euler --flux isobaric", "hllc")]
    [InlineData("emit euler --parameter gamma", "gamma=5/3")]
    [InlineData("emit euler --parameter gama=2", "Did you mean 'gamma'?")]
    [InlineData("emit nozzle --dimension 2", "dimensions 1")]
    [InlineData("bench --model burgers", "euler or ripa")]
    [InlineData("bench --limiter tvb", "auto or none")]
    [InlineData("bench --dimension 2,4", "from 1 to 3")]
    [InlineData("bench --space modal --dimension 3", "1D and 2D only")]
    [InlineData("bench --dimension 3 --cells 100000", "fewer cells")]
    [InlineData("bench --json no/such/folder.json", "a folder that exists")]
    public void Bad_input_gets_one_message(string line, string advice)
    {
        var (status, output, error) = Sdg.Run(line.Split(' '));

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(advice, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void Bench_reports_every_contender_as_json()
    {
        var (status, output, _) = Sdg.Run("bench", "--degree", "2", "--cells", "8", "--threads", "2", "--rounds", "3", "--json");

        Assert.Equal(0, status);
        var results = JsonNode.Parse(output)!["results"]!.AsArray();
        Assert.Equal(["none", "adiabatic"], results.Select(result => (string)result!["equilibrium"]!));
        var timings = results[1]!["timings"]!.AsArray();
        Assert.Equal(
            ["generated 1", "generated 2", "scalar 1", "tuned 1"],
            timings.Select(timing => $"{timing!["kernel"]} {timing["threads"]}"));
        var (generated, scalar) = ((double)timings[0]!["nsPerCellStage"]!, (double)timings[2]!["nsPerCellStage"]!);
        Assert.Equal(scalar / generated, (double)timings[2]!["ratio"]!);
        Assert.Equal(scalar / 9, (double)timings[2]!["nsPerNodeStage"]!);
    }

    [Theory]
    [InlineData("", false, "none")]
    [InlineData(" --flat", true, "none")]
    [InlineData(" --limiter auto", false, "auto")]
    public void Bench_records_the_field_and_the_limiter(string flags, bool flat, string limiter)
    {
        var (status, output, _) = Sdg.Run($"bench --dimension 1 --degree 2 --cells 64 --rounds 3{flags} --json".Split(' '));

        Assert.Equal(0, status);
        var report = JsonNode.Parse(output)!;
        Assert.Equal((flat, limiter), ((bool)report["flat"]!, (string)report["limiter"]!));
        Assert.All(report["results"]!.AsArray(), result => Assert.Equal(0, (double)result!["timings"]![0]!["limited"]!));
    }

    [Fact]
    public void Bench_says_when_the_mesh_is_so_coarse_that_the_limiter_acts()
    {
        var (status, output, _) = Sdg.Run("bench", "--dimension", "1", "--degree", "1", "--cells", "4", "--limiter", "auto");

        Assert.Equal(0, status);
        Assert.Matches(@"The limiter changed [\d.]+% of the cells of euler, collocated, ordinary, degree 1, 4 cells", output);
    }

    [Fact]
    public void Bench_prints_a_row_for_each_kernel()
    {
        var (status, output, _) = Sdg.Run("bench", "--model", "ripa", "--dimension", "1", "--degree", "1", "--cells", "8");

        Assert.Equal(0, status);
        Assert.Matches(@"\d+-bit vectors", output);
        Assert.Matches(@"ripa +collocated +moving_water +1 +1 +8\^1 +generated +1 +[\d.]+ +[\d.]+ +\d+% +1\.00", output);
        Assert.Matches(@"ripa +collocated +none +1 +1 +8\^1 +scalar", output);
    }
}
