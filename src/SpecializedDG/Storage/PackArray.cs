using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SpecializedDG.Storage;

/// <summary>The same number of values for every cell of a grid: pack by pack, and within a pack one vector for each value.</summary>
internal sealed unsafe class PackArray
{
    private readonly Arena arena;
    private readonly int lanes;
    private readonly long packLength;

    /// <summary>With a margin, that many packs before the first and after the last may be read too.</summary>
    public PackArray(Grid grid, int values, bool clear = true, int margin = 0)
    {
        (Values, lanes) = (values, grid.Lanes);
        packLength = (long)values * lanes;
        Length = packLength * grid.PackCount;
        arena = new Arena(lanes);
        Start = arena.Numbers(Length + (2 * margin * packLength), clear) + (margin * packLength);
        Dry = new bool[grid.PackCount];
    }

    public int Values { get; }

    public double* Start { get; }

    public long Length { get; }

    /// <summary>The packs that are known to hold nothing, and that nothing outside the grid can wet.</summary>
    public bool[] Dry { get; }

    /// <summary>For a state: the greatest wave speed along each axis at any node of any rank, if that was measured.</summary>
    public double[] NodeSpeeds { get; } = new double[3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Pack(int pack) => Start + (pack * packLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lane Cell(int cell) => new(Pack(cell >> BitOperations.Log2((uint)lanes)) + (cell & (lanes - 1)), lanes);

    /// <summary>Asks the cache for a pack that will soon be needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int pack)
    {
        for (double* line = Pack(pack), end = line + packLength; line < end && Sse.IsSupported; line += 8)
        {
            Sse.Prefetch0(line);
        }
    }

    public void CopyTo(PackArray target)
    {
        NativeMemory.Copy(Start, target.Start, (nuint)Length * sizeof(double));
        Dry.CopyTo(target.Dry, 0);
        GC.KeepAlive(arena);
    }
}
