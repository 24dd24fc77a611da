namespace SpecializedDG.Language.Diagnostics;

/// <summary>Finds what a misspelt name was meant to be.</summary>
public static class Spelling
{
    // More edits than this make another word, not a slip.
    private const int MostEdits = 3;

    /// <summary>The closest candidate, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        var best = (Name: (string?)null, Distance: Math.Min(MostEdits, (name.Length + 1) / 3) + 1);
        foreach (var candidate in candidates.Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) <= MostEdits))
        {
            var distance = Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            best = distance < best.Distance ? (candidate, distance) : best;
        }

        return best.Name;
    }

    /// <summary>A sentence that suggests the nearest candidate, with a leading space; empty if there is none.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates) =>
        Nearest(name, candidates) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    // Insertions, deletions, replacements and swaps of neighbours each count 1.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
