using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpecializedDG.Spaces;

namespace SpecializedDG.Sweeping;

/// <summary>What a sweep holds of a pack from its traces until its last face is known.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Slot
{
    /// <summary>Room for what the space keeps.</summary>
    public double* Kept;

    /// <summary>The pack that the sweep turns to after this one.</summary>
    public int Coming;

    public PackModes Modes;

    /// <summary>The lanes in subcells that hold a strong shock.</summary>
    public int Shocks;

    /// <summary>The lanes whose cell inversion failed.</summary>
    public int Fallback;

    /// <summary>The pack and all around it are dry, so nothing was computed.</summary>
    public bool Quiet;

    private SlotFaces faces;

    /// <summary>Slots lie in pinned memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SlotFace* Face(int axis) => (SlotFace*)Unsafe.AsPointer(ref faces) + axis;

    /// <summary>Forgets what the slot's last pack found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(bool quiet)
    {
        if (Modes.Subcells != 0)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                (Face(axis)->LowerMisfit, Face(axis)->UpperMisfit) = (0, 0);
            }
        }

        (Modes, Shocks, Quiet) = (default, 0, quiet);
    }

    [InlineArray(3)]
    private struct SlotFaces
    {
        private SlotFace first;
    }
}

/// <summary>A pack's traces along one axis, and the fluxes through its lower faces.</summary>
internal unsafe struct SlotFace
{
    // The neighbours along the axis.
    public Slot* Before;
    public Slot* After;

    public double* Lower;
    public double* Upper;

    /// <summary>The flux for the cells below the faces. It is the same memory as <see cref="ForRight"/> unless a field jumps.</summary>
    public double* ForLeft;

    /// <summary>The flux for the pack's own cells.</summary>
    public double* ForRight;

    /// <summary>Room for the common flux.</summary>
    public double* Flux;

    /// <summary>Room for two differing fluxes.</summary>
    public double* Split;

    /// <summary>The traces outside the mesh's upper side.</summary>
    public double* Outside;

    /// <summary>The lanes whose trace outside the upper side is dry or nearly so.</summary>
    public int OutsideShore;

    // The lanes in subcells whose polynomial would not fit on the lower face, and on the upper.
    public int LowerMisfit;
    public int UpperMisfit;

    public FaceVerdict Verdict;
}

/// <summary>Lanes of faces: those whose jump troubles both cells, and those whose left or right trace is not admissible or too fast.</summary>
internal record struct FaceVerdict(int Jumps, int UnsoundLeft, int UnsoundRight);
