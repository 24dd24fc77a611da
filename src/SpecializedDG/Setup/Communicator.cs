namespace SpecializedDG;

/// <summary>The processes (ranks) that share a mesh. Only the thread that drives the solver calls it.</summary>
public abstract class Communicator
{
    /// <summary>One process on its own.</summary>
    public static Communicator Alone { get; } = new SingleProcess();

    /// <summary>This process's number, from 0.</summary>
    public abstract int Rank { get; }

    /// <summary>The number of processes.</summary>
    public abstract int Size { get; }

    /// <summary>Replaces each value by its maximum over all ranks. Every rank must call it.</summary>
    public abstract void Max(Span<double> values);

    /// <summary>Replaces each value by its sum over all ranks. Every rank must call it.</summary>
    public abstract void Sum(Span<double> values);

    /// <summary>Starts a send. The memory must not move or change until <see cref="WaitAll"/> returns.</summary>
    public abstract void StartSend(int rank, int tag, ReadOnlySpan<double> pinned);

    /// <summary>Starts a receive of exactly this many values. The memory must not move until <see cref="WaitAll"/> returns.</summary>
    public abstract void StartReceive(int rank, int tag, Span<double> pinned);

    /// <summary>Waits for every send and receive that was started.</summary>
    public abstract void WaitAll();

    private sealed class SingleProcess : Communicator
    {
        public override int Rank => 0;

        public override int Size => 1;

        public override void Max(Span<double> values)
        {
        }

        public override void Sum(Span<double> values)
        {
        }

        public override void StartSend(int rank, int tag, ReadOnlySpan<double> pinned) => throw NoOtherRank();

        public override void StartReceive(int rank, int tag, Span<double> pinned) => throw NoOtherRank();

        public override void WaitAll()
        {
        }

        private static InvalidOperationException NoOtherRank() => new("A single process has no other rank to talk to.");
    }
}
