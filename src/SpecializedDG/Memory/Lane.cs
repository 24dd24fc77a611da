namespace SpecializedDG.Memory;

/// <summary>One cell's values within a run of vectors.</summary>
internal readonly struct Lane(Address first, int stride)
{
    public ref double this[int index]
    {
        [MethodImpl(Inline)]
        get => ref (first + (index * stride)).Number;
    }

    [MethodImpl(Inline)]
    public Lane From(int index) => new(first + (index * stride), stride);

    [MethodImpl(Inline)]
    public void CopyTo(Lane target, int count)
    {
        for (var i = 0; i < count; i++)
        {
            target[i] = this[i];
        }
    }
}

/// <summary>The lanes whose bits are set, for <c>foreach</c>.</summary>
internal struct LaneSet(int bits)
{
    public int Current { get; private set; }

    public readonly LaneSet GetEnumerator() => this;

    public bool MoveNext()
    {
        if (bits == 0)
        {
            return false;
        }

        Current = BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return true;
    }
}
