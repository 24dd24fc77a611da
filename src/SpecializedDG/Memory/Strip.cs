using System.Runtime.Intrinsics;

namespace SpecializedDG.Memory;

/// <summary>Like a <see cref="Lane"/>, for as many neighbouring cells of a pack as the processor takes at once.</summary>
internal readonly struct Strip(Address first, int stride)
{
    /// <summary>Added to a size that may be 0 before dividing by it. It is far below any size that is not.</summary>
    public const double Tiny = 1e-300;

    public ref V this[int index]
    {
        [MethodImpl(Inline)]
        get => ref (first + (index * stride)).Vector;
    }

    /// <summary>The first lanes of the strips that hold any of the given lanes.</summary>
    [MethodImpl(Inline)]
    public static LaneSet Covering(int lanes)
    {
        var (firsts, width) = (0, V.Count);
        for (var lane = 0; lanes >> lane != 0; lane += width)
        {
            firsts |= ((lanes >> lane) & ((1 << width) - 1)) != 0 ? 1 << lane : 0;
        }

        return new LaneSet(firsts);
    }

    /// <summary>One bit for each lane that is set in a mask.</summary>
    [MethodImpl(Inline)]
    public static int Bits(V mask) => (int)(V.Count switch
    {
        2 => mask.AsVector128().ExtractMostSignificantBits(),
        4 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => mask.AsVector512().ExtractMostSignificantBits(),
    });

    /// <summary>The mask of a &lt; b.</summary>
    [MethodImpl(Inline)]
    public static V Below(V a, V b) => Vector.LessThan<double>(a, b);

    /// <summary>The mask of a ≤ b.</summary>
    [MethodImpl(Inline)]
    public static V AtMost(V a, V b) => Vector.LessThanOrEqual<double>(a, b);

    [MethodImpl(Inline)]
    public static V Greater(V a, V b) => Vector.MaxNative(Vector.Abs(a), Vector.Abs(b));

    /// <summary>The reciprocal of a size that may be 0.</summary>
    [MethodImpl(Inline)]
    public static V Per(V size) => V.One / (size + Vector.Create(Tiny));

    [MethodImpl(Inline)]
    public Strip From(int index) => new(first + (index * stride), stride);
}
