namespace SpecializedDG.Cases.Verification;

/// <summary>What one trial showed.</summary>
/// <param name="Trial">The trial.</param>
/// <param name="Findings">One for each expectation; none if the run broke down.</param>
/// <param name="Breakdown">Why it did.</param>
public sealed record TrialResult(Trial Trial, IReadOnlyList<Finding> Findings, BreakdownException? Breakdown = null);

/// <summary>Runs a case's trials in memory and measures them against its expectations.</summary>
public static class Verifier
{
    private static readonly EnumerationOptions Everywhere =
        new() { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };

    /// <summary>The case files among some files and folders, those of a folder in order of their paths.</summary>
    public static IReadOnlyList<string> CasesIn(IEnumerable<string> paths) => [.. paths.SelectMany(path =>
        !Directory.Exists(path) ? [path]
        : Directory.EnumerateFiles(path, "*.json", Everywhere).Where(IsCase).Order(StringComparer.Ordinal).ToList() is [_, ..] cases ? cases
        : throw new InputException($"{path}: there is no case (*.json) in this folder."))];

    /// <summary>Gives each trial's result as soon as it is known. All trials are checked for faults before the first runs.</summary>
    /// <param name="source">The case.</param>
    /// <param name="quick">Leaves out the trials that are marked as slow.</param>
    /// <param name="options">For the solver, in one process.</param>
    /// <param name="notice">Told of waits.</param>
    public static IEnumerable<TrialResult> Run(Case source, bool quick, SolverOptions options, Action<string>? notice = null)
    {
        List<PreparedTrial> trials = [];
        foreach (var trial in source.Trials.Where(trial => !(quick && trial.Slow)))
        {
            trials.Add(new(source, trial, trials.LastOrDefault()));
        }

        var example = $"{{ \"conserved\": {{ \"{Measurements.Components(source.Law.StateVariables[0]).First()}\": 1e-13 }} }}";
        return trials.Count > 0 ? Run(trials, options, notice) : throw new InputException(source.Trials.Count == 0
            ? $"{source.Path}: there is nothing to verify, because the case has no expectations. Add some, such as \"expect\": {example}."
            : $"{source.Path}: expect: there is nothing to verify quickly, because every trial is marked as slow. "
                + "Add one on a coarser mesh.");
    }

    private static bool IsCase(string path) =>
        Path.GetFileName(path) is not ("summary.json" or "sdg.json") && !path.EndsWith(".schema.json", StringComparison.OrdinalIgnoreCase);

    private static bool CanContinue(Case? earlier, Case source) =>
        earlier?.ModelText == source.ModelText && earlier.EndTime <= source.EndTime && earlier.Identity.SequenceEqual(source.Identity);

    private static IEnumerable<TrialResult> Run(List<PreparedTrial> trials, SolverOptions options, Action<string>? notice)
    {
        (Case Source, Solver Solver)? finer = null;
        TrialRun? previous = null;

        // The rows of a table usually share their finer run.
        Solution? Finer(Case? source)
        {
            if (source is not null && !CanContinue(finer?.Source, source))
            {
                finer?.Solver.Dispose();
                finer = (source, Solvers.Create(source, options, notice));
            }

            finer?.Solver.Run(finer.Value.Source.EndTime);
            return finer?.Solver.Solution;
        }

        TrialResult Measure(PreparedTrial trial)
        {
            try
            {
                using var solver = Solvers.Create(trial.Source, options, notice);
                solver.Run(trial.Source.EndTime);
                var run = new TrialRun(trial, solver, trial.Finer is null ? null : Finer(trial.Finer), options.Threads);
                Finding[] findings = [.. trial.Trial.Expectations.Select(expectation =>
                    previous is null && expectation.Norm == NormKind.Order ? new(expectation, double.NaN, 0)
                    : run.Find(expectation, previous))];
                previous = run;
                return new(trial.Trial, findings);
            }
            catch (BreakdownException breakdown)
            {
                previous = null;
                return new(trial.Trial, [], breakdown);
            }
        }

        try
        {
            foreach (var trial in trials)
            {
                yield return Measure(trial);
            }
        }
        finally
        {
            finer?.Solver.Dispose();
        }
    }
}
