using System.Globalization;
using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Runs;

public class CommandTests
{
    [Theory]
    [InlineData("rn case.json", "unknown command 'rn'. Did you mean 'run'?")]
    [InlineData("run --qiet case.json", "unknown option '--qiet'. Did you mean '--quiet'?")]
    [InlineData("run case.json --threads 0", "--threads takes a whole number")]
    [InlineData("run", "sdg run --help")]
    [InlineData("run no-such-case.json", "no-such-case.json")]
    [InlineData("converge case.json --cells 20,many", "Write it like 20,40,80")]
    [InlineData("new eulr", "Did you mean 'euler'?")]
    public void A_bad_command_line_gets_one_line_and_status_2(string line, string message)
    {
        var result = Sdg.Run(line.Split(' '));

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(message, Assert.Single(result.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public void Parameters_that_spoil_the_physics_are_named()
    {
        using var work = new Workspace(SmallCases.Flood);
        File.WriteAllText(work.PathOf("earth.law"), Models.ShippedModels.Text("shallow_water")!
            .Replace("sqrt(g * h)", "sqrt(9.81 * h)", StringComparison.Ordinal));

        var (negative, elsewhere) = (work.Try("a", "parameters.g=-1"), work.Try("b", "model=earth.law", "parameters.g=2"));

        Assert.Equal((2, 2), (negative.Status, elsewhere.Status));
        Assert.Contains("g = -1", negative.Error, StringComparison.Ordinal);
        Assert.Contains("case.json: parameters: the model was tried with g = 2.", elsewhere.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void New_copies_what_list_shows_and_overwrites_nothing()
    {
        using var work = new Workspace();
        var name = ShippedCases.Names[0];
        Assert.All(["shallow_water", name], entry => Assert.Contains($"  {entry} ", Sdg.Run("list").Out, StringComparison.Ordinal));

        Assert.Equal(0, Sdg.Run("new", name, work.PathOf("sub/mine.json")).Status);
        Assert.Equal(0, Sdg.Run("new", "ripa", work.PathOf("sub")).Status);
        Assert.Equal(2, Sdg.Run("new", name, work.CaseFile).Status);

        Assert.Equal("mine", CaseReader.Read(work.PathOf("sub/mine.json")).Name);
        Assert.Contains("model ripa", work.Text("sub/ripa.law"), StringComparison.Ordinal);
        Assert.Equal("{}", work.Text("case.json"));
    }

    [Fact]
    public void Check_tells_what_each_block_holds_and_finds_wrong_physics()
    {
        using var work = new Workspace();
        Sdg.Run("new", "euler", work.PathOf("good.law"));
        File.WriteAllText(
            work.PathOf("bad.law"), work.Text("good.law").Replace("let c = sqrt(gamma * p", "let c = sqrt(p", StringComparison.Ordinal));

        var (good, bad) = (Sdg.Run("check", work.PathOf("good.law")), Sdg.Run("check", work.PathOf("bad.law")));

        Assert.Equal((0, 2), (good.Status, bad.Status));
        Assert.Matches("adiabatic: moving\\s+equilibrium isothermal: at rest", good.Out);
        Assert.Matches(@"bad\.law\(\d+,\d+\): error SDG\d+", bad.Error);
    }

    [Fact]
    public void Check_tries_the_data_of_a_case_and_writes_nothing()
    {
        using var work = new Workspace(SmallCases.ShockTube);

        Assert.Equal(0, Sdg.Run("check", work.CaseFile).Status);
        Assert.Contains("initial.p", Sdg.Run("check", work.CaseFile, "--set", "initial.p=sqrt(0.5 - x)").Error, StringComparison.Ordinal);
        Assert.Equal(["case.json"], work.Files(""));
    }

    [Theory]
    [InlineData(1, "20,40")]
    [InlineData(1, "18,30")]
    [InlineData(2, "14,28")]
    public void A_finer_run_gives_the_errors_that_the_exact_solution_gives(int dimension, string cells)
    {
        var text = SmallCases.DiagonalWave(dimension);
        using var known = new Workspace(text);
        using var unknown = new Workspace(text.Replace("\"exact\"", "\"initial\"", StringComparison.Ordinal));

        var (exact, finer) = (Rows(known, cells), Rows(unknown, cells));

        // The reference's own error is at most an eighth of the finest row's.
        Assert.All(exact.Zip(finer), rows => Assert.InRange(Parse(rows.Second[2]) / Parse(rows.First[2]), 0.87, 1.13));
        Assert.InRange(Parse(exact[1][3]), 2.5, 3.5);
        Assert.Equal(Parse(exact[1][3]), known.Column("a/convergence.csv", "l1_order").First(double.IsFinite), 0.006);
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static List<string[]> Rows(Workspace work, string cells)
    {
        var result = Sdg.Run("converge", work.CaseFile, "--cells", cells, "--set",
            "scheme.limiter=none", "--variables", "rho", "--out", work.PathOf("a"));
        Assert.True(result.Status == 0, result.Error);
        return [.. result.Out.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is ["rho", ..])];
    }
}
