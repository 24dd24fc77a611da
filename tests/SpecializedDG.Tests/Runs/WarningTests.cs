namespace SpecializedDG.Tests.Runs;

public class WarningTests
{
    private const string LateFrame = "output={times: [99]}";

    [Fact]
    public void A_run_without_warnings_has_an_empty_list()
    {
        using var work = new Workspace(SmallCases.DensityWave);

        Assert.Empty(work.Run("a", "--quiet").Error);
        Assert.Empty(Listed(work));
    }

    [Fact]
    public void Early_and_late_warnings_are_printed_and_listed_alike()
    {
        using var work = new Workspace(SmallCases.ShockTube);

        var printed = work.Run("a", "--quiet", LateFrame, "scheme.cfl=5").Error.Trim().Split(Environment.NewLine);

        Assert.Equal(printed, Listed(work).Select(warning => $"warning: {warning}"));
        Assert.Collection(
            printed,
            warning => Assert.Contains("output.times", warning, StringComparison.Ordinal),
            warning => Assert.Contains("scheme.cfl", warning, StringComparison.Ordinal),
            warning => Assert.Contains("was repeated", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void An_interrupted_run_lists_them_although_nobody_listens()
    {
        using var work = new Workspace(SmallCases.ShockTube);

        work.RunUntilStep("a", 2, resume: false, LateFrame);

        Assert.Contains("output.times", Assert.Single(Listed(work)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_run_lists_them()
    {
        using var work = new Workspace(SmallCases.ShockTube);

        // The boundary has no value at t = 0.025 alone, where a step ends for a frame.
        work.Try("a", "output={times: [0.025, 99]}", "boundaries.right={u: sqrt(abs(t - 0.025) - 1e-6) / 100}");

        Assert.Equal("failed", work.Summary("a").GetProperty("status").GetString());
        Assert.Contains("output.times", Assert.Single(Listed(work)), StringComparison.Ordinal);
    }

    private static IEnumerable<string?> Listed(Workspace work) =>
        work.Summary("a").GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString());
}
