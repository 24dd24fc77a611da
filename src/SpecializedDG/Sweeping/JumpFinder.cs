using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>Finds the faces along one axis whose jump troubles the cells beside them.</summary>
internal sealed class JumpFinder(Plan plan, MeshData data, Stage stage, Tally tally, int axis)
{
    private readonly Kernel<JumpsCall> screen = plan.Kernels.Jumps[axis];
    private readonly Kernel<CellCall> test = plan.Kernels.JumpTest[axis];
    private readonly byte[]? steadyJumps = data.Steady?.Jumps[axis];
    private readonly int points = plan.Basis.FacePoints;
    private CellCall call = new() { Uniforms = stage.Uniforms.All, Strongest = tally.StrongestJump };

    /// <summary>For lanes that have a common flux. It replaces that flux at the jumps of a given steady state.</summary>
    [MethodImpl(Inline)]
    public int Find(int pack, Out<Left> left, Out<Right> right, int lanes, Vectors common, int known = 0)
    {
        var screens = (stage.Watches && known != lanes) || stage.RecordsSteady;
        var found = screens ? screen.Run(points, new(left, right, common.As<Flux>(), stage.Uniforms)).Hard & lanes : 0;
        found &= steadyJumps is null ? ~0 : ~HoldSteadyJumps(pack, left, right, lanes, found, common.As<Flux>());
        return (found & ~known) == 0 ? 0 : Test(pack, left, right, found);
    }

    /// <summary>The modal space has no nodes, and its limiter applies the test to what the screen finds.</summary>
    [MethodImpl(Hot)]
    public int Test(int pack, Out<Left> left, Out<Right> right, int lanes, bool onShore = false)
    {
        if (!stage.Watches || !test.Exists)
        {
            return stage.Watches ? lanes : 0;
        }

        var packs = data.Grid.Adjacency;
        var (hasLeft, hasRight) = (lanes & ~packs.Ends(pack, 2 * axis), packs.Live(pack));
        call.State = stage.Source.Pack(packs.Original(pack));
        var below = stage.Source.Pack(packs.Original(packs.Beside(pack, 2 * axis)));
        call.Below = new() { State = below, Given = Mask.Of(packs.GivenFaces(pack, axis)) };
        (call.Left, call.Right, call.HasLeft, call.HasRight) = (left.Pointer, right.Pointer, Mask.Of(hasLeft), Mask.Of(hasRight));

        // The outside of an outlet is made from the inside, and differs from it on purpose.
        lanes &= ~packs.OutletFaces(pack, axis);
        call.Active = Mask.Of(onShore ? 0 : lanes);
        return lanes & test.Run(call).Hard;
    }

    // Most fluxes smear a jump that stands still, and subtracting that would leave their stiffest part behind.
    private int HoldSteadyJumps(int pack, In<Left> left, In<Right> right, int lanes, int found, Out<Flux> common)
    {
        if (stage.RecordsSteady)
        {
            steadyJumps![pack] = (byte)found;
        }

        var marked = steadyJumps![pack] & lanes;
        return marked == 0 ? 0 : marked & ~plan.Kernels.Standing[axis].Run(points, new(left, right, common, Only(marked))).Hard;
    }
}
