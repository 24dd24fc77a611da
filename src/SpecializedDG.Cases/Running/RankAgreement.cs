using System.Security.Cryptography;

namespace SpecializedDG.Cases.Running;

/// <summary>Each rank reads the case and the checkpoint for itself. If they read different ones, their blocks must not be joined.</summary>
internal static class RankAgreement
{
    // A double holds this many bytes of a hash exactly.
    private const int HashBytes = 6;

    /// <summary>Where the files lie does not matter, but what they hold does. Every rank must call it.</summary>
    public static void RequireSameCase(Case source, Communicator ranks)
    {
        if (ranks.Size == 1)
        {
            return;
        }

        var (keys, identity) = (CaseReader.Keys.Except(["$schema", "description", "expect"]).ToList(), source.Identity);
        string Text(string key) => key == "model" ? source.ModelText
            : identity.Where(setting => setting.Key.Split('.')[0] == key).ToList() is { Count: > 0 } settings ? string.Concat(settings)
            : source.Json.TryGetProperty(key, out var value) ? value.GetRawText() : "";
        if (Differing(ranks, [.. keys.Select(key => Encoding.UTF8.GetBytes(Text(key)))]) is { Count: > 0 } differing)
        {
            throw new InputException($"{source.Path}: {string.Join(", ", differing.Select(key => keys[key]))}: the ranks were given "
                + "different cases. Give all the same files and settings, or set SDG_MPI_LIBRARY=none to run a case in each.");
        }
    }

    /// <summary>Every rank must call it.</summary>
    public static void RequireSameCheckpoint(CheckpointHeader header, string path, Communicator ranks)
    {
        if (ranks.Size > 1 && Differing(ranks, [header.ToBytes().ToArray()]).Count > 0)
        {
            throw new InputException($"{path}: the ranks found different checkpoints. Give all the same folder with --out.");
        }
    }

    private static List<int> Differing(Communicator ranks, byte[][] items)
    {
        double[] hashes = [.. items.Select(item => SHA256.HashData(item).Take(HashBytes).Aggregate(0.0, (sum, b) => (256 * sum) + b))];
        double[] extremes = [.. hashes, .. hashes.Select(hash => -hash)];
        ranks.Max(extremes);
        return [.. Enumerable.Range(0, items.Length).Where(item => extremes[item] != -extremes[items.Length + item])];
    }
}
