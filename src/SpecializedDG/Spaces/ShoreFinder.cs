using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;

namespace SpecializedDG.Spaces;

/// <summary>Finds the cells that are treated as finite volumes because they are dry or nearly so.</summary>
internal sealed unsafe class ShoreFinder(Discretisation d)
{
    private readonly Kernel screen = d.Kernels.Optional("Screen");
    private readonly AxisKernels classify = d.Kernels.ByAxis("Classify");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(double* state, double* fields, int lanes)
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
