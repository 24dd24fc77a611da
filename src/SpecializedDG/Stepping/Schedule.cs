namespace SpecializedDG.Stepping;

/// <summary>Cuts a block into boxes: first those that need nothing from other ranks, then the shell around them.</summary>
internal sealed class Schedule
{
    /// <summary>Below this many packs a thread saves less than waiting for it costs.</summary>
    private const int LeastPacksPerThread = 64;

    /// <summary>A box this thick spends little on the layers around it.</summary>
    private const int Thick = 16;

    /// <summary>In 3D a sweep holds a whole plane of its box, and this many rows of one stay in cache.</summary>
    private const int RowsPerTile = 8;

    /// <summary>More boxes than this for a thread even out no further waiting.</summary>
    private const int MostBoxes = 8;

    private readonly int last;

    public Schedule(Grid grid, int mostThreads)
    {
        var (inner, outer) = (grid.Whole, new List<Box>());
        (last, Threads) = (grid.Dimension - 1, Math.Clamp(inner.Count / LeastPacksPerThread, 1, Math.Max(mostThreads, 1)));
        for (var axis = last; axis >= 0; axis--)
        {
            // A pack depends on the packs beside it, and along x the ghost cells may share packs with real ones.
            var (lower, upper, depth) = (inner.Lower[axis], inner.Upper[axis], axis == 0 ? 2 : 1);
            var from = grid.IsRemote(2 * axis) ? Math.Min(lower + depth, upper) : lower;
            var to = grid.IsRemote((2 * axis) + 1) ? Math.Max(upper - depth, from) : upper;
            outer.AddRange([inner.Between(axis, lower, from), inner.Between(axis, to, upper)]);
            inner = inner.Between(axis, from, to);
        }

        (Inner, Outer) = (Queue([inner]), Queue(outer));
    }

    public int Threads { get; }

    public BoxQueue Inner { get; }

    public BoxQueue Outer { get; }

    private static IEnumerable<Box> Slices(Box box, int axis, int parts) =>
        Enumerable.Range(0, parts).Select(part => box.Slice(axis, part, parts));

    private BoxQueue Queue(IEnumerable<Box> boxes) =>
        new([.. boxes.Where(box => box.Count > 0).SelectMany(Cut).Where(box => box.Count > 0)], last);

    private IEnumerable<Box> Cut(Box box)
    {
        int Length(int axis) => box.Upper[axis] - box.Lower[axis];
        var tiles = last < 2 ? 1 : Math.Max(Length(1) / RowsPerTile, 1);
        var across = Enumerable.Range(0, last + 1).LastOrDefault(axis => Length(axis) >= 2 * Threads);
        var turns = Math.Clamp(Length(across) / (Thick * Threads), 1, Math.Max(MostBoxes / tiles, 1));
        var slices = Threads == 1 || tiles >= MostBoxes / 2 * Threads ? 1 : Threads * turns;
        return Slices(box, across, slices).SelectMany(slice => Slices(slice, 1, tiles));
    }
}
