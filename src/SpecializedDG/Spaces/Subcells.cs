using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>Takes the cells of a pack that are in subcells through a stage, on the <see cref="CellCall"/> of their operator.</summary>
internal sealed class Subcells(Plan plan, MeshData data, Stage stage, Arena arena, Tally tally, StrongBox<CellCall> call)
{
    private readonly KernelSet kernels = plan.Kernels;
    private readonly Adjacency packs = data.Grid.Adjacency;
    private readonly FluxSolver[] fluxes =
        [.. Enumerable.Range(0, plan.Dimension).Select(axis => new FluxSolver(plan, stage.Uniforms, arena, tally, axis, InnerEdges(plan)))];

    private readonly Vectors left = arena.Vectors(InnerEdges(plan) * plan.Record), right = arena.Vectors(InnerEdges(plan) * plan.Record);
    private readonly Vectors forLeft = arena.Vectors(InnerEdges(plan) * plan.Components);
    private readonly Vectors forRight = arena.Vectors(InnerEdges(plan) * plan.Components);
    private readonly Vectors lowerPolynomial = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly Vectors upperPolynomial = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly Vectors reference = arena.Vectors(ReferenceLength(plan)), noReference = arena.Vectors(ReferenceLength(plan));
    private readonly int curved = Enumerable.Range(0, plan.Dimension).Sum(axis => data.Grid.Mesh.Power(axis) > 0 ? 1 << axis : 0);

    /// <summary>Points the call to a pack's modes and to the room for its subcells' rate.</summary>
    [MethodImpl(Inline)]
    public void Choose(PackModes modes, Vectors rate)
    {
        ref var cell = ref call.Value;
        (cell.InSubcells, cell.Sturdy, cell.FirstOrder) = (Mask.Of(modes.Subcells), Mask.Of(modes.Sturdy), Mask.Of(modes.FirstOrder));
        cell.SubcellRate = rate;
    }

    /// <summary>Replaces the polynomial's traces along an axis, and finds the states on the inner edges.</summary>
    [MethodImpl(Hot)]
    public void Reconstruct(int pack, SlotFace face, int axis, bool hasSteady)
    {
        ref var cell = ref call.Value;
        PointToNeighbours(pack, axis);
        (cell.Left, cell.Right, cell.Reference) = (left, right, noReference);
        if (hasSteady || plan.Dries)
        {
            cell.Reference = reference;
            kernels.SlopeReference[axis].Run(cell);
        }

        var (lanes, tests) = (face.Slot.Modes.Subcells, stage.Releases && plan.Adapts);
        if (tests)
        {
            (cell.LowerPolynomial, cell.UpperPolynomial) = (lowerPolynomial, upperPolynomial);
            face.Lower.CopyTo(lowerPolynomial, plan.Basis.FacePoints * plan.Record);
            face.Upper.CopyTo(upperPolynomial, plan.Basis.FacePoints * plan.Record);
        }

        face.Slot.Shocks |= kernels.Edges[axis].Run(cell).Shock & lanes;
        var found = tests ? kernels.Misfit[axis].Run(cell) : default;

        // At an outlet the outer subcell has no slope, so no polynomial would ever fit.
        face.LowerMisfit = found.Misfit(0) & lanes & ~packs.Outlets(pack, 2 * axis);
        face.UpperMisfit = found.Misfit(1) & lanes & ~packs.Outlets(pack, (2 * axis) + 1);
    }

    /// <summary>Adds the fluxes through the inner edges and the fields' force to the rate, less those of a block's steady state.</summary>
    [MethodImpl(Hot)]
    public void Exchange(int pack, PackModes modes, int axis, bool isBalanced)
    {
        ref var cell = ref call.Value;
        var (flux, lanes) = (fluxes[axis], modes.Subcells & packs.Owned(pack));
        var shore = flux.Shore(modes.Sturdy) & lanes;
        flux.Common(left.As<Left>(), right.As<Right>(), forLeft, lanes & ~shore, modes);
        (cell.ForLeft, cell.ForRight) = (forLeft, shore == 0 && !flux.HasProducts ? forLeft : forRight);
        if (flux.HasProducts)
        {
            flux.TakePath(forLeft, forRight);
        }

        if (shore != 0)
        {
            forLeft.CopyTo(forRight, shore == lanes || flux.HasProducts ? 0 : InnerEdges(plan) * plan.Components);
            flux.Hydrostatic(left.As<Left>(), right.As<Right>(), forLeft.As<ForLeft>(), forRight.As<ForRight>(), shore);
        }

        tally.Weigh(data.Metric, pack, axis);
        kernels.Exchange[axis].Run(cell);
        if (((data.Sloped[pack] | curved) & (1 << axis)) != 0 || flux.HasProducts)
        {
            kernels.SubcellForce[axis].Run(cell);
        }

        if (isBalanced && shore != lanes)
        {
            kernels.SubcellSteady[axis].Run(cell);
        }
    }

    /// <summary>Those of the given lanes that their neighbours do not show to be on a smooth crest.</summary>
    [MethodImpl(Inline)]
    public int Confirm(int pack, int axis, int lanes)
    {
        if (!kernels.Curvature[axis].Exists)
        {
            return lanes;
        }

        PointToNeighbours(pack, axis);
        return lanes & kernels.Curvature[axis].Run(call.Value).Hard;
    }

    private static int InnerEdges(Plan plan) => plan.Basis.FacePoints * plan.Scheme.Degree;

    private static int ReferenceLength(Plan plan) => plan.Basis.FacePoints * ((3 * plan.Scheme.Degree) + 4) * plan.Components;

    [MethodImpl(Hot)]
    private void PointToNeighbours(int pack, int axis) =>
        (call.Value.Below, call.Value.Above) = (Beyond(pack, 2 * axis), Beyond(pack, (2 * axis) + 1));

    [MethodImpl(Inline)]
    private Beside Beyond(int pack, int side)
    {
        var other = packs.Original(packs.Beside(pack, side));
        var (ends, walls) = (packs.Ends(pack, side), packs.Walls(pack, side));
        return new(
            stage.Source.Pack(other), data.Fields.Pack(other),
            Ends: Mask.Of(ends), Walls: Mask.Of(walls), Given: Mask.Of(ends & ~walls & ~packs.Outlets(pack, side)));
    }
}
