using System.Globalization;

namespace SpecializedDG.Tests.Runs;

public class SignalTests
{
    private static readonly string[] Endless = ["time.end=2e4", "output.every=1", "output.gauges.every=0.5", "output.checkpointEvery=0.05"];

    [FactNeeding("sh")]
    public void Sigterm_leaves_a_checkpoint_that_continues_to_the_same_bits() => AssertStops("TERM");

    // Tests that run under nohup would hand the program an ignored signal.
    [FactNeeding("perl")]
    public void So_does_a_closed_terminal() => AssertStops("HUP", "perl", "-e", "$SIG{HUP} = 'DEFAULT'; exec @ARGV");

    [FactNeeding("sh")]
    public void A_log_that_cannot_be_written_does_not_end_the_run()
    {
        using var work = new Workspace(SmallCases.DensityWave);

        var result = ExternalProgram.Run(["sh", "-c", "exec \"$@\" 2</dev/null", "sh", .. ExternalProgram.Sdg, .. work.Arguments("a")]);

        Assert.Equal(0, result.Status);
        Assert.Equal(0.1, work.Number("a", "time"));
    }

    [FactNeeding("sh")]
    [Trait("Category", "Slow")]
    public void After_kills_at_random_moments_the_last_checkpoint_loads()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        var random = new Random(6);
        for (var round = 0; round < 6; round++)
        {
            var before = File.GetLastWriteTimeUtc(work.PathOf("a/checkpoint.sdg"));
            using var program = new ExternalProgram([.. ExternalProgram.Sdg, .. work.Arguments("a", [.. Endless, "--resume", "--force"])]);
            program.WaitUntil(() => File.GetLastWriteTimeUtc(work.PathOf("a/checkpoint.sdg")) > before);
            Thread.Sleep(random.Next(60));
            Assert.Equal(round > 0, program.Signal("KILL").Error.Contains("Resuming", StringComparison.Ordinal));
        }

        AssertContinues(work);
    }

    [FactNeeding("sh")]
    public void A_write_that_fails_halfway_keeps_the_last_checkpoint()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("straight", "mesh.cells=[400]", "output.every=0.01", "time.end=0.02");
        work.Run("a", "mesh.cells=[400]", "output.every=0.01", "time.end=0.01");

        // Files may have 8 kB, as if the disk were full after that. The runtime's double mapping of code would count as a file.
        const string Limited = "ulimit -f 16; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        var result = ExternalProgram.Run(["sh", "-c", Limited, "sh", .. ExternalProgram.Sdg,
            .. work.Arguments("a", "mesh.cells=[400]", "output.every=0.01", "time.end=0.015", "--resume")]);

        Assert.Equal(2, result.Status);
        Assert.Contains("checkpoint.sdg: cannot be written", result.Error, StringComparison.Ordinal);
        Assert.Equal("failed", work.Summary("a").GetProperty("status").GetString());
        work.Run("a", "mesh.cells=[400]", "output.every=0.01", "time.end=0.02", "--resume");
        work.AssertSameResults("straight", "a");
    }

    private static void AssertStops(string signal, params string[] launcher)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        using var program = new ExternalProgram([.. launcher, .. ExternalProgram.Sdg, .. work.Arguments("a", Endless[..^1])]);
        program.WaitUntil(() => File.Exists(work.PathOf("a/frames.csv")));

        var result = program.Signal(signal);

        Assert.Equal(130, result.Status);
        Assert.Contains("--resume", result.Error, StringComparison.Ordinal);
        Assert.Equal("interrupted", work.Summary("a").GetProperty("status").GetString());
        AssertContinues(work);
    }

    private static void AssertContinues(Workspace work)
    {
        var end = (work.Column("a/frames.csv", "t")[^1] + 2).ToString(CultureInfo.InvariantCulture);
        string[] settings = [.. Endless[1..^1], $"time.end={end}"];
        work.Run("straight", settings);
        work.Run("a", [.. settings, "--resume"]);
        work.AssertSameResults("straight", "a");
    }
}
