namespace SpecializedDG.Storage;

/// <summary>The same number of values for every cell of a grid: pack by pack, and within a pack one vector for each value.</summary>
internal sealed class PackArray
{
    private readonly Arena arena;
    private readonly Vectors first;
    private readonly int lanes, stride;

    /// <summary>With a margin, that many packs before the first and after the last may be read too.</summary>
    public PackArray(Grid grid, int values, bool clear = true, int margin = 0)
        : this(grid, values, values, clear, margin)
    {
    }

    private PackArray(Grid grid, int values, int stride, bool clear, int margin)
    {
        (Values, this.stride, lanes, arena, Dry) = (values, stride, grid.Lanes, new Arena(grid.Lanes), new bool[grid.PackCount]);
        first = arena.Vectors(((grid.PackCount + (2L * margin) - 1) * stride) + values, clear) + ((long)margin * stride);
    }

    public int Values { get; }

    /// <summary>The packs that are known to hold nothing, and that nothing outside the grid can wet.</summary>
    public bool[] Dry { get; }

    /// <summary>For a state: the greatest wave speed along each axis at any node of any rank, if that was measured.</summary>
    public double[] NodeSpeeds { get; } = new double[3];

    /// <summary>For values that stay 0. All packs are the same memory, which never leaves the cache.</summary>
    public static PackArray OfZeros(Grid grid, int values) => new(grid, values, stride: 0, clear: true, margin: 0);

    [MethodImpl(Inline)]
    public Vectors Pack(int pack) => first + ((long)pack * stride);

    [MethodImpl(Inline)]
    public Lane Cell(int cell) => Pack(cell >> BitOperations.Log2((uint)lanes)).Lane(cell & (lanes - 1));

    [MethodImpl(Inline)]
    public void Prefetch(int pack) => Pack(pack).Address.Prefetch(Values * lanes);

    public void CopyPacks(int from, PackArray target, int to, int packs) =>
        Pack(from).Address.CopyTo(target.Pack(to).Address, (long)packs * stride * lanes);

    public PackArray CopyTo(PackArray target)
    {
        CopyPacks(0, target, 0, Dry.Length);
        Dry.CopyTo(target.Dry, 0);
        GC.KeepAlive(arena);
        return target;
    }
}
