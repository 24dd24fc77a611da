namespace SpecializedDG.Cases.Running;

/// <summary>How to run a case. With several ranks, each passes the same.</summary>
public sealed record RunOptions
{
    /// <summary>Where the results go.</summary>
    public required string Folder { get; init; }

    public SolverOptions Solver { get; init; } = new();

    /// <summary>How many of the ranks share this machine's memory.</summary>
    public int RanksOnMachine { get; init; } = 1;

    /// <summary>Continue from the folder's checkpoint.</summary>
    public bool Resume { get; init; }

    /// <summary>Start anew although the folder holds an unfinished run or, with <see cref="Resume"/>, if it holds no checkpoint.</summary>
    public bool Force { get; init; }

    /// <summary>Ends the run after the current step, with a checkpoint.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Hears of what takes time, or happens besides stepping.</summary>
    public Action<string>? Notice { get; init; }

    /// <summary>Hears of what may spoil the result. The summary lists what the first rank hears.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>Called before the first step and after each.</summary>
    public Action<Progress>? Stepped { get; init; }
}
