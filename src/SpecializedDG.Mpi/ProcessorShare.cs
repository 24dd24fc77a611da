namespace SpecializedDG.Mpi;

/// <summary>Divides a machine's processors among the ranks that run on it.</summary>
public static class ProcessorShare
{
    private const string StatusFile = "/proc/self/status";

    /// <summary>The threads that this rank can run without crowding out another. Every rank must call it.</summary>
    public static int Threads(Communicator ranks)
    {
        // A launcher binds each rank to a core, to a socket or not at all: ranks with equal sets share them, others do not meet.
        var allowed = File.Exists(StatusFile) ? File.ReadLines(StatusFile).FirstOrDefault(line => line.StartsWith("Cpus_allowed_list", StringComparison.Ordinal)) : null;
        var places = new double[ranks.Size];
        places[ranks.Rank] = (Environment.MachineName + allowed).Aggregate(0L, (hash, letter) => ((hash * 131) + letter) % ((1L << 52) - 47));
        ranks.Sum(places);
        return Math.Max(1, Environment.ProcessorCount / places.Count(place => place == places[ranks.Rank]));
    }
}
