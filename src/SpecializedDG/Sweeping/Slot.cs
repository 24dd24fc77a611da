using System.Runtime.CompilerServices;

namespace SpecializedDG.Sweeping;

/// <summary>What a sweep holds of a pack from its volume terms until its last face is known.</summary>
internal unsafe struct Slot
{
    public double* Rate;

    /// <summary>The lanes of cells that are finite volumes on a shore.</summary>
    public int Shore;

    /// <summary>The lanes whose cell inversion failed.</summary>
    public int Fallback;

    /// <summary>The pack and all around it are dry, so nothing was computed.</summary>
    public bool Quiet;

    public SlotFaces Faces;
}

[InlineArray(3)]
internal struct SlotFaces
{
    private SlotFace first;
}

/// <summary>A pack's traces along one axis, and the fluxes through its lower faces.</summary>
internal unsafe struct SlotFace
{
    public double* Lower;
    public double* Upper;

    /// <summary>The flux for the cells below the faces. It is the same memory as <see cref="ForRight"/> unless a field jumps.</summary>
    public double* ForLeft;

    /// <summary>The flux for the pack's own cells.</summary>
    public double* ForRight;

    /// <summary>Room for the common flux.</summary>
    public double* Flux;

    /// <summary>Room for the two differing fluxes, and then for the traces outside the mesh's upper side.</summary>
    public double* Spare;

    /// <summary>The lanes whose trace outside the upper side is dry or nearly so.</summary>
    public int OutsideShore;

    /// <summary>The lanes whose lower face has a noticeable jump in the state.</summary>
    public int Jumps;
}
