namespace SpecializedDG.Memory;

/// <summary>A run of vectors, each with one lane for each cell of a pack. Counts and offsets are in vectors.</summary>
internal readonly struct Vectors(Address first, int width)
{
    public Address Address => first;

    /// <summary>The run's numbers one by one; for a single vector, its lanes.</summary>
    public ref double this[int number]
    {
        [MethodImpl(Inline)]
        get => ref (first + number).Number;
    }

    /// <summary>The whole run in pieces that the processor takes at once, of which <see cref="Pieces"/> gives the count.</summary>
    public Strip Flat => new(first, V.Count);

    [MethodImpl(Inline)]
    public static Vectors operator +(Vectors run, long vectors) => run.Skip(vectors);

    [MethodImpl(Inline)]
    public int Pieces(int count) => (int)((uint)(count * width) / (uint)V.Count);

    [MethodImpl(Inline)]
    public Lane Lane(int lane) => new(first + lane, width);

    [MethodImpl(Inline)]
    public Strip Strip(int firstLane) => new(first + firstLane, width);

    [MethodImpl(Inline)]
    public Span<double> Span(int count) => first.Span(count * width);

    [MethodImpl(Inline)]
    public void CopyTo(Vectors target, int count) => Span(count).CopyTo(target.Span(count));

    [MethodImpl(Hot)]
    public void CopyLanesTo(Vectors target, int count, int lanes)
    {
        foreach (var lane in Memory.Strip.Covering(lanes))
        {
            var (chosen, from, to) = (Mask.Strip(lanes, lane), Strip(lane), target.Strip(lane));
            for (var i = 0; i < count; i++)
            {
                to[i] = Vector.ConditionalSelect(chosen, from[i], to[i]);
            }
        }
    }

    /// <summary>The lanes of the first vector that are at least the given value.</summary>
    [MethodImpl(Inline)]
    public int LanesFrom(double least)
    {
        var lanes = 0;
        for (var lane = 0; lane < width; lane += V.Count)
        {
            lanes |= Memory.Strip.Bits(Memory.Strip.AtMost(Vector.Create(least), Strip(lane)[0])) << lane;
        }

        return lanes;
    }

    [MethodImpl(Inline)]
    private Vectors Skip(long vectors) => new(first + (vectors * width), width);
}
