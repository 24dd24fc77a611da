namespace SpecializedDG.Generators.Emit;

/// <summary>
/// Keeps a method's live vectors within the processor's registers. Left to itself the JIT spills many more, to unaligned
/// slots, and reloads them on the critical path. Here the value needed last gives way (Belady's rule): it is read again from
/// where it came, or from an aligned slot that it was stored in when it was made. Either is right wherever it is used.
/// </summary>
internal sealed class Spiller
{
    private const double ReloadCost = 0.01; // Against that of a spill: a value that needs no store nearly always gives way first.

    private static readonly Output Slots = new("spill", -1, 0);

    private readonly IReadOnlyList<Instruction> code;
    private readonly Dictionary<Term, Life> lives = [];

    // For each instruction, the first and last of the loop around it; its own number outside loops.
    private readonly (int First, int Last)[] loops;

    private Spiller(IReadOnlyList<Instruction> code)
    {
        (this.code, loops) = (code, [.. code.Select((_, i) => (i, i))]);
        HashSet<string> written = [.. code.Select(instruction => instruction.Target).OfType<Element>().Select(element => element.Array)];
        for (int i = 0, start = 0; i < code.Count; i++)
        {
            var (effect, value, target) = code[i];
            foreach (var local in code[i].Uses.OfType<Local>().Distinct())
            {
                lives[local].Uses.Add(i);
                lives[local].Varies |= local == target;
            }

            if (effect == Effect.Define)
            {
                lives[target!] = new Life(i, value is Element load && !written.Contains(load.Array) ? load : null);
            }

            start = effect == Effect.Do ? i : start;
            for (var inside = start; inside <= i && effect == Effect.While; inside++)
            {
                loops[inside] = (start, i);
            }
        }
    }

    /// <summary>The method with its spills, which go through a pointer called <c>spill</c>, and the number of slots they need.</summary>
    public static (Method Method, int Slots) Apply(Method method, int registers)
    {
        var spiller = new Spiller(method.Instructions);
        var slots = spiller.Evict(registers);
        return (method with { Instructions = [.. spiller.Rewrite()] }, slots);
    }

    private int Evict(int registers)
    {
        var (live, busyUntil) = (new List<Life>(), new List<int>());
        for (var i = 0; i < code.Count; i++)
        {
            live.RemoveAll(life => NextUse(life, i + 1) == int.MaxValue);
            live.AddRange(code[i].Effect == Effect.Define ? [lives[code[i].Target!]] : []);
            var candidates = live.Where(life => !life.Varies && life.Born < i).OrderBy(life => Urgency(life, i));
            while (live.Count > registers && candidates.FirstOrDefault() is { } evicted)
            {
                live.Remove(evicted);
                evicted.EvictedAfter = evicted.Born < loops[i].First ? loops[i].First : i;
                evicted.Home = evicted.Origin ?? new Element(Slots, Reserve(busyUntil, evicted));
            }
        }

        return busyUntil.Count;
    }

    // A slot is taken from the value's making to its last use, or to the end of the loop around that.
    private int Reserve(List<int> busyUntil, Life life)
    {
        var slot = busyUntil.FindIndex(end => end < life.Born);
        if (slot < 0)
        {
            slot = busyUntil.Count;
            busyUntil.Add(0);
        }

        busyUntil[slot] = loops[life.Uses[^1]].Last;
        return slot;
    }

    private double Urgency(Life life, int now) => (life.Origin is null ? 1 : ReloadCost) / (NextUse(life, now + 1) - now);

    // What a loop reads from outside it is needed again in the next pass.
    private int NextUse(Life life, int from)
    {
        var place = life.Uses.BinarySearch(from) is var found && found >= 0 ? found : ~found;
        var (first, last) = from < loops.Length ? loops[from] : (from, from);
        return place < life.Uses.Count ? life.Uses[place]
            : first < last && life.Born < first && life.Uses.Count > 0 && life.Uses[^1] >= first ? last + 1
            : int.MaxValue;
    }

    // Unless a store lies between two reads of one place, the JIT would keep the first and spill it.
    private IEnumerable<Instruction> Rewrite()
    {
        for (int now = 0, fence = -1; now < code.Count; now++)
        {
            bool IsReread(Life life) => life.Origin is not null && life.EvictedAfter < now && life.EvictedAfter > fence;
            if (code[now].Effect is Effect.Define or Effect.Assign && code[now].Uses.OfType<Local>().Any(local => IsReread(lives[local])))
            {
                fence = now - 1;
                yield return new(Effect.Plain, new Term("Lanes.Forget();"));
            }

            if (Rewrite(code[now], now) is { } instruction)
            {
                var isSpilled = code[now].Effect == Effect.Define && lives[code[now].Target!] is { Home: not null, Origin: null };
                fence = isSpilled || instruction.Target is Element ? now : fence;
                yield return instruction;
            }
        }
    }

    private Instruction? Rewrite(Instruction instruction, int now)
    {
        Term Place(Local local) => lives[local].EvictedAfter < now ? lives[local].Home! : local;
        var value = instruction.Value.Replace(Place);
        if (instruction.Effect != Effect.Define || lives[instruction.Target!] is not { Home: { } home } life)
        {
            return instruction with { Value = value };
        }

        var needsLocal = life.Uses[0] <= life.EvictedAfter;
        return life.Origin is not null ? needsLocal ? instruction : null
            : needsLocal ? instruction with { Value = new Term("{0} = {1}", home, value) }
            : new Instruction(Effect.Assign, value, home);
    }

    /// <summary>The life of a local. It has an origin if it is a load from memory that the method never changes.</summary>
    private sealed record Life(int Born, Element? Origin)
    {
        public List<int> Uses { get; } = [];

        /// <summary>It is assigned again, and so stays a variable.</summary>
        public bool Varies { get; set; }

        public int EvictedAfter { get; set; } = int.MaxValue;

        /// <summary>Where it is read from after that.</summary>
        public Element? Home { get; set; }
    }
}
