using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;

namespace SpecializedDG.Spaces;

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

/// <summary>Tells which cells are in subcells: those that the last stage marked, and those that are dry or nearly so.</summary>
internal sealed unsafe class ModeFinder(Discretisation d)
{
    private readonly Kernel screen = d.Kernels.Optional("Screen");
    private readonly AxisKernels classify = d.Kernels.ByAxis("Classify");
    private readonly bool dries = d.Dries, adapts = d.Adapts;
    private readonly int modeAt = d.Evolving * d.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackModes Find(double* state, double* fields, int lanes)
    {
        var shore = dries ? Shore(state, fields, lanes) : 0;
        var marked = adapts ? d.LanesFrom(state + modeAt, CellMode.Subcells) & lanes : 0;
        int From(int mode) => marked & d.LanesFrom(state + modeAt, mode);
        return marked == 0 ? new(shore, shore, 0) : new(shore | marked, shore | From(CellMode.Sturdy), From(CellMode.FirstOrder), marked);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Shore(double* state, double* fields, int lanes)
    {
        // These are the first three of the cell arguments.
        if (screen.Exists && (screen.Run(state, fields, d.Numbers).Hard & lanes) == 0)
        {
            return 0;
        }

        var shore = 0;
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            shore |= classify[axis].Run(state, fields, d.Numbers).Hard;
        }

        return shore & lanes;
    }
}
