namespace SpecializedDG.Tests.Runs;

public class ResumeTests
{
    [Theory]
    [InlineData(SmallCases.ShockTube, "scheme.space=collocated")]
    [InlineData(SmallCases.ShockTube, "scheme.space=modal")]
    [InlineData(SmallCases.Flood, "scheme.space=collocated")]
    public void A_run_stopped_twice_gives_the_same_bits(string text, string space)
    {
        using var work = new Workspace(text);
        work.Run("straight", space);
        var steps = (long)work.Number("straight", "steps");

        work.RunUntilStep("broken", steps / 4, resume: false, space);
        Assert.Equal("interrupted", work.Summary("broken").GetProperty("status").GetString());
        work.RunUntilStep("broken", steps * 3 / 4, resume: true, space);
        work.Run("broken", space, "--resume");

        work.AssertSameResults("straight", "broken");
    }

    [Theory]
    [InlineData("0.1", "0.3", "0.6")]
    [InlineData("pi/70", "3*pi/70", "pi/10")]
    public void A_run_extended_from_an_output_time_gives_the_same_bits(string every, string firstEnd, string end)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.Run("straight", $"output.every={every}", $"time.end={end}");

        work.Run("extended", $"output.every={every}", $"time.end={firstEnd}");
        work.Run("extended", $"output.every={every}", $"time.end={end}", "--resume");
        work.Run("extended", $"output.every={every}", $"time.end={end}", "--resume");

