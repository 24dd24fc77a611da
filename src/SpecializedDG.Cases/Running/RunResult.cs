namespace SpecializedDG.Cases.Running;

public enum RunStatus
{
    Finished,
    Interrupted,
    Failed,
}

/// <summary>How a run ended. Counts and times include the run's earlier parts if it was resumed. Solid cells do not count.</summary>
public sealed record RunResult(RunStatus Status, Progress Progress, long Cells, double SteppingSeconds)
{
    /// <summary>Why the run failed: a <see cref="BreakdownException"/>, or an <see cref="InputException"/> for data gone bad.</summary>
    public Exception? Cause { get; init; }

    /// <summary>The scheme that ran. It differs from the case's where a resumed run kept its checkpoint's block.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>All that <see cref="RunOptions.Warning"/> heard, in order.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Against the exact solution; empty without one.</summary>
    public IReadOnlyDictionary<string, Norm> Errors { get; init; } = new Dictionary<string, Norm>();

    /// <summary>Against the start.</summary>
    public IReadOnlyDictionary<string, Norm> Drift { get; init; } = new Dictionary<string, Norm>();

    public IReadOnlyDictionary<string, double> InitialTotals { get; init; } = new Dictionary<string, double>();

    public IReadOnlyDictionary<string, double> FinalTotals { get; init; } = new Dictionary<string, double>();

    /// <summary>Those of the state's scalars; none if the run went on from a checkpoint that lacks them.</summary>
    public IReadOnlyList<Budget> Budgets { get; init; } = [];

    public double NanosecondsPerCellStage => Progress.Stages == 0 ? 0 : SteppingSeconds * 1e9 / Cells / Progress.Stages;
}
