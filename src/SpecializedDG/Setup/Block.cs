namespace SpecializedDG;

/// <summary>A value for each of the three axes.</summary>
public readonly record struct Index3(int X, int Y, int Z)
{
    /// <summary>The value for axis 0, 1 or 2.</summary>
    public int this[int axis]
    {
        [MethodImpl(Inline)]
        get => axis == 0 ? X : axis == 1 ? Y : Z;
    }

    /// <summary>A copy with the value for one axis replaced.</summary>
    public Index3 With(int axis, int value) => new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);
}

/// <summary>A box of cells within a mesh, numbered from 0 with x fastest. An axis that the mesh lacks has offset 0 and size 1.</summary>
public readonly record struct Block(Index3 Offset, Index3 Size)
{
    /// <summary>The number of cells.</summary>
    public int CellCount => checked(Size.X * Size.Y * Size.Z);

    /// <summary>Where the block's cell lies in the mesh.</summary>
    public Index3 MeshIndex(int cell) =>
        new(Offset.X + (cell % Size.X), Offset.Y + (cell / Size.X % Size.Y), Offset.Z + (cell / Size.X / Size.Y));

    /// <summary>The number of a mesh cell within the block, or -1 if it lies outside.</summary>
    public int Find(Index3 index)
    {
        var (x, y, z) = (index.X - Offset.X, index.Y - Offset.Y, index.Z - Offset.Z);
        return (uint)x < Size.X && (uint)y < Size.Y && (uint)z < Size.Z ? x + (Size.X * (y + (Size.Y * z))) : -1;
    }
}
