namespace SpecializedDG.Storage;

/// <summary>Whether a pack holds the first cell of the mesh along an axis, the last, or a ghost beyond its end.</summary>
[Flags]
internal enum Edges : byte
{
    None = 0,
    First = 1,
    Last = 2,
    Beyond = 4,
}

/// <summary>
/// How a rank's block lies in memory. The block has a layer of ghost cells all round, and each row along x is cut into packs
/// of as many cells as a vector has lanes. A cell's number is its pack's number times the lanes, plus its lane.
/// </summary>
internal sealed class Grid
{
    private readonly int[] neighbours;
    private readonly int rank;

    public Grid(Problem problem, int lanes, Communicator communicator)
    {
        (Mesh, Lanes, Dimension, rank) = (problem.Mesh, lanes, problem.Mesh.Dimension, communicator.Rank);
        Boundaries = [.. problem.Boundaries.Select((given, side) => Mesh.HasArea(side) ? given : Boundary.Axis)];
        (Block, neighbours) = Partition.Of(problem, rank, communicator.Size);
        var (size, ghostsY, ghostsZ) = (Block.Size, Dimension > 1 ? 1 : 0, Dimension > 2 ? 1 : 0);

        // Rows that fill their packs exactly are not pushed into one more by the ghost cell before them.
        First = size.X % lanes == 0 ? lanes : 1;
        var last = First + size.X - 1;
        Packs = new Index3(((last + 1) / lanes) + 1, size.Y + (2 * ghostsY), size.Z + (2 * ghostsZ));
        PackCount = checked(Packs.X * Packs.Y * Packs.Z * lanes) / lanes;
        PackStride = new Index3(1, Packs.X, Packs.X * Packs.Y);
        CellStride = new Index3(1, Packs.X * lanes, Packs.X * Packs.Y * lanes);
        Whole = new Box(new Index3(First / lanes, ghostsY, ghostsZ), new Index3((last / lanes) + 1, size.Y + ghostsY, size.Z + ghostsZ));
        OwnedLanes = LanesBetween(First, last);
        LiveLanes = LanesBetween(IsPhysical(0) ? First : First - 1, IsPhysical(1) ? last : last + 1);
        FaceLanes = LanesBetween(First, last + 1);
        Solid = SolidLanes(axis: 0, shift: 0);
        Adjacency = new Adjacency(this);
    }

    public Mesh Mesh { get; }

    public IReadOnlyList<Boundary> Boundaries { get; }

    /// <summary>Those of all segments of all sides.</summary>
    public IEnumerable<Boundary> AllBoundaries => Boundaries.SelectMany(side => side.Parts).Select(part => part.Boundary);

    /// <summary>By pack, the lanes of solid cells and of their copies. The tables by a pack's place in its row ignore that.</summary>
    public byte[] Solid { get; }

    public Adjacency Adjacency { get; }

    public Block Block { get; }

    public int Lanes { get; }

    public int Dimension { get; }

    /// <summary>The place in its row of the first owned cell.</summary>
    public int First { get; }

    public Index3 Packs { get; }

    public int PackCount { get; }

    public Index3 PackStride { get; }

    public Index3 CellStride { get; }

    /// <summary>The packs that hold cells which this rank owns.</summary>
    public Box Whole { get; }

    /// <summary>By a pack's place in its row: the lanes of cells that this rank owns.</summary>
    public byte[] OwnedLanes { get; }

    /// <summary>Those, and the ghost cells that copy real ones.</summary>
    public byte[] LiveLanes { get; }

    /// <summary>The lanes whose lower x face belongs to an owned cell.</summary>
    public byte[] FaceLanes { get; }

    /// <summary>Whether the mesh ends at this side of the block, numbered 2 × axis + (upper ? 1 : 0).</summary>
    public bool IsPhysical(int side) => neighbours[side] < 0;

    /// <summary>A bit for each side of the mesh whose boundary is of some kind.</summary>
    public int Sides(Func<Boundary, bool> kind) => Boundaries.Select((boundary, side) => kind(boundary) ? 1 << side : 0).Sum();

    public int Neighbour(int side) => neighbours[side];

    public bool IsRemote(int side) => !IsPhysical(side) && neighbours[side] != rank;

    /// <summary>Whether an axis is periodic within the block and its ghost packs are whole copies, so that the originals serve.</summary>
    public bool Wraps(int axis) => axis < Dimension && neighbours[2 * axis] == rank && (axis > 0 || First == Lanes);

    /// <summary>The place along an axis of the packs that a sweep reads for those at a given place.</summary>
    public int Original(int axis, int place) =>
        !Wraps(axis) ? place
        : place < Whole.Lower[axis] ? Whole.Upper[axis] - 1
        : place == Whole.Upper[axis] ? Whole.Lower[axis]
        : place;

    /// <summary>The cell that a sweep reads for a given one.</summary>
    public int Original(int cell)
    {
        var (x, y, z) = PlaceOf(cell / Lanes);
        return (cell % Lanes) + (Lanes * Original(0, x)) + (CellStride.Y * Original(1, y)) + (CellStride.Z * Original(2, z));
    }

    /// <summary>The cell at a place in the block, where -1 and the block's size are the ghost layers.</summary>
    public int CellAt(Index3 local) =>
        local.X + First + ((local.Y + Whole.Lower.Y) * CellStride.Y) + ((local.Z + Whole.Lower.Z) * CellStride.Z);

