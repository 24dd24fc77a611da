using SpecializedDG.Storage;

namespace SpecializedDG.Stepping;

/// <summary>Which thread sweeps which packs: first those that need nothing from other ranks, then the shell around them.</summary>
internal sealed class Schedule
{
    /// <summary>Below this many packs a thread saves less than waiting for it costs.</summary>
    private const int LeastPacksPerThread = 64;

    private readonly Box inner;
    private readonly List<Box> outer = [];
    private readonly int last;

    public Schedule(Grid grid, int rank, int mostThreads)
    {
        (inner, last) = (grid.Whole, grid.Dimension - 1);
        Threads = Math.Clamp(inner.Count / LeastPacksPerThread, 1, Math.Max(mostThreads, 1));
        for (var axis = last; axis >= 0; axis--)
        {
            // A pack depends on the packs beside it, and along x the ghost cells share packs with real ones.
            var (lower, upper, depth) = (inner.Lower[axis], inner.Upper[axis], axis == 0 ? 2 : 1);
            bool IsRemote(int side) => !grid.IsPhysical(side) && grid.Neighbour(side) != rank;
            var from = IsRemote(2 * axis) ? Math.Min(lower + depth, upper) : lower;
            var to = IsRemote((2 * axis) + 1) ? Math.Max(upper - depth, from) : upper;
            outer.AddRange([inner.Between(axis, lower, from), inner.Between(axis, to, upper)]);
            inner = inner.Between(axis, from, to);
        }

        outer.RemoveAll(box => box.Count == 0);
    }

    public int Threads { get; }

    public bool HasOuter => outer.Count > 0;

    public Box[] Inner(int member) => Share([inner], member);

    public Box[] Outer(int member) => Share(outer, member);

    private Box[] Share(IEnumerable<Box> boxes, int member) => [.. boxes.Select(box => box.Slice(AxisToCut(box), member, Threads)).Where(box => box.Count > 0)];

    private int AxisToCut(Box box)
    {
        var axis = last;
        while (axis > 0 && box.Upper[axis] - box.Lower[axis] < 2 * Threads)
        {
            axis--;
        }

        return axis;
    }
}
