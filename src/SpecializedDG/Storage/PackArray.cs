namespace SpecializedDG.Storage;

/// <summary>The same number of values for every cell of a grid: pack by pack, and within a pack one vector for each value.</summary>
internal sealed class PackArray
{
    private readonly Arena arena;
    private readonly Vectors first;
    private readonly int lanes;

    /// <summary>With a margin, that many packs before the first and after the last may be read too.</summary>
    public PackArray(Grid grid, int values, bool clear = true, int margin = 0)
    {
        (Values, lanes, arena, Dry) = (values, grid.Lanes, new Arena(grid.Lanes), new bool[grid.PackCount]);
        first = arena.Vectors((grid.PackCount + (2L * margin)) * values, clear) + (margin * values);
    }

    public int Values { get; }

    /// <summary>The packs that are known to hold nothing, and that nothing outside the grid can wet.</summary>
    public bool[] Dry { get; }

    /// <summary>For a state: the greatest wave speed along each axis at any node of any rank, if that was measured.</summary>
    public double[] NodeSpeeds { get; } = new double[3];

    [MethodImpl(Inline)]
    public Vectors Pack(int pack) => first + ((long)pack * Values);

    [MethodImpl(Inline)]
    public Lane Cell(int cell) => Pack(cell >> BitOperations.Log2((uint)lanes)).Lane(cell & (lanes - 1));

    [MethodImpl(Inline)]
    public void Prefetch(int pack) => Pack(pack).Address.Prefetch(Values * lanes);

    public PackArray CopyTo(PackArray target)
    {
        first.CopyTo(target.first, Dry.Length * Values);
        Dry.CopyTo(target.Dry, 0);
        GC.KeepAlive(arena);
        return target;
    }
}
