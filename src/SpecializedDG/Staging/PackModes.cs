namespace SpecializedDG.Staging;

/// <summary>The lanes of a pack in at least each <see cref="CellMode"/>, and those that the last stage marked, in one register.</summary>
internal readonly struct PackModes(long sets)
{
    private const long OfFaces = 0xFFFF_FFFF, InBoth = 0x1_0001;

    private readonly long sets = sets;

    public PackModes(int subcells, int sturdy, int firstOrder = 0, int marked = 0)
        : this((uint)subcells | ((long)sturdy << 16) | ((long)firstOrder << 32) | ((long)marked << 48))
    {
    }

    public int Subcells => (ushort)sets;

    public int Sturdy => (ushort)(sets >> 16);

    public int FirstOrder => (ushort)(sets >> 32);

    public int Marked => (ushort)(sets >> 48);

    /// <summary>A face has the higher mode of its two cells.</summary>
    public static PackModes operator |(PackModes a, PackModes b) => new((a.sets | b.sets) & OfFaces);

    /// <summary>The modes of the cells below these along x, given those of the pack before.</summary>
    public PackModes Below(PackModes before, int lastLane) => new((sets << 1) | ((before.sets >> lastLane) & InBoth));

    public PackModes WithShore(int lanes) => new(sets | (lanes * InBoth));
}
