using System.Runtime.CompilerServices;

namespace SpecializedDG.Storage;

/// <summary>Hands out aligned memory that never moves and lives as long as the arena.</summary>
internal sealed unsafe class Arena(int lanes)
{
    private const int CacheLine = 64;
    private const int Page = 4096;

    private readonly List<double[]> blocks = [];

    /// <summary>Zeroed room for this many vectors.</summary>
    public double* Vectors(long count) => Numbers(count * lanes);

    /// <summary>Room for this many numbers. Pages that are not cleared take no memory until they are used.</summary>
    public double* Numbers(long count, bool clear = true)
    {
        // Large arrays start at different places in a page, or equal indices would contend for the same cache sets.
        var stagger = count > Page ? blocks.Count * 11 * CacheLine % Page : 0;
        var alignment = count > Page ? Page : CacheLine;
        var length = checked((int)(count + ((alignment + stagger) / sizeof(double))));
        var block = clear ? GC.AllocateArray<double>(length, pinned: true) : GC.AllocateUninitializedArray<double>(length, pinned: true);
        blocks.Add(block);
        var start = (nuint)Unsafe.AsPointer(ref block[0]);
        return (double*)(((start + (nuint)alignment - 1) & ~((nuint)alignment - 1)) + (nuint)stagger);
    }
}
