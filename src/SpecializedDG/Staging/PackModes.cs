namespace SpecializedDG.Staging;

/// <summary>The lanes of a pack that are in at least each <see cref="CellMode"/>, and those that the last stage marked.</summary>
internal readonly record struct PackModes(int Subcells, int Sturdy, int FirstOrder, int Marked = 0)
{
    /// <summary>A face has the higher mode of its two cells.</summary>
    public static PackModes operator |(PackModes a, PackModes b) => new(a.Subcells | b.Subcells, a.Sturdy | b.Sturdy, 0);

    /// <summary>The modes of the cells below these along x, given those of the pack before.</summary>
    public PackModes Below(PackModes before, int lastLane) =>
        new((Subcells << 1) | (before.Subcells >> lastLane), (Sturdy << 1) | (before.Sturdy >> lastLane), 0);

    public PackModes WithShore(int lanes) => new(Subcells | lanes, Sturdy | lanes, FirstOrder);
}