        work.AssertSameResults("straight", "extended");
    }

    [Fact]
    public void Extending_from_other_times_neither_repeats_nor_loses_a_row()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        const string Output = """output={"every": 0.5, "gauges": {"every": 0.25, "points": {"a": [1]}}}""";
        work.Run("a", Output, "time.end=0.4");
        work.Run("a", Output, "time.end=0.75", "--resume");
        work.Run("a", Output, "time.end=1", "--resume");

        Assert.Equal([0, 0.25, 0.5, 0.75, 1], work.Column("a/gauges.csv", "t"));
        Assert.Equal([0, 0.5, 1], work.Column("a/frames.csv", "t"));
    }

    [Fact]
    public void What_was_written_after_the_checkpoint_is_written_again_once()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.Run("straight");
        work.RunUntilStep("early", 5);
        work.Run("killed");

        File.Copy(work.PathOf("early/checkpoint.sdg"), work.PathOf("killed/checkpoint.sdg"), overwrite: true);
        work.Run("killed", "--resume");

        work.AssertSameResults("straight", "killed");
    }

    [Theory]
    [InlineData("mesh.cells=[24]", "mesh.cells was")]
    [InlineData("scheme.degree=1", "scheme.degree was 2 and is now 1")]
    [InlineData("parameters.gamma=1.5", "parameters.gamma was 1.4 and is now 1.5")]
    [InlineData("fields.phi=x", "fields.phi was x/4 and is now x")]
    [InlineData("boundaries.all=outflow", "outflow")]
    [InlineData("steady=initial", "steady was not set and is now initial")]
    [InlineData("scheme.equilibrium=isothermal", "scheme.equilibrium was adiabatic and is now isothermal")]
    [InlineData("time.end=0.2", "time.end: 0.2 lies before t = 0.3")]
    [InlineData("output.variables=[\"p\"]", "gauges.csv: has the columns")]
    public void Another_case_is_refused_with_the_difference(string setting, string message)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        work.Run("untouched");
        work.Run("a");

        var result = work.Try("a", setting, "--resume");

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        work.AssertSameResults("untouched", "a");
    }

    [Fact]
    public void Every_damaged_checkpoint_is_refused()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a");
        var whole = File.ReadAllBytes(work.PathOf("a/checkpoint.sdg"));
        byte[] Flipped(int place) => [.. whole.Select((value, index) => index == place ? (byte)(value ^ 0x40) : value)];

        byte[][] damages =
        [
            [], whole[..18], whole[..^1], [.. whole, 0],
            Flipped(0), Flipped(8), Flipped(15), Flipped(40), Flipped(whole.Length - 99), Flipped(whole.Length - 1),
        ];
        foreach (var damaged in damages)
        {
            File.WriteAllBytes(work.PathOf("a/checkpoint.sdg"), damaged);
            var result = work.Try("a", "--resume");
            Assert.Equal(2, result.Status);
            Assert.Matches($"checkpoint.sdg: (the checkpoint is damaged|has checkpoint format {whole[8] ^ 0x40})", result.Error);
        }

        work.Run("a", "--force");
    }

    [Fact]
    public void A_checkpoint_of_format_1_still_resumes()
    {
        // The checkpoint beside this case was saved at t = 0.1, and must never be made again.
        using var work = Workspace.FromFixture("Format1");

        Assert.Contains("Resuming from t = 0.1,", work.Run(".", "--resume", "time.end=0.2").Error, StringComparison.Ordinal);

        Assert.All(["errors.w.linf", "errors.v.linf"], key => Assert.Equal(0, work.Number(".", key), 1e-13));
        Assert.Equal(0.2, work.Number(".", "time"));
    }

    [Fact]
    public void A_modal_checkpoint_of_format_1_still_resumes_with_a_shipped_model_and_data_files()
    {
        // Saved at t = 0.1, and never to be made again. Only the time steps leave an error; a misread slope would leave a far larger one.
        using var work = Workspace.FromFixture("Format1Modal");

        Assert.Contains("Resuming from t = 0.1,", work.Run(".", "--resume", "time.end=0.11").Error, StringComparison.Ordinal);

        Assert.All(["errors.h.linf", "errors.q_x.linf", "errors.q_y.linf"], key => Assert.Equal(0, work.Number(".", key), 1e-7));
    }

    [Fact]
    public void A_checkpoint_from_when_cases_took_the_first_block_resumes_with_it()
    {
        // An isothermal atmosphere, saved at t = 0.1 with the adiabatic block, and never to be made again.
        using var work = Workspace.FromFixture("Format1FirstBlock");
        Assert.Contains("equilibrium isothermal", work.Run("new").Out, StringComparison.Ordinal);

        var result = work.Run(".", "--resume", "time.end=0.2");

        Assert.Contains("Resuming from t = 0.1,", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", result.Error, StringComparison.Ordinal);
        Assert.Contains("equilibrium adiabatic", result.Out, StringComparison.Ordinal);
        Assert.Equal("adiabatic", work.Summary(".").GetProperty("case").GetProperty("scheme").GetProperty("equilibrium").GetString());
    }

    [Fact]
    public void A_contact_under_a_block_for_flat_fields_resumes_from_format_1()
    {
        // Saved at t = 0.1, and never to be made again.
        using var work = Workspace.FromFixture("Format1Contact");

        Assert.Contains("Resuming from t = 0.1,", work.Run(".", "--resume", "time.end=0.2").Error, StringComparison.Ordinal);

        Assert.All(["errors.h.linf", "errors.p.linf"], key => Assert.Equal(0, work.Number(".", key), 1e-13));
    }

    [Theory]
    [InlineData("Format1Shore")]
    [InlineData("Format2")]
    public void A_dam_break_with_its_maps_resumes_from_every_format(string fixture)
    {
        // Each was saved at t = 1, and must never be made again. The exact solution is Ritter's.
        using var work = Workspace.FromFixture(fixture);
        work.Run("straight", "time.end=2");

        Assert.Contains("Resuming from t = 1,", work.Run(".", "--resume", "time.end=2").Error, StringComparison.Ordinal);

        Assert.Equal(10, work.Number(".", "totals.h.final"), 1e-12);
        Assert.InRange(work.Number(".", "errors.h.l1"), 0, 2 * work.Number("straight", "errors.h.l1"));
        Assert.All(work.Column("maps.csv", "max_depth").Take(20), depth => Assert.Equal(1, depth, 0.01));
    }

    [Fact]
    public void The_maps_of_pixels_resume_from_format_3()
    {
        // It was saved at t = 2, and must never be made again. By then the water behind the dam, in the first pixel, had long fallen.
        using var work = Workspace.FromFixture("Format3Maps");

        work.Run(".", "--resume", "time.end=2.5");

        const int FirstPixel = 8;
        Assert.Equal(1, BitConverter.ToSingle(File.ReadAllBytes(work.PathOf("max_depth.tif")), FirstPixel), 0.01);
        Assert.Equal(1, work.Number(".", "totals.h.final"), 1e-12);
    }

    [Fact]
    public void A_resumed_run_keeps_the_block_of_its_checkpoint_and_that_blocks_flux()
    {
        // The data are nearest to the isobaric block, which prefers a flux of its own.
        using var work = new Workspace(SmallCases.ShockTube);
        string[] contact = ["model=ripa", "fields=null", "initial={h: if(x < 0.5, 2, 1), u: 0, p: 1}"];
        work.Run("straight", [.. contact, "scheme.equilibrium=moving_water"]);

        work.Run("resumed", [.. contact, "scheme.equilibrium=moving_water", "time.end=0.1"]);
        work.Run("resumed", [.. contact, "--resume", "time.end=0.2"]);
        work.Run("resumed", [.. contact, "--resume"]);

        work.AssertSameResults("straight", "resumed");
    }

    [Fact]
    public void Resuming_needs_a_checkpoint_unless_forced()
    {
        using var work = new Workspace(SmallCases.DensityWave);

        Assert.Contains("no checkpoint to resume", work.Try("a", "--resume").Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(work.PathOf("a")));
        work.Run("a", "--resume", "--force");
        Assert.Contains("Resuming from t = 0.1", work.Run("a", "--resume", "--force", "time.end=0.2").Error, StringComparison.Ordinal);
    }
}
