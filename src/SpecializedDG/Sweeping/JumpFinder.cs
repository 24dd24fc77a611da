using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;

namespace SpecializedDG.Sweeping;

/// <summary>Finds the faces along one axis whose jump troubles the cells beside them.</summary>
internal sealed unsafe class JumpFinder(Discretisation d, Stage stage, int axis)
{
    private readonly Kernel screen = d.Kernels.ByAxis("Jumps")[axis], test = d.Kernels.ByAxis("JumpTest")[axis];
    private readonly Kernel standing = d.Kernels.ByAxis("Standing")[axis];
    private readonly byte[]? steadyJumps = d.Steady?.Jumps[axis];
    private readonly int points = d.Basis.FacePoints;

    // The outside of such a side is made from the inside, and differs from it on purpose.
    private readonly bool lowerLetsOut = d.Problem.Boundaries[2 * axis].LetsOut, upperLetsOut = d.Problem.Boundaries[(2 * axis) + 1].LetsOut;

    /// <summary>For lanes that have a common flux. It replaces that flux at the jumps of a given steady state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int pack, double* left, double* right, int lanes, double* common, int known = 0)
    {
        var found = (stage.Watches && known != lanes) || stage.RecordsSteady ? screen.Run(points, left, right, common, d.Numbers).Hard & lanes : 0;
        found &= steadyJumps is null ? ~0 : ~HoldSteadyJumps(pack, left, right, lanes, found, common);
        return (found & ~known) == 0 ? 0 : Test(pack, left, right, found);
    }

    /// <summary>The modal space has no nodes, and its limiter applies the test to what the screen finds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Test(int pack, double* left, double* right, int lanes)
    {
        if (!stage.Watches || !test.Exists)
        {
            return stage.Watches ? lanes : 0;
        }

        var (packs, state) = (d.Adjacency, stage.Source);
        var (own, below) = (packs.Original(pack), packs.Original(packs.Beside(pack, 2 * axis)));
        var (hasLeft, hasRight) = (lanes & ~packs.Ends(pack, 2 * axis), packs.Live(pack));
        lanes &= (lowerLetsOut ? hasLeft : ~0) & (upperLetsOut ? hasRight : ~0);
        return lanes & test.Run(state.Pack(own), state.Pack(below), d.Numbers, left, right, d.Mask(hasLeft), d.Mask(hasRight)).Hard;
    }

    // Most fluxes smear a jump that stands still, and subtracting that would leave their stiffest part behind.
    private int HoldSteadyJumps(int pack, double* left, double* right, int lanes, int found, double* common)
    {
        if (stage.RecordsSteady)
        {
            steadyJumps![pack] = (byte)found;
        }

        var marked = steadyJumps![pack] & lanes;
        return marked == 0 ? 0 : marked & ~standing.Run(points, left, right, common, d.Mask(marked)).Hard;
    }
}
