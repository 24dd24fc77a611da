namespace SpecializedDG.Storage;

/// <summary>What a <see cref="Grid"/> says of each pack and its sides, as tables, since working it out takes divisions.</summary>
internal sealed class Adjacency
{
    private readonly int sides;
    private readonly Grid grid;
    private readonly int[] originals, beside;
    private readonly byte[] owned, live, ends, walls, outlets, outletFaces, givenFaces;

    public Adjacency(Grid grid)
    {
        (this.grid, sides) = (grid, 2 * grid.Dimension);
        (originals, owned, live) = (new int[grid.PackCount], new byte[grid.PackCount], new byte[grid.PackCount]);
        (beside, ends) = (new int[grid.PackCount * sides], new byte[grid.PackCount * sides]);
        (walls, outlets) = (new byte[ends.Length], new byte[ends.Length]);
        (outletFaces, givenFaces) = (new byte[ends.Length / 2], new byte[ends.Length / 2]);
        byte[][] solid = [.. Enumerable.Range(0, sides).Select(side => grid.SolidLanes(side / 2, side % 2 == 0 ? -1 : 1))];
        for (var pack = 0; pack < grid.PackCount; pack++)
        {
            originals[pack] = grid.Original(pack * grid.Lanes) / grid.Lanes;
            (owned[pack], live[pack]) = ((byte)grid.Owned(pack), (byte)grid.Live(pack));
        }

        for (var i = 0; i < beside.Length; i++)
        {
            var (pack, side) = Math.DivRem(i, sides);
            beside[i] = Math.Clamp(pack + ((side % 2 == 0 ? -1 : 1) * grid.PackStride[side / 2]), 0, grid.PackCount - 1);
            walls[i] = (byte)(solid[side][pack] & ~grid.Solid[pack]);
            ends[i] = (byte)(grid.Touching(pack, side) | walls[i]);
        }
    }

    /// <summary>Notes what lies beyond a cell at which the mesh ends.</summary>
    public void Assign(int cell, int side, Boundary boundary)
    {
        var (pack, lane) = Math.DivRem(cell, grid.Lanes);
        var (facePack, faceLane) = Math.DivRem(cell + (side % 2 * grid.CellStride[side / 2]), grid.Lanes);

        // Slopes take an axis for a mirror, or a steep one would drain the innermost subcell. Its face is tested no more than an outlet's.
        var isAxis = boundary == Boundary.Axis;
        walls[(pack * sides) + side] |= (byte)(boundary == Boundary.Wall || isAxis ? 1 << lane : 0);
        outlets[(pack * sides) + side] |= (byte)(boundary.LetsOut || isAxis ? 1 << lane : 0);
        outletFaces[((facePack * sides) + side) / 2] |= (byte)(boundary.LetsOut || isAxis ? 1 << faceLane : 0);
        givenFaces[((facePack * sides) + side) / 2] |= (byte)(boundary.Function is not null ? 1 << faceLane : 0);
    }

    /// <summary>The pack whose values a sweep reads for this one.</summary>
    [MethodImpl(Inline)]
    public int Original(int pack) => originals[pack];

    /// <summary>The pack beyond a side, or some other where there is none.</summary>
    [MethodImpl(Inline)]
    public int Beside(int pack, int side) => beside[(pack * sides) + side];

    /// <summary>The lanes with no cell beyond a side, because the mesh ends or is solid there.</summary>
    [MethodImpl(Inline)]
    public int Ends(int pack, int side) => ends[(pack * sides) + side];

    public bool EndsAt(int cell, int side) => ((Ends(cell / grid.Lanes, side) >> (cell % grid.Lanes)) & 1) != 0;

    /// <summary>Those that end in a wall.</summary>
    [MethodImpl(Inline)]
    public int Walls(int pack, int side) => walls[(pack * sides) + side];

    /// <summary>Those that end in a boundary which lets out and imposes nothing.</summary>
    [MethodImpl(Inline)]
    public int Outlets(int pack, int side) => outlets[(pack * sides) + side];

    /// <summary>The lanes whose lower face is such a boundary, of the cell on either side.</summary>
    [MethodImpl(Inline)]
    public int OutletFaces(int pack, int axis) => outletFaces[(pack * sides / 2) + axis];

    /// <summary>Those whose lower face has data that may vary in time.</summary>
    [MethodImpl(Inline)]
    public int GivenFaces(int pack, int axis) => givenFaces[(pack * sides / 2) + axis];

    [MethodImpl(Inline)]
    public int Owned(int pack) => owned[pack];

    /// <inheritdoc cref="Grid.Live"/>
    [MethodImpl(Inline)]
    public int Live(int pack) => live[pack];
}
