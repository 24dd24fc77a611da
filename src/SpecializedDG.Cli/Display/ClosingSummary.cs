namespace SpecializedDG.Cli.Display;

/// <summary>What a finished run prints: its cost, the errors and conservation of the state, and where the files are.</summary>
internal static class ClosingSummary
{
    public static string Setup(Case source) =>
        $"{source.Law.Name} on {Cells(source)}, {source.Scheme.Space.ToString().ToLowerInvariant()} "
        + $"degree {source.Scheme.Degree}, equilibrium {source.Scheme.Equilibrium}, flux {source.Scheme.Flux}";

    public static void Write(TextWriter output, Case source, RunResult result, string folder)
    {
        var progress = result.Progress;
        output.WriteLine($"{source.Name}: {Setup(source with { Scheme = result.Scheme ?? source.Scheme })}");
        output.WriteLine($"Reached t = {progress.Time} in {progress.Steps} {(progress.Steps == 1 ? "step" : "steps")} "
            + $"and {ProgressLine.Duration(result.SteppingSeconds)} ({result.NanosecondsPerCellStage:0.#} ns per cell and stage).");
        if (progress.LimitedCells + progress.FallbackCells > 0)
        {
            var percent = 100.0 / result.Cells / progress.Stages;
            output.WriteLine($"In the mean, {progress.LimitedCells * percent:0.###}% of the cells were "
                + $"limited and {progress.FallbackCells * percent:0.###}% fell back on the state.");
        }

        var (norms, kind) = result.Errors.Count > 0 ? (result.Errors, "error") : (result.Drift, "drift");
        var table = new TextTable("", $"L1 {kind}", $"max {kind}", "total", "change of total");
        foreach (var (name, total) in result.FinalTotals)
        {
            var (norm, change) = (norms[name], total - result.InitialTotals[name]);
            table.Add(name, $"{norm.L1:0.000e+00}", $"{norm.Linf:0.000e+00}", $"{total:0.000000e+00}", $"{change:0.0e+00}");
        }

        table.Write(output);
        foreach (var budget in result.Budgets.Where(budget => budget.Name == DepthName(source)))
        {
            output.WriteLine(WaterBudget(budget, result.InitialTotals[budget.Name], result.FinalTotals[budget.Name]));
        }

        output.WriteLine($"Results are in {folder}");
    }

    private static string? DepthName(Case source) => source.Law.Drying is { } drying
        ? source.Law.StateVariables.First(variable => variable.Components[0] == source.Law.State[drying.Depth]).Name
        : null;

    private static string WaterBudget(Budget budget, double initial, double final)
    {
        var change = final - initial - budget.Entered;
        var closure = budget.Added is { } added ? $" (off by {Math.Abs(change - added):0.0e+00})" : "";
        return $"Water: {initial:G6} at first {Term(budget.Entered)} entered {Term(budget.Added ?? change)} added "
            + $"= {final:G6} at the end{closure}.";

        static string Term(double amount) => $"{(amount < 0 ? '-' : '+')} {Math.Abs(amount):G6}";
    }

    private static string Cells(Case source)
    {
        var mesh = source.Problem.Mesh;
        var stretch = mesh.Axes.Any(axis => axis.IsStretched) ? " stretched" : "";
        var system = mesh.Coordinates == Coordinates.Cartesian ? "" : " " + mesh.Coordinates.ToString().ToLowerInvariant();
        return $"{Solvers.CellCounts(mesh)}{stretch}{system} cells{(source.SolidCells > 0 ? $" ({source.SolidCells} solid)" : "")}";
    }
}
