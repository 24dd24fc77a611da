using System.Collections.Concurrent;
using SpecializedDG.Cases.Plotting;

namespace SpecializedDG.Cases.Running;

/// <summary>Runs a case into a result folder.</summary>
public static class CaseRunner
{
    /// <summary>The share of the initial volume that outflow sides may let in unremarked, as they do when waves leave.</summary>
    private const double MostGain = 0.1;

    /// <summary>The folder stays as it is until the solver is ready. With several ranks, each calls this and the first writes.</summary>
    /// <exception cref="InputException">The case or the folder cannot be used, or a file cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped before it began.</exception>
    public static RunResult Run(Case source, RunOptions options)
    {
        var ranks = options.Solver.Communicator;
        var warnings = new ConcurrentQueue<string>();
        options = options with { Warning = warnings.Enqueue + options.Warning };
        RankAgreement.RequireSameCase(source, ranks);
        Solvers.RequireMemory(source, (double)options.RanksOnMachine / ranks.Size);
        using var claim = ranks.Rank == 0 ? FolderClaim.Take(options.Folder, source) : null;
        var checkpoint = Restart.Choose(source, options);
        source = Restart.Continued(source, checkpoint);
        Solvers.Warnings(source).ToList().ForEach(options.Warning);
        using var solver = Solvers.Create(source, options.Solver, options.Notice);
        Solvers.SteadyWarnings(source, solver).ToList().ForEach(options.Warning);
        using var recorder = new Recorder(source, solver, claim?.Folder, options);
        checkpoint?.Load(solver, recorder.Maps);

        // Also the point that no rank passes before all have read the checkpoint.
        if (TimeLoop.AnyRank(ranks, options.Stop.IsCancellationRequested))
        {
            throw new OperationCanceledException(options.Stop);
        }

        var watch = new HyperbolicityWatch(source, solver, ranks);
        watch.Warnings().ToList().ForEach(options.Warning);
        options = options with { Stepped = options.Stepped + (_ => watch.AfterStep()) };
        var loop = new TimeLoop(source, solver, recorder, options, checkpoint?.Header);
        RunResult result;
        try
        {
            result = loop.Run();
            watch.Warnings().ToList().ForEach(options.Warning!);
            recorder.WriteEnd(result);
            result = Measure(source, solver, options, result);
            result = result with { Warnings = [.. warnings] };
            recorder.WriteSummary(result);
        }
        catch (Exception exception)
        {
            recorder.TryWriteSummary(loop.Result(RunStatus.Failed) with { Cause = exception, Warnings = [.. warnings] });
            throw;
        }

        var (png, html) = (source.Output.Formats.HasFlag(OutputFormats.Png), source.Output.Formats.HasFlag(OutputFormats.Html));
        if (ranks.Rank == 0 && result.Status == RunStatus.Finished && (png || html))
        {
            Pictures.Write(options.Folder, png, html);
        }

        return result;
    }

    private static RunResult Measure(Case source, Solver solver, RunOptions options, RunResult result)
    {
        if (result.Progress.Retries > 0 && result.Status != RunStatus.Failed)
        {
            options.Warning?.Invoke($"{source.Path}: a step failed and was repeated with a shorter one, "
                + $"{(result.Progress.Retries == 1 ? "once" : $"{result.Progress.Retries} times")} in {result.Progress.Steps} steps.");
        }

        var measurements = new Measurements(source, options.Solver.Threads, options.Solver.Communicator);
        var totals = measurements.Totals(solver.Start);
        if (source.Law.Drying is { } drying && totals[solver.Start.Columns[drying.Depth]] is var volume
            && solver.GainThroughOutflow > MostGain * volume)
        {
            options.Warning?.Invoke(
                $"{source.Path}: boundaries: a volume of about {solver.GainThroughOutflow:G3} came in through outflow sides, "
                + $"where the run began with {volume:G3}. If no water lies beyond them, write \"drain\" in place of \"outflow\".");
        }

        return result with
        {
            Errors = source.Exact is null || result.Cause is InputException ? result.Errors
                : measurements.Errors(solver.Solution, solver.Progress.Time),
            Drift = measurements.Drift(solver.Solution, solver.Start),
            InitialTotals = totals,
            Budgets = solver.Budgets,
            FinalTotals = measurements.Totals(solver.Solution),
        };
    }
}
