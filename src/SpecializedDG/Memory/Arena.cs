using System.Runtime.InteropServices;

namespace SpecializedDG.Memory;

/// <summary>Hands out aligned memory that never moves and lives as long as the arena.</summary>
internal sealed unsafe partial class Arena(int lanes)
{
    private const int CacheLine = 64;
    private const int Page = 4096;
    private const int HugePage = 2 << 20;
    private const int UseHugePages = 14;

    private readonly List<Array> blocks = [];

    /// <summary>Room for this many vectors. Pages that are not cleared take no memory until they are used.</summary>
    public Vectors Vectors(long vectors, bool clear = true)
    {
        var count = vectors * lanes;

        // Large arrays start at different places in a page, or equal indices would contend for the same cache sets.
        var stagger = count > Page ? blocks.Count * 11 * CacheLine % Page : 0;
        var alignment = count > Page ? Page : CacheLine;
        var bytes = (count * sizeof(double)) + alignment + stagger;
        var start = count > Page ? Allocate<WholePage>(bytes) : Allocate<double>(bytes);
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            // Only advice: a sweep crosses a small page every few cells, and each crossing costs a walk of the page tables.
            _ = Advise(start & ~(nuint)(Page - 1), (nuint)bytes, UseHugePages);
        }

        if (clear)
        {
            NativeMemory.Clear((void*)start, (nuint)bytes);
        }

        var first = ((start + (nuint)alignment - 1) & ~((nuint)alignment - 1)) + (nuint)stagger;
        return new(new Address((double*)first, count), lanes);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);

    private nuint Allocate<T>(long bytes)
        where T : unmanaged
    {
        var block = GC.AllocateUninitializedArray<T>(checked((int)((bytes + sizeof(T) - 1) / sizeof(T))), pinned: true);
        blocks.Add(block);
        return (nuint)Unsafe.AsPointer(ref block[0]);
    }

    /// <summary>An array has fewer than 2³¹ elements, so those of a large one must be large.</summary>
    [InlineArray(Page / sizeof(double))]
    private struct WholePage
    {
        private double first;
    }
}
