namespace SpecializedDG.Storage;

/// <summary>The packs from <paramref name="Lower"/> up to but not including <paramref name="Upper"/>.</summary>
internal readonly record struct Box(Index3 Lower, Index3 Upper)
{
    public int Count => Math.Max(Upper.X - Lower.X, 0) * Math.Max(Upper.Y - Lower.Y, 0) * Math.Max(Upper.Z - Lower.Z, 0);

    public bool Contains(Index3 pack) =>
        pack.X >= Lower.X && pack.X < Upper.X && pack.Y >= Lower.Y && pack.Y < Upper.Y && pack.Z >= Lower.Z && pack.Z < Upper.Z;

    public Box Between(int axis, int lower, int upper) => new(Lower.With(axis, lower), Upper.With(axis, upper));

    /// <summary>One of several nearly equal slices across an axis.</summary>
    public Box Slice(int axis, int part, int parts)
    {
        var length = (long)Upper[axis] - Lower[axis];
        return Between(axis, Lower[axis] + (int)(length * part / parts), Lower[axis] + (int)(length * (part + 1) / parts));
    }
}
