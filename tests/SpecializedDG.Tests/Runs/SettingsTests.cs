using SpecializedDG.Cli;

namespace SpecializedDG.Tests.Runs;

public sealed class SettingsTests : IDisposable
{
    private readonly Workspace work = new(SmallCases.DensityWave);

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_environment_overrides_the_file()
    {
        var settings = Read("""{ "threads": 3, "out": "a", "cache": "b" }""", "SDG_THREADS=5", "SDG_CACHE=c", "SDG_OUT=", "SDG_OTHER=x");

        Assert.Equal((5, work.PathOf("a"), "c"), (settings.Threads, settings.Out, settings.Cache));
    }

    [Fact]
    public void The_environment_counts_without_a_file()
    {
        var settings = Read(null, "SDG_THREADS=5", "SDG_DEBUG=off");

        Assert.Equal((5, "out", null), (settings.Threads, settings.Out, settings.Cache));
    }

    [Fact]
    public void A_case_of_that_name_is_not_read_as_settings()
    {
        var settings = Read(SmallCases.DensityWave, "SDG_THREADS=5");

        Assert.Equal((null, 5), (settings.Fault, settings.Threads));
    }

    [Fact]
    public void A_file_may_have_a_mark_comments_and_CRLF() =>
        Assert.Equal(3, Read("\uFEFF// mine\r\n{\r\n  \"threads\": 3, /* few */\r\n  \"out\": null,\r\n}\r\n").Threads);

    [Theory]
    [InlineData("none", false)]
    [InlineData("libmpi.so.12", false)]
    [InlineData("lib/libmpi.so.12", true)]
    public void Only_a_library_with_a_folder_is_relative_to_the_file(string library, bool isPath) =>
        Assert.Equal(isPath ? work.PathOf(library) : library, Read($$"""{ "mpiLibrary": "{{library}}" }""").MpiLibrary);

    [Fact]
    public void Results_go_under_the_chosen_folder_unless_the_flag_names_one()
    {
        var settings = Read("""{ "out": "results" }""");

        Assert.Equal(0, Run(settings, work.Arguments("flag")).Status);
        Assert.False(Directory.Exists(work.PathOf("results")));
        Assert.Equal(0, Run(settings, "run", work.CaseFile).Status);
        work.AssertSameResults("flag", "results/case");
    }

    [Theory]
    [InlineData("{\n\"threads\" 2 }", "sdg.json: line 2: this is not valid JSON")]
    [InlineData("", "sdg.json: line 1")]
    [InlineData("[1]", "sdg.json: the settings cannot be read")]
    [InlineData("""{ "out": "a", "out": "b" }""", "duplicate key 'out'")]
    [InlineData("""{ "thread": 2 }""", "sdg.json: unknown setting 'thread'. Did you mean 'threads'?")]
    [InlineData("""{ "threads": 0 }""", "sdg.json: threads takes a whole number from 1 to 4096, not '0'.")]
    [InlineData("""{ "threads": 1.5 }""", "sdg.json: threads takes", "SDG_THREADS=2")]
    [InlineData("""{ "cache": ["a"] }""", "sdg.json: cache takes the name of a folder, not a list or an object.")]
    [InlineData("""{ "out": "" }""", "sdg.json: out takes the name of a folder")]
    [InlineData("""{ "debug": "loud" }""", "sdg.json: debug takes true or false")]
    [InlineData(null, "SDG_THREADS takes a whole number from 1 to 4096, not 'many'.", "SDG_THREADS=many")]
    public void Bad_settings_are_refused_but_leave_the_help(string? file, string message, params string[] variables)
    {
        var settings = Read(file, variables);

        var result = Run(settings, "list");

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(message, result.Error);
        Assert.All<string[]>([[], ["--help"], ["run", "--help"], ["--version"]], args => Assert.Equal(0, Run(settings, args).Status));
    }

    [Fact]
    public void Verify_does_not_take_the_file_for_a_case()
    {
        var result = Run(Read("{}"), "verify", work.PathOf(""), "--set", """expect={ "conserved": { "rho": 1e-12 } }""");

        Assert.Contains("1 of 1 case passed.", result.Out);
    }

    [TheoryNeeding("sh")]
    [InlineData("", "kernels")]
    [InlineData("other", "other")]
    public void The_program_reads_the_file_in_its_working_folder(string variable, string cache)
    {
        Read("""{ "out": "results", "cache": "kernels", "mpiLibrary": "none" }""");
        string[] environment = ["env", $"SDG_CACHE={variable}", "SDG_OUT=", "SDG_MPI_LIBRARY=", "PMI_RANK=0", "PMI_SIZE=2"];
        string[] run = ["run", "case.json", "--set", "parameters.gamma=1.3", "--set", "scheme.degree=0"];

        var result = ExternalProgram.Run(
            ["sh", "-c", "cd \"$0\" && exec \"$@\"", work.PathOf(""), .. environment, .. ExternalProgram.Sdg, .. run]);

        Assert.True(result.Status == 0, result.Error);
        Assert.Contains("summary.json", work.Files("results/case"));
        Assert.NotEmpty(work.Files(cache));
    }

    private static CommandResult Run(Settings settings, params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var status = CommandLine.Run(args, new Terminal(output, error) { Threads = 1, Settings = settings });
        return new(status, output.ToString(), error.ToString());
    }

    private Settings Read(string? file, params string[] variables)
    {
        if (file is not null)
        {
            File.WriteAllText(work.PathOf("sdg.json"), file);
        }

        var environment = variables.Select(variable => variable.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        return Settings.Read(work.PathOf(""), environment.GetValueOrDefault);
    }
}