    public int CellOf(int blockCell)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)blockCell, (uint)Block.CellCount, nameof(blockCell));
        return CellAt((Block with { Offset = default }).MeshIndex(blockCell));
    }

    public Index3 Local(int cell) =>
        new((cell % CellStride.Y) - First, (cell / CellStride.Y % Packs.Y) - Whole.Lower.Y, (cell / CellStride.Z) - Whole.Lower.Z);

    /// <summary>The place of a cell in the mesh along an axis; ghost and padding cells take that of the nearest owned cell.</summary>
    public int MeshIndex(int cell, int axis) => Block.Offset[axis] + Math.Clamp(Local(cell)[axis], 0, Block.Size[axis] - 1);

    public Index3 MeshIndex(int cell) => new(MeshIndex(cell, 0), MeshIndex(cell, 1), MeshIndex(cell, 2));

    /// <summary>The same for the cell that a ghost copies, or for one beside it. Where the mesh ends, its last cell stands in.</summary>
    public int Copied(int cell, int axis, int shift = 0)
    {
        var (index, count) = (Block.Offset[axis] + Local(cell)[axis] + shift, axis < Dimension ? Mesh.Axes[axis].Cells : 1);
        var wraps = axis < Dimension && Boundaries[2 * axis] == Boundary.Periodic;
        return wraps ? ((index % count) + count) % count : Math.Clamp(index, 0, count - 1);
    }

    /// <summary>By pack, the lanes whose neighbour at a distance along an axis is solid.</summary>
    public byte[] SolidLanes(int axis, int shift)
    {
        var masks = new byte[PackCount];
        for (var cell = 0; Mesh.Solid is not null && cell < PackCount * Lanes; cell++)
        {
            var index = new Index3(Copied(cell, 0), Copied(cell, 1), Copied(cell, 2)).With(axis, Copied(cell, axis, shift));
            masks[cell / Lanes] |= (byte)(Mesh.IsSolid(index) ? 1 << (cell % Lanes) : 0);
        }

        return masks;
    }

    public bool IsSolid(int cell) => ((Solid[cell / Lanes] >> (cell % Lanes)) & 1) != 0;

    /// <summary>The true length of a cell along an axis, through its centre.</summary>
    public double Length(int cell, int axis) => Mesh.Axes[axis].Width(MeshIndex(cell, axis)) * Mesh.ScaleFactor(
        axis, Mesh.Axes[0].Coordinate(MeshIndex(cell, 0)), Dimension > 1 ? Mesh.Axes[1].Coordinate(MeshIndex(cell, 1)) : 0);

    /// <summary>Whether the mesh ends at this side of a cell.</summary>
    public bool Touches(int cell, int side) => IsPhysical(side) && Local(cell)[side / 2] == (side % 2 == 0 ? 0 : Block.Size[side / 2] - 1);

    /// <summary>The lanes of a pack of owned cells in which it does.</summary>
    public int Touching(int pack, int side)
    {
        if (side >= 2)
        {
            return Touches(pack * Lanes, side) ? (1 << Lanes) - 1 : 0;
        }

        var lane = (side == 0 ? First : First + Block.Size.X - 1) - (pack % Packs.X * Lanes);
        return IsPhysical(side) && (uint)lane < Lanes ? 1 << lane : 0;
    }

    /// <summary>How the packs at a place along an axis lie to the ends of the mesh.</summary>
    public Edges EdgesAt(int axis, int place)
    {
        var (width, last) = axis == 0 ? (Lanes, First + Block.Size.X - 1) : (1, Block.Size[axis]);
        var lower = place == Whole.Lower[axis] ? Edges.First : axis > 0 && place == 0 ? Edges.Beyond : Edges.None;
        var upper = (place == last / width ? Edges.Last : Edges.None) | (place == (last + 1) / width ? Edges.Beyond : Edges.None);
        return (IsPhysical(2 * axis) ? lower : Edges.None) | (IsPhysical((2 * axis) + 1) ? upper : Edges.None);
    }

    public bool OwnsRow(int pack) => Whole.Contains(PlaceOf(pack) with { X = Whole.Lower.X });

    public int Owned(int pack) => OwnsRow(pack) ? OwnedLanes[pack % Packs.X] & ~Solid[pack] : 0;

    /// <summary>The lanes of a pack that hold owned cells or copies of real ones.</summary>
    public int Live(int pack)
    {
        var (place, ghostLayers) = (PlaceOf(pack), 0);
        for (var side = 2; side < 2 * Dimension; side++)
        {
            ghostLayers += place[side / 2] != (side % 2 == 0 ? 0 : Packs[side / 2] - 1) ? 0 : IsPhysical(side) ? 2 : 1;
        }

        return ~Solid[pack] & (ghostLayers == 0 ? LiveLanes[place.X] : ghostLayers == 1 ? OwnedLanes[place.X] : 0);
    }

    /// <summary>The cells of the outermost owned layer at a side (depth 0) or of the ghost layer beyond it (depth 1).</summary>
    public int[] Layer(int side, int depth)
    {
        var axis = side / 2;
        var layer = new Block(default(Index3).With(axis, side % 2 == 0 ? -depth : Block.Size[axis] - 1 + depth), Block.Size.With(axis, 1));
        return [.. Enumerable.Range(0, layer.CellCount).Select(i => CellAt(layer.MeshIndex(i)))];
    }

    /// <summary>A cell's number within <see cref="Layer"/>.</summary>
    public int PlaceInLayer(int cell, int axis) => new Block(default, Block.Size.With(axis, 1)).Find(Local(cell).With(axis, 0));

    public Index3 PlaceOf(int pack) => new(pack % Packs.X, pack / Packs.X % Packs.Y, pack / PackStride.Z);

    private byte[] LanesBetween(int first, int last)
    {
        var masks = new byte[Packs.X];
        for (var cell = first; cell <= last; cell++)
        {
            masks[cell / Lanes] |= (byte)(1 << (cell % Lanes));
        }

        return masks;
    }
}
