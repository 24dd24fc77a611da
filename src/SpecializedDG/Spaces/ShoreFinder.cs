using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;

namespace SpecializedDG.Spaces;

/// <summary>Finds the cells that are treated as finite volumes because they are dry or nearly so.</summary>
internal sealed unsafe class ShoreFinder(Discretisation d)
{
    private readonly AxisKernels classify = d.Kernels.ByAxis("Classify");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(double* state, double* fields)
    {
        var shore = 0;
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            // These are the first three of the cell arguments.
            shore |= classify[axis].Run(state, fields, d.Numbers).Hard;
        }

        return shore;
    }
}
