namespace SpecializedDG;

/// <summary>How far a run has come, over all ranks. With the cells' stored values it is all that a restart needs.</summary>
public readonly record struct Progress
{
    /// <summary>The simulated time.</summary>
    public double Time { get; init; }

    /// <summary>Steps taken.</summary>
    public long Steps { get; init; }

    /// <summary>Right-hand sides evaluated in steps, those of failed attempts included.</summary>
    public long Stages { get; init; }

    /// <summary>Attempts that failed and were repeated with a shorter step.</summary>
    public long Retries { get; init; }

    /// <summary>Cells that the limiter changed, summed over the stages.</summary>
    public long LimitedCells { get; init; }

    /// <summary>Cells that had to use the state instead of the equilibrium variables, summed over the stages.</summary>
    public long FallbackCells { get; init; }
}
