using SpecializedDG.Cases.Input.Expectations;
using SpecializedDG.Cases.Verification;
using SpecializedDG.Compilation;

namespace SpecializedDG.Cli.Commands;

internal static class VerifyCommand
{
    /// <summary>The outcomes of a case; that of the command is the first that any case has.</summary>
    private static readonly (int Status, string Word)[] Outcomes =
        [(ExitStatus.BadInput, "refused"), (ExitStatus.Breakdown, "broke down"),
            (ExitStatus.ExpectationFailed, "missed"), (ExitStatus.Done, "passed")];

    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("path") { Description = "Case files, or folders of them.", Arity = ArgumentArity.OneOrMore };
        var quick = ValueOptions.Plain<bool>("--quick", "Leaves out the trials that are marked as slow.");
        var (set, threads) = (CaseOptions.Set(), CaseOptions.Threads());
        var command = new Command("verify", "Runs cases against the expectations written in them.") { paths, quick, set, threads };
        command.SetAction(parsed =>
        {
            var options = new SolverOptions { Threads = parsed.GetValue(threads) ?? terminal.Threads };
            int StatusOf(string path) => Verify(path, parsed.GetValue(set), parsed.GetValue(quick), options, terminal);
            var cases = Verifier.CasesIn(parsed.GetRequiredValue(paths)).Select(path => (Path: path, Status: StatusOf(path))).ToList();
            foreach (var (path, status) in cases.Where(outcome => outcome.Status != ExitStatus.Done))
            {
                terminal.Out.WriteLine($"{Outcomes.First(outcome => outcome.Status == status).Word}: {path}");
            }

            var passed = cases.Count(outcome => outcome.Status == ExitStatus.Done);
            terminal.Out.WriteLine($"{passed} of {cases.Count} {(cases.Count == 1 ? "case" : "cases")} passed.");
            return Worst(cases.Select(outcome => outcome.Status));
        });
        return command;
    }

    private static int Worst(IEnumerable<int> statuses) => Outcomes.Select(outcome => outcome.Status).First(statuses.Contains);

    private static int Verify(string path, string[]? overrides, bool quick, SolverOptions options, Terminal terminal)
    {
        try
        {
            var results = Verifier.Run(CaseReader.Read(path, overrides), quick, options, terminal.Error.WriteLine);
            return Worst(results.Select(result => Print(path, result, terminal.Out)).ToList());
        }
        catch (Exception exception) when (exception is InputException or ModelRefusedException)
        {
            return Failure.Of(exception).Report(terminal.Error);
        }
    }

    private static int Print(string path, TrialResult result, TextWriter output)
    {
        output.WriteLine(result.Trial.Name.Length == 0 ? path : $"{path}: {result.Trial.Name}");
        if (result.Breakdown is { } breakdown)
        {
            output.WriteLine($"  The simulation broke down: {breakdown.Message}.\n");
            return ExitStatus.Breakdown;
        }

        var table = new TextTable("quantity", "expected", "measured", "");
        foreach (var finding in result.Findings)
        {
            table.Add(finding.Label, Expected(finding), Show(finding, finding.Measured), finding.IsMet ? "ok" : "MISSED");
        }

        table.Write(output);
        output.WriteLine();
        return result.Findings.All(finding => finding.IsMet) ? ExitStatus.Done : ExitStatus.ExpectationFailed;
    }

    private static string Expected(Finding finding) => (finding.Expectation.Limit.Min, finding.Expectation.Limit.Upper(finding.Size)) switch
    {
        ({ } min, { } max) => $"{Show(finding, min)} to {Show(finding, max)}",
        ({ } min, null) => $">= {Show(finding, min)}",
        var (_, max) => $"<= {Show(finding, max ?? 0)}",
    };

    private static string Show(Finding finding, double value) => finding.Expectation switch
    {
        { Norm: NormKind.Order } => $"{value:0.00}",
        { Measure: Measure.Least or Measure.Greatest } => $"{value:G7}",
        _ => value.ToString(Format(finding.Expectation.Limit), null),
    };

    // Three digits, or as many as tell the ends of a narrow range apart.
    private static string Format(Limit limit)
    {
        string[] formats = [.. Enumerable.Range(2, 14).Select(decimals => $"0.{new string('0', decimals)}e+00")];
        return formats.FirstOrDefault(format => limit.Min?.ToString(format, null) != limit.Max?.ToString(format, null), formats[0]);
    }
}
