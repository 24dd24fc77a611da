namespace SpecializedDG.Stepping;

/// <summary>
/// Boxes of packs that threads take one at a time, so that a busy core leaves no other waiting. Each thread starts at a place of its own,
/// and so mostly finds the boxes that are still in its cache. Boxes that are stacked along the axis are cut anew to take equal times,
/// since shocks and wet land gather in a part of the mesh. No cut changes a bit of the result.
/// </summary>
internal sealed class BoxQueue(Box[] boxes, int axis)
{
    /// <summary>Times are summed over this many sweeps, which evens out the stages of a step and most interruptions.</summary>
    private const int SweepsPerCut = 12;

    private readonly bool[] taken = new bool[boxes.Length];
    private readonly long[] ticks = new long[boxes.Length];
    private readonly int[] cuts = new int[boxes.Length + 1];
    private readonly bool isStack = boxes.Length > 1 && boxes.Zip(boxes.Skip(1))
        .All(pair => pair.First.Between(axis, pair.First.Upper[axis], pair.Second.Upper[axis]) == pair.Second);

    private int sweeps;

    public IReadOnlyList<Box> Boxes => boxes;

    public void Refill()
    {
        Array.Clear(taken);
        if (isStack && ++sweeps % SweepsPerCut == 0)
        {
            CutEvenly();
        }
    }

    /// <summary>The box that a thread tries in a given turn, or -1 if another has taken it. There are as many turns as boxes.</summary>
    public int TryTake(int member, int members, int turn)
    {
        var index = ((member * boxes.Length / members) + turn) % boxes.Length;
        return !Volatile.Read(ref taken[index]) && !Interlocked.Exchange(ref taken[index], true) ? index : -1;
    }

    public void NoteTime(int index, long elapsed) => ticks[index] += elapsed;

    // As if each box's time were spread evenly over its layers. A cut moves half way, since it is not.
    private void CutEvenly()
    {
        var (total, before, box) = (1.0 * ticks.Sum(), 0.0, 0);
        (cuts[0], cuts[^1]) = (boxes[0].Lower[axis], boxes[^1].Upper[axis]);
        for (var i = 1; i < boxes.Length; i++)
        {
            var wanted = total * i / boxes.Length;
            for (; box < boxes.Length - 1 && before + ticks[box] < wanted; box++)
            {
                before += ticks[box];
            }

            var (lower, upper) = (boxes[box].Lower[axis], boxes[box].Upper[axis]);
            var even = lower + ((upper - lower) * (wanted - before) / Math.Max(ticks[box], 1));
            cuts[i] = Math.Clamp((int)Math.Round((even + boxes[i].Lower[axis]) / 2), cuts[i - 1] + 1, cuts[^1] - (boxes.Length - i));
        }

        for (var i = 0; i < boxes.Length; i++)
        {
            (boxes[i], ticks[i]) = (boxes[i].Between(axis, cuts[i], cuts[i + 1]), 0);
        }
    }
}
