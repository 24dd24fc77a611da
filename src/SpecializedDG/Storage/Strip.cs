using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpecializedDG.Storage;

/// <summary>What a <see cref="Lane"/> is for one cell, for as many neighbouring cells of a pack as a <see cref="Vector{T}"/> holds.</summary>
internal readonly unsafe struct Strip(double* first, int stride)
{
    public ref Vector<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref *(Vector<double>*)(first + (index * stride));
    }

    /// <summary>The first lanes of the strips that hold any of the given lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneSet Covering(int lanes)
    {
        var (firsts, width) = (0, Vector<double>.Count);
        for (var lane = 0; lanes >> lane != 0; lane += width)
        {
            firsts |= ((lanes >> lane) & ((1 << width) - 1)) != 0 ? 1 << lane : 0;
        }

        return new LaneSet(firsts);
    }

    /// <summary>One bit for each lane that is set in a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bits(Vector<double> mask) => (int)(Vector<double>.Count switch
    {
        2 => mask.AsVector128().ExtractMostSignificantBits(),
        4 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => mask.AsVector512().ExtractMostSignificantBits(),
    });

    /// <summary>The mask of a &lt; b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Below(Vector<double> a, Vector<double> b) => Vector.LessThan<double>(a, b);

    /// <summary>The mask of a ≤ b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> AtMost(Vector<double> a, Vector<double> b) => Vector.LessThanOrEqual<double>(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Greater(Vector<double> a, Vector<double> b) => Vector.MaxNative(Vector.Abs(a), Vector.Abs(b));

    /// <summary>The reciprocal of a size that may be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Per(Vector<double> size) => Vector<double>.One / (size + Vector.Create(1e-300));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip From(int index) => new(first + (index * stride), stride);
}
