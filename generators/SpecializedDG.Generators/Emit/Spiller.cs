using System.Text.RegularExpressions;

namespace SpecializedDG.Generators.Emit;

/// <summary>
/// Keeps a method's live vectors within the processor's registers. Left to itself the JIT spills many more, to unaligned
/// slots, and reloads them on the critical path. Here the value needed last gives way (Belady's rule): it is read again from
/// where it came, or from an aligned slot that it was stored in when it was made. Either is right wherever it is used.
/// </summary>
internal sealed class Spiller
{
    private static readonly Regex Local = new(@"\b\w+_\d+\b");
    private static readonly Regex Declaration = new(@"^\s*var (\w+_\d+) = (.*);$");
    private static readonly Regex Assignment = new(@"^\s*(\w+_\d+) = ");
    private static readonly Regex PlainLoad = new(@"^(\w+)\[\d+\]$");
    private static readonly Regex StoreTarget = new(@"^\s*(\w+)\[\d+\] = ");

    private readonly string[] lines;
    private readonly Dictionary<string, Value> values = [];
    private readonly Value?[] declared;
    private readonly List<Value>[] used;

    // For each line, the first and last line of the loop around it; its own number outside loops.
    private readonly (int First, int Last)[] loops;

    private Spiller(string body)
    {
        lines = body.Split('\n');
        (declared, used, loops) = (new Value?[lines.Length], new List<Value>[lines.Length], [.. lines.Select((_, i) => (i, i))]);
        var (start, written) = (0, new HashSet<string>());
        for (var i = 0; i < lines.Length; i++)
        {
            used[i] = [.. Local.Matches(lines[i]).Cast<Match>().Select(match => values.TryGetValue(match.Value, out var value) ? value : null).OfType<Value>().Distinct()];
            used[i].ForEach(value => value.Uses.Add(i));
            if (Declaration.Match(lines[i]) is { Success: true } declaration)
            {
                declared[i] = values[declaration.Groups[1].Value] = new Value(declaration.Groups[1].Value, declaration.Groups[2].Value, i);
            }
            else if (Assignment.Match(lines[i]) is { Success: true } assignment)
            {
                values[assignment.Groups[1].Value].Varies = true;
            }

            written.Add(StoreTarget.Match(lines[i]).Groups[1].Value);
            start = lines[i].Trim() == "do" ? i : start;
            for (var inside = start; inside <= i && lines[i].Contains("} while"); inside++)
            {
                loops[inside] = (start, i);
            }
        }

        foreach (var value in values.Values)
        {
            value.Reloads = PlainLoad.Match(value.Text) is { Success: true } load && !written.Contains(load.Groups[1].Value);
        }
    }

    /// <summary>The body with its spills, which go through a pointer called <c>spill</c>, and the number of slots that they need.</summary>
    public static (string Body, int Slots) Apply(string body, int registers) => new Spiller(body).Apply(registers);

    private (string Body, int Slots) Apply(int registers)
    {
        var (live, busyUntil) = (new List<Value>(), new List<int>());
        for (var i = 0; i < lines.Length; i++)
        {
            live.RemoveAll(value => NextUse(value, i + 1) == int.MaxValue);
            live.AddRange(declared[i] is { } made ? [made] : []);
            while (live.Count > registers && live.Where(value => !value.Varies && value.Line < i).OrderBy(value => Urgency(value, i)).FirstOrDefault() is { } evicted)
            {
                live.Remove(evicted);
                evicted.EvictedAfter = evicted.Line < loops[i].First ? loops[i].First : i;
                evicted.Place = evicted.Reloads ? evicted.Text : $"spill[{Reserve(busyUntil, evicted)}]";
            }
        }

        return (string.Join("\n", lines.Select(Rewrite).Where(line => line is not null)), busyUntil.Count);
    }

    // A slot is taken from the value's making to its last use, or to the end of the loop around that.
    private int Reserve(List<int> busyUntil, Value value)
    {
        var slot = busyUntil.FindIndex(end => end < value.Line);
        if (slot < 0)
        {
            slot = busyUntil.Count;
            busyUntil.Add(0);
        }

        busyUntil[slot] = loops[value.Uses[value.Uses.Count - 1]].Last;
        return slot;
    }

    // A value that needs no store gives way sooner.
    private double Urgency(Value value, int line) => (value.Reloads ? 0.01 : 1.0) / (NextUse(value, line + 1) - line);

    private int NextUse(Value value, int from)
    {
        var place = value.Uses.BinarySearch(from) is var found && found >= 0 ? found : ~found;
        var loop = loops[Math.Min(from, loops.Length - 1)];
        return place < value.Uses.Count ? value.Uses[place]
            : value.Line < loop.First && value.Uses.Count > 0 && value.Uses[value.Uses.Count - 1] >= loop.First && loop.First < loop.Last ? loop.Last + 1
            : int.MaxValue;
    }

    private string? Rewrite(string line, int number)
    {
        if (used[number].Any(value => value.EvictedAfter < number))
        {
            line = Local.Replace(line, match => values.TryGetValue(match.Value, out var value) && value.EvictedAfter < number ? value.Place : match.Value);
        }

        if (declared[number] is not { Place.Length: > 0 } spilled)
        {
            return line;
        }

        var stillUsed = spilled.Uses[0] <= spilled.EvictedAfter;
        return spilled.Reloads ? stillUsed ? line : null
            : stillUsed ? line.Replace($"var {spilled.Name} = ", $"var {spilled.Name} = {spilled.Place} = ")
            : line.Replace($"var {spilled.Name} = ", $"{spilled.Place} = ");
    }

    private sealed class Value(string name, string text, int line)
    {
        public string Name => name;

        public string Text => text;

        public int Line => line;

        public List<int> Uses { get; } = [];

        /// <summary>It is assigned again, and so stays a variable.</summary>
        public bool Varies { get; set; }

        /// <summary>It is a load from memory that the method never changes.</summary>
        public bool Reloads { get; set; }

        public int EvictedAfter { get; set; } = int.MaxValue;

        public string Place { get; set; } = "";
    }
}
