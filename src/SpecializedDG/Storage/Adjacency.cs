namespace SpecializedDG.Storage;

/// <summary>What a <see cref="Grid"/> says of each pack and its sides, as tables, since working it out takes divisions.</summary>
internal sealed class Adjacency
{
    private readonly int sides;
    private readonly int[] originals, beside;
    private readonly byte[] owned, live, ends;

    public Adjacency(Grid grid)
    {
        sides = 2 * grid.Dimension;
        (originals, owned, live) = (new int[grid.PackCount], new byte[grid.PackCount], new byte[grid.PackCount]);
        (beside, ends) = (new int[grid.PackCount * sides], new byte[grid.PackCount * sides]);
        for (var pack = 0; pack < grid.PackCount; pack++)
        {
            originals[pack] = grid.Original(pack * grid.Lanes) / grid.Lanes;
            (owned[pack], live[pack]) = ((byte)grid.Owned(pack), (byte)grid.Live(pack));
        }

        for (var i = 0; i < beside.Length; i++)
        {
            var (pack, side) = Math.DivRem(i, sides);
            beside[i] = Math.Clamp(pack + ((side % 2 == 0 ? -1 : 1) * grid.PackStride[side / 2]), 0, grid.PackCount - 1);
            ends[i] = (byte)grid.Touching(pack, side);
        }
    }

    /// <summary>The pack whose values a sweep reads for this one.</summary>
    [MethodImpl(Inline)]
    public int Original(int pack) => originals[pack];

    /// <summary>The pack beyond a side, or some other where there is none.</summary>
    [MethodImpl(Inline)]
    public int Beside(int pack, int side) => beside[(pack * sides) + side];

    /// <inheritdoc cref="Grid.Touching"/>
    [MethodImpl(Inline)]
    public int Ends(int pack, int side) => ends[(pack * sides) + side];

    [MethodImpl(Inline)]
    public int Owned(int pack) => owned[pack];

    /// <inheritdoc cref="Grid.Live"/>
    [MethodImpl(Inline)]
    public int Live(int pack) => live[pack];
}
