namespace SpecializedDG.Mpi;

/// <summary>A rank's part of its machine.</summary>
/// <param name="Ranks">The ranks on the machine.</param>
/// <param name="Threads">The threads that this rank can run without crowding out another.</param>
public sealed record MachineShare(int Ranks, int Threads)
{
    private const string StatusFile = "/proc/self/status";

    /// <summary>Every rank must call it.</summary>
    public static MachineShare Of(Communicator ranks)
    {
        // A launcher binds each rank to a core, to a socket or not at all: ranks with equal sets share them, others do not meet.
        var status = File.Exists(StatusFile) ? File.ReadLines(StatusFile) : [];
        var allowed = status.FirstOrDefault(line => line.StartsWith("Cpus_allowed_list", StringComparison.Ordinal));
        var (onMachine, onSameCores) = (CountAlike(ranks, Environment.MachineName), CountAlike(ranks, Environment.MachineName + allowed));
        return new(onMachine, Math.Max(1, Environment.ProcessorCount / onSameCores));
    }

    private static int CountAlike(Communicator ranks, string place)
    {
        // The hash must be the same in every process, and exact as a double.
        var hashes = new double[ranks.Size];
        hashes[ranks.Rank] = place.Aggregate(0L, (hash, letter) => ((hash * 131) + letter) % ((1L << 52) - 47));
        ranks.Sum(hashes);
        return hashes.Count(hash => hash == hashes[ranks.Rank]);
    }
}
