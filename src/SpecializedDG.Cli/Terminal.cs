namespace SpecializedDG.Cli;

/// <summary>A command's outside world: results go to <paramref name="Out"/>, progress and errors to <paramref name="Error"/>.</summary>
public sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public TextWriter Error { get; init; } = new LogWriter(Error);

    /// <summary>Whether a person watches <see cref="Error"/>, so that a line may be redrawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>The processes that run this command together. All but the first have writers that discard.</summary>
    public Communicator Ranks { get; init; } = Communicator.Alone;

    /// <summary>How many of them run on this machine.</summary>
    public int RanksOnMachine { get; init; } = 1;

    /// <summary>The number of threads unless the user gives one.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public Interruption Interruption { get; init; } = new();

    /// <summary>How many processes may be doing the same work, if this one does it only for its exit status.</summary>
    internal int Copies { get; init; } = 1;

    internal Settings Settings { get; init; } = new();
}
