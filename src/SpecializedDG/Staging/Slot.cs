namespace SpecializedDG.Staging;

/// <summary>What a sweep holds of a pack from its traces until its last face is known.</summary>
internal sealed class Slot
{
    /// <summary>Room for what the space keeps.</summary>
    public Vectors Kept;

    /// <summary>The pack that the sweep turns to after this one.</summary>
    public int Coming;

    public PackModes Modes;

    /// <summary>The lanes in subcells that hold a strong shock.</summary>
    public int Shocks;

    /// <summary>The lanes whose cell inversion failed.</summary>
    public int Fallback;

    /// <summary>The pack and all around it are dry, so nothing was computed.</summary>
    public bool Quiet;

    /// <summary>One for each axis of the mesh.</summary>
    public InlineArray3<SlotFace> Faces;

    /// <summary>Forgets what the slot's last pack found.</summary>
    [MethodImpl(Inline)]
    public void Reset(bool quiet)
    {
        for (var axis = 0; Modes.Subcells != 0 && axis < 3 && Faces[axis] is { } face; axis++)
        {
            (face.LowerMisfit, face.UpperMisfit) = (0, 0);
        }

        (Modes, Shocks, Quiet) = (default, 0, quiet);
    }
}

/// <summary>A pack's traces along one axis, and the fluxes through its lower faces.</summary>
internal sealed class SlotFace
{
    /// <summary>The slot that this belongs to.</summary>
    public readonly Slot Slot;

    /// <summary>The same of the neighbours along the axis.</summary>
    public SlotFace Before, After;

    /// <summary>The traces on the pack's two sides, and those outside the mesh's upper side.</summary>
    public Vectors Lower, Upper, Outside;

    /// <summary>The flux for the cells below the faces, and for the pack's own. They are the same memory unless a field jumps.</summary>
    public Vectors ForLeft, ForRight;

    /// <summary>Room for the common flux, and for two differing ones.</summary>
    public Vectors Flux, Split;

    /// <summary>The lanes whose trace outside the upper side is dry or nearly so.</summary>
    public int OutsideShore;

    /// <summary>The lanes in subcells whose polynomial would not fit on the lower face, and on the upper.</summary>
    public int LowerMisfit, UpperMisfit;

    /// <summary>Whether the pack's lines along the axis have steady states from the block.</summary>
    public bool IsBalanced;

    public FaceVerdict Verdict;

    public SlotFace(Slot slot) => (Slot, Before, After) = (slot, this, this);
}

/// <summary>Lanes of faces: those whose jump troubles both cells, and those whose left or right trace is unsound.</summary>
internal record struct FaceVerdict(int Jumps, int UnsoundLeft, int UnsoundRight);
