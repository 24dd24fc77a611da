using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;

namespace SpecializedDG.Tests.Runs;

public class ResultFolderTests
{
    [Fact]
    public void An_unfinished_run_is_replaced_only_by_force()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.RunUntilStep("a", 3);
        var checkpoint = File.ReadAllBytes(work.PathOf("a/checkpoint.sdg"));

        var refusal = work.Try("a");

        Assert.Equal(2, refusal.Status);
        Assert.Matches("unfinished run.*--resume.*--force", refusal.Error);
        Assert.Equal(checkpoint, File.ReadAllBytes(work.PathOf("a/checkpoint.sdg")));
        work.Run("a", "--force");
    }

    [Fact]
    public void A_new_run_clears_the_old_results_and_nothing_else()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.Run("a", """output.formats=["csv", "vtk"]""");
        string[] foreign = ["frames/frame-0100.vtu", "maps.csv", "notes.txt"];
        Array.ForEach(foreign, name => File.WriteAllText(work.PathOf($"a/{name}"), "mine"));
        File.AppendAllText(work.PathOf("a/.sdg-files"), $"../case.json\n{work.CaseFile}\n");

        work.Run("a", """output={"formats": []}""", "--force");

        Assert.Equal([.. foreign, "summary.json"], work.Files("a"));
        Assert.True(File.Exists(work.CaseFile));
    }

    [Theory]
    [InlineData("final.csv")]
    [InlineData("summary.json")]
    [InlineData("checkpoint.sdg")]
    [InlineData("frames/frame-0002.csv")]
    [InlineData("nodes")]
    [InlineData("nodes/initial.bin")]
    [InlineData("nodes/frame-0002.bin")]
    public void A_foreign_file_in_the_way_stops_the_run_before_it_begins(string name)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        Directory.CreateDirectory(Path.GetDirectoryName(work.PathOf($"a/{name}"))!);
        File.WriteAllText(work.PathOf($"a/{name}"), "mine");

        var result = work.Try("a", "--force");

        Assert.Equal(2, result.Status);
        Assert.Contains($"{name}: sdg did not write this", result.Error, StringComparison.Ordinal);
        Assert.Equal([name], work.Files("a"));
        Assert.Equal("mine", work.Text($"a/{name}"));
    }

    [Theory]
    [InlineData("initial.rho=-1", "rho")]
    [InlineData("mesh.cells=[2000000000]", "GiB")]
    public void Bad_input_leaves_earlier_results_alone(string setting, string message)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.Run("untouched");
        work.Run("a");

        var result = work.Try("a", setting);

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        work.AssertSameResults("untouched", "a");
    }

    [Theory]
    [InlineData("case.json")]
    [InlineData("case.json/below")]
    public void A_file_cannot_be_the_folder(string folder)
    {
        using var work = new Workspace(SmallCases.DensityWave);

        var result = work.Try(folder);

        Assert.Equal(2, result.Status);
        Assert.Contains("case.json is a file", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_runs_cannot_share_a_folder()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        CommandResult? second = null;

        CaseRunner.Run(CaseReader.Read(work.CaseFile),
            new() { Folder = work.PathOf("a"), Solver = new() { Threads = 1 }, Stepped = _ => second ??= work.Try("a", "--force") });

        Assert.Equal(2, second?.Status);
        Assert.Contains("another run is writing", second?.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_does_not_replace_its_own_data()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a");

        var result = work.Try("a", """fields.phi={"file": "a/final.csv", "column": "rho"}""");

        Assert.Equal(2, result.Status);
        Assert.Contains("a result that this run would replace", result.Error, StringComparison.Ordinal);
    }
}
