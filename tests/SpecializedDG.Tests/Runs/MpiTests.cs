using System.Text.RegularExpressions;
using SpecializedDG.Tests.Verification;

namespace SpecializedDG.Tests.Runs;

[Trait("Category", "Slow")]
public class MpiTests
{
    private const string Mpich = "mpiexec.mpich";
    private const string OpenMpi = "mpiexec.openmpi";

    [TheoryNeeding(Mpich)]
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(2, 2)]
    [InlineData(2, 4)]
    [InlineData(3, 3)]
    public void Mpich_gives_the_serial_result(int dimension, int ranks) => AssertSerialResult(Mpich, dimension, ranks);

    [TheoryNeeding(OpenMpi)]
    [InlineData(1, 2)]
    [InlineData(2, 3)]
    [InlineData(3, 4)]
    public void Open_mpi_gives_the_serial_result(int dimension, int ranks) => AssertSerialResult(OpenMpi, dimension, ranks);

    [TheoryNeeding(Mpich)]
    [InlineData(SmallCases.ShockTube, "rho", 3)]
    [InlineData(SmallCases.Flood, "h", 4)]
    public void Shocks_and_shores_keep_their_mass_and_resume_on_other_ranks(string text, string mass, int ranks)
    {
        using var work = new Workspace(text);
        work.Run("serial");

        Succeed(Launch(Mpich, ranks, work.Arguments("split", "time.end=0.2")));
        Succeed(Launch(Mpich, 2, work.Arguments("split", "--resume")));

        Assert.Equal(1, work.Number("split", $"totals.{mass}.final") / work.Number("serial", $"totals.{mass}.initial"), 1e-13);
        AssertClose(work);
    }

    [TheoryNeeding(Mpich)]
    [InlineData(SmallCases.ShockTube, "scheme.degree=1")]
    [InlineData(SmallCases.ShockTube, "steady={rho: 1 - x/4, u: 0, p: 1 - x/4 + x^2/32}")]
    [InlineData(SmallCases.ShockTube, "mesh={x: [0,1], y: [0,1], cells: [13,9]}",
        "initial.p=if(x + y < 0.8, 1000, 0.01)", "time.end=0.01", "output=null")]
    [InlineData(SmallCases.Flood, "fields.b=0.1*sin(x*y)", "boundaries.top=drain", "output=null")]
    [InlineData(SmallCases.ShockTube, "model=dyed_gas", "initial.Y=if(x < 0.4, 1, 0)", "sources.dye=-x*t", "output=null", "exact=null")]
    [InlineData(SmallCases.ShockTube, "model=two_layer", "fields={b: x/10}", "output=null", "exact=null",
        "initial={h1: 1, h2: if(x < 0.5, 1, 0.5), q1: if(x > 0.8, 1.2, 0), q2: 0}")]
    [InlineData(SmallCases.ShockTube, "mesh={coordinates: spherical, x: [0,1], y: [0,pi], cells: [13,9], stretch: {x: s*(1 + s)/2}}",
        "mesh.solid=abs(x - 0.7) < 0.1 and y < 1.6", "initial.p=if(x*cos(y) < 0.2, 10, 1)", "time.end=0.02", "output=null", "exact=null")]
    public void Subcells_have_the_same_bits_on_any_ranks(string text, params string[] settings)
    {
        using var work = new Workspace(text);
        work.Run("serial", settings);

        Succeed(Launch(Mpich, 4, work.Arguments("split", settings)));

        Assert.InRange(work.Number("serial", "limitedCells"), 1, double.MaxValue);
        Assert.Equal(work.Text("serial/final.csv"), work.Text("split/final.csv"));
    }

    [FactNeeding(Mpich)]
    public void Ranks_share_an_inlet_and_close_one_budget()
    {
        using var work = new Workspace(BudgetTests.Valley);
        work.Run("serial", BudgetTests.Busy);

        Succeed(Launch(Mpich, 2, work.Arguments("split", BudgetTests.Busy)));

        BudgetTests.AssertCloses(work, "split");
        Assert.Equal(work.Text("serial/final.csv"), work.Text("split/final.csv"));
    }

    [FactNeeding(Mpich)]
    public void All_ranks_keep_the_checkpoints_block_and_warn_once()
    {
        using var work = Workspace.FromFixture("Format1FirstBlock");

        var result = ExternalProgram.Run(Launch(Mpich, 2, work.Arguments(".", "--resume", "time.end=0.2", "output.times=[99]")));

        Assert.True(result.Status == 0, result.Error);
        Assert.Single(Regex.Matches(result.Error, "warning: "));
        Assert.Equal(1, work.Summary(".").GetProperty("warnings").GetArrayLength());
        using var serial = Workspace.FromFixture("Format1FirstBlock");
        serial.Run(".", "--resume", "time.end=0.2", "output.times=[99]");
        Assert.Equal(serial.Number(".", "drift.m_x.l1"), work.Number(".", "drift.m_x.l1"), 1e-14);
    }

    [FactNeeding(Mpich)]
    public void Failures_end_all_ranks_of_mpich_with_one_message() => AssertFailures(Mpich);

    [FactNeeding(OpenMpi)]
    public void Failures_end_all_ranks_of_open_mpi_with_one_message() => AssertFailures(OpenMpi);

    [FactNeeding(Mpich)]
    public void A_signal_to_the_launcher_leaves_a_checkpoint()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        using var job = new ExternalProgram(Launch(Mpich, 2, work.Arguments("a", "time.end=2e4")));
        job.WaitUntil(() => File.Exists(work.PathOf("a/frames.csv")));

        var result = job.Signal("TERM");

        Assert.Single(Regex.Matches(result.Error, "Interrupted at"));
        work.Run("a", "--resume", FormattableString.Invariant($"time.end={work.Number("a", "time") + 0.01}"));
    }

    [TheoryNeeding(Mpich)]
    [InlineData("no-such-library.so", "found no usable MPI library")]
    [InlineData("libc.so.6", "found no usable MPI library")]
    public void A_launcher_without_its_library_is_refused(string library, string message)
    {
        using var work = new Workspace(SmallCases.DensityWave);

        var result = ExternalProgram.Run(["env", $"SDG_MPI_LIBRARY={library}", .. Launch(Mpich, 3, work.Arguments("a"))]);

        Assert.Equal(2, result.Status);
        Assert.Single(Regex.Matches(result.Error, message));
        Assert.False(Directory.Exists(work.PathOf("a")));
    }

    [FactNeeding(Mpich)]
    public void Maps_records_and_sections_are_those_of_one_rank_also_across_a_resume()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("serial", GisOutputTests.Everything);

        Succeed(Launch(Mpich, 4, work.Arguments("split", [.. GisOutputTests.Everything, "time.end=0.2"])));
        Succeed(Launch(Mpich, 2, work.Arguments("split", [.. GisOutputTests.Everything, "--resume"])));

        AssertClose(work);
        Assert.All(["solution.nc", "final.tif", "max_depth.tif", "max_speed.tif", "max_surface.tif", "arrival_time.tif"], name =>
            Assert.Equal(File.ReadAllBytes(work.PathOf($"serial/{name}")), File.ReadAllBytes(work.PathOf($"split/{name}"))));
    }

    [FactNeeding(Mpich)]
    public void Ranks_with_different_cases_or_checkpoints_are_refused()
    {
        using var work = new Workspace(SmallCases.ShockTube);
        using var copy = new Workspace(SmallCases.ShockTube);
        CommandResult Pair(string[] first, string[] second) =>
            ExternalProgram.Run([.. Launch(Mpich, 1, first), ":", .. Launch(Mpich, 1, second)[1..]]);
        const string FromFile = "fields.phi={file: phi.csv}";
        File.WriteAllText(work.PathOf("phi.csv"), "x,phi\n-9,0\n9,1\n");
        File.WriteAllText(copy.PathOf("phi.csv"), "x,phi\n-9,0\n9,2\n");

        var cases = Pair(work.Arguments("a", FromFile), copy.Arguments("a", FromFile, "time.end=0.01"));

        Assert.Equal(2, cases.Status);
        Assert.Single(Regex.Matches(cases.Error, "fields, time.*: the ranks were given different cases"));
        Assert.False(Directory.Exists(work.PathOf("a")));

        work.Run("a", "time.end=0.01");
        copy.Run("a", "time.end=0.02");
        var checkpoints = Pair(work.Arguments("a", "--resume"), copy.Arguments("a", "--resume"));

        Assert.Equal(2, checkpoints.Status);
        Assert.Single(Regex.Matches(checkpoints.Error, "different checkpoints"));
    }

    [TheoryNeeding(Mpich)]
    [InlineData("scheme.degree=2", 0, "the case is sound")]
    [InlineData("initial.rho=-1", 2, @"initial\.rho:")]
    public void A_check_may_precede_a_run_in_one_launch(string setting, int status, string message)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        const string Script = """ "$@" check "$0/case.json" --set SETTING && "$@" run "$0/case.json" --out "$0/a" """;

        var result = ExternalProgram.Run(
            [Mpich, "-n", "2", "sh", "-c", Script.Replace("SETTING", setting, StringComparison.Ordinal), work.PathOf(""),
                .. ExternalProgram.Sdg]);

        Assert.Equal((status, status == 0), (result.Status, File.Exists(work.PathOf("a/final.csv"))));
        Assert.Single(Regex.Matches(result.Out + result.Error, message));
    }

    [TheoryNeeding("env")]
    [InlineData("Usage", "--help")]
    [InlineData("--resume", "run", "-h")]
    [InlineData("shocks/sod", "list")]
    public void Only_a_run_needs_the_library(string output, params string[] arguments)
    {
        var result = ExternalProgram.Run(
            ["env", "SLURM_STEP_NUM_TASKS=4", "SLURM_PROCID=0", "SDG_MPI_LIBRARY=no-such.so", .. ExternalProgram.Sdg, .. arguments]);

        Assert.True(result.Status == 0, result.Error);
        Assert.Contains(output, result.Out, StringComparison.Ordinal);
    }

    private static string[] Launch(string launcher, int ranks, string[] arguments) =>
    [
        launcher,
        .. launcher == OpenMpi
            ? ["--oversubscribe", "--mca", "btl", "self,vader",
                .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>()]
            : Array.Empty<string>(),
        "-n", $"{ranks}", .. ExternalProgram.Sdg, .. arguments,
    ];

    private static void Succeed(string[] words)
    {
        var result = ExternalProgram.Run(words);
        Assert.True(result.Status == 0, result.Error);
        Assert.Single(Regex.Matches(result.Out, "Results are in"));
    }

    private static void AssertSerialResult(string launcher, int dimension, int ranks)
    {
        using var work = new Workspace(SmallCases.DiagonalWave(dimension));
        work.Run("serial");

        Succeed(Launch(launcher, ranks, work.Arguments("split")));

        Assert.Equal(ranks, work.Number("split", "timing.ranks"));
        Assert.InRange(work.Number("split", "timing.threads"), 1, Math.Max(1, Environment.ProcessorCount / ranks));
        Assert.All(["steps", "cells", "errors.rho.l1", "errors.p.linf", "drift.rho.l1", "totals.E.final"],
            key => Assert.Equal(work.Number("serial", key), work.Number("split", key), 1e-12));
        AssertClose(work);
        Assert.All(work.Files("serial/nodes"), name =>
            Assert.Equal(File.ReadAllBytes(work.PathOf($"serial/nodes/{name}")), File.ReadAllBytes(work.PathOf($"split/nodes/{name}"))));
    }

    /// <summary>The text files agree in every word, and their numbers to 1e-12.</summary>
    private static void AssertClose(Workspace work)
    {
        Assert.Equal(work.Files("serial"), work.Files("split"));
        foreach (var name in work.Files("serial").Where(name => Path.GetExtension(name) is ".csv" or ".asc"))
        {
            var (serial, split) = (work.Text($"serial/{name}").Split(',', ' ', '\n'), work.Text($"split/{name}").Split(',', ' ', '\n'));
            Assert.Equal(serial.Length, split.Length);
            Assert.All(serial.Zip(split), pair => Assert.True(
                pair.First == pair.Second
                    || (double.TryParse(pair.First, out var a) && double.TryParse(pair.Second, out var b) && Math.Abs(a - b) <= 1e-12),
                $"{name}: {pair}"));
        }
    }

    private static void AssertFailures(string launcher)
    {
        using var work = new Workspace(SmallCases.ShockTube);
        (string Folder, string Setting, string Message)[] failures =
        [
            ("everywhere", "scheme.degre=1", "degre\\b.*degree"),
            ("case.json", "scheme.degree=2", "is a file"),
            ("last-rank", """boundaries.right={"u": "sqrt(abs(t - 0.025) - 1e-6) / 100"}""", @"boundaries\.right\.u"),
        ];
        foreach (var (folder, setting, message) in failures)
        {
            var result = ExternalProgram.Run(Launch(launcher, 3, work.Arguments(folder, setting)));

            Assert.Equal(2, result.Status);
            Assert.Single(Regex.Matches(result.Error, message));
            Assert.Empty(result.Out);
        }

        Assert.Equal("failed", work.Summary("last-rank").GetProperty("status").GetString());
    }
}
