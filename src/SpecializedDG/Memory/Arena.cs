using System.Runtime.InteropServices;

namespace SpecializedDG.Memory;

/// <summary>Hands out aligned memory that never moves and lives as long as the arena.</summary>
internal sealed unsafe partial class Arena(int lanes)
{
    private const int CacheLine = 64;
    private const int Page = 4096;
    private const int HugePage = 2 << 20;
    private const int UseHugePages = 14;

    private readonly List<double[]> blocks = [];

    /// <summary>Room for this many vectors. Pages that are not cleared take no memory until they are used.</summary>
    public Vectors Vectors(long vectors, bool clear = true)
    {
        var count = vectors * lanes;

        // Large arrays start at different places in a page, or equal indices would contend for the same cache sets.
        var stagger = count > Page ? blocks.Count * 11 * CacheLine % Page : 0;
        var alignment = count > Page ? Page : CacheLine;
        var length = checked((int)(count + ((alignment + stagger) / sizeof(double))));
        var block = GC.AllocateUninitializedArray<double>(length, pinned: true);
        blocks.Add(block);
        var start = (nuint)Unsafe.AsPointer(ref block[0]);
        if (length * (long)sizeof(double) >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            // Only advice: a sweep crosses a small page every few cells, and each crossing costs a walk of the page tables.
            _ = Advise(start & ~(nuint)(Page - 1), (nuint)length * sizeof(double), UseHugePages);
        }

        if (clear)
        {
            Array.Clear(block);
        }

        var first = ((start + (nuint)alignment - 1) & ~((nuint)alignment - 1)) + (nuint)stagger;
        return new(new Address((double*)first, count), lanes);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);
}
