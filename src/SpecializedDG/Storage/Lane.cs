using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpecializedDG.Storage;

/// <summary>One cell's values within a run of vectors.</summary>
internal readonly unsafe struct Lane(double* first, int stride)
{
    public ref double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref first[index * stride];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lane From(int index) => new(first + (index * stride), stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
