using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>Takes the cells of a pack that are in subcells through a stage, on the block of <see cref="CellArguments"/> of their operator.</summary>
internal sealed unsafe class Subcells
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly AxisKernels edges, exchange, subtractSteady, lift, curvature, findReference, force, misfit;
    private readonly FluxSolver[] fluxes;
    private readonly double** arguments;
    private readonly double* left, right, forLeft, forRight, reference, noReference;
    private readonly int innerEdges;

    // A bit for each side that is a wall, and for each that lets the flow out freely.
    private readonly int walls, outlets;

    public Subcells(Discretisation d, Tally tally, double** arguments)
    {
        (this.d, arena, innerEdges) = (d, new Arena(d.Lanes), d.Basis.FacePoints * d.Scheme.Degree);
        (edges, exchange, curvature) = (d.Kernels.ByAxis("Edges"), d.Kernels.ByAxis("Exchange"), d.Kernels.ByAxis("Curvature"));
        (subtractSteady, lift) = (d.Kernels.ByAxis("SubcellSteady"), d.Kernels.ByAxis("SubcellLift"));
        fluxes = [.. Enumerable.Range(0, d.Dimension).Select(axis => new FluxSolver(d, tally, axis, innerEdges))];
        walls = d.Problem.Boundaries.Select((boundary, side) => boundary.Kind == BoundaryKind.Wall ? 1 << side : 0).Sum();
        outlets = d.Problem.Boundaries.Select((boundary, side) => boundary.LetsOut ? 1 << side : 0).Sum();
        this.arguments = arguments;
        arguments[CellArguments.EdgeStates] = left = arena.Vectors(innerEdges * d.Record);
        arguments[CellArguments.EdgeStates + 1] = right = arena.Vectors(innerEdges * d.Record);
        arguments[CellArguments.EdgeFluxes] = forLeft = arena.Vectors(innerEdges * d.Components);
        forRight = arena.Vectors(innerEdges * d.Components);
        (findReference, force, misfit) = (d.Kernels.ByAxis("SlopeReference"), d.Kernels.ByAxis("SubcellForce"), d.Kernels.ByAxis("Misfit"));
        arguments[CellArguments.PolynomialTraces] = arena.Vectors(d.Basis.FacePoints * d.Record);
        arguments[CellArguments.PolynomialTraces + 1] = arena.Vectors(d.Basis.FacePoints * d.Record);
        reference = arena.Vectors(d.Basis.FacePoints * ((3 * d.Scheme.Degree) + 4) * d.Components);
        noReference = arena.Vectors(d.Basis.FacePoints * ((3 * d.Scheme.Degree) + 4) * d.Components);
    }

    /// <summary>Points the arguments to a pack's modes and to the room for its subcells' rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Choose(PackModes modes, double* rate)
    {
        arguments[CellArguments.Modes] = d.Mask(modes.Subcells);
        arguments[CellArguments.Modes + 1] = d.Mask(modes.Sturdy);
        arguments[CellArguments.Modes + 2] = d.Mask(modes.FirstOrder);
        arguments[CellArguments.SubcellRate] = rate;
    }

    /// <summary>Replaces the polynomial's traces along an axis, and finds the states on the inner edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reconstruct(Stage stage, int pack, Slot* slot, int axis, bool hasSteady)
    {
        PointToNeighbours(stage.Source, pack, axis);
        arguments[CellArguments.Reference] = noReference;
        if (hasSteady || d.Dries)
        {
            arguments[CellArguments.Reference] = reference;
            findReference[axis].Run(arguments);
        }

        var face = slot->Face(axis);
        var (lanes, tests) = (slot->Modes.Subcells, stage.Releases && d.Adapts);
        if (tests)
        {
            d.Copy(face->Lower, arguments[CellArguments.PolynomialTraces], d.Basis.FacePoints * d.Record);
            d.Copy(face->Upper, arguments[CellArguments.PolynomialTraces + 1], d.Basis.FacePoints * d.Record);
        }

        slot->Shocks |= edges[axis].Run(arguments).Shock & lanes;
        var found = tests ? misfit[axis].Run(arguments) : default;

        // At an outlet the outer subcell has no slope, so no polynomial would ever fit.
        face->LowerMisfit = found.Misfit(0) & lanes & ~EndsAmong(outlets, pack, 2 * axis);
        face->UpperMisfit = found.Misfit(1) & lanes & ~EndsAmong(outlets, pack, (2 * axis) + 1);
    }

    /// <summary>Adds the fluxes through the inner edges and the fields' force to the rate, less those of a block's steady state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(int pack, PackModes modes, int axis, bool isBalanced)
    {
        var (flux, lanes) = (fluxes[axis], modes.Subcells & d.Adjacency.Owned(pack));
        var shore = flux.Shore(modes.Sturdy) & lanes;
        flux.Common(left, right, forLeft, lanes & ~shore, modes);
        arguments[CellArguments.EdgeFluxes + 1] = shore == 0 ? forLeft : forRight;
        if (shore != 0)
        {
            d.Copy(forLeft, forRight, shore == lanes ? 0 : innerEdges * d.Components);
            flux.Hydrostatic(left, right, forLeft, forRight, shore);
        }

        exchange[axis].Run(arguments);
        if ((d.Sloped[pack] & (1 << axis)) != 0)
        {
            force[axis].Run(arguments);
        }

        if (isBalanced && shore != lanes)
        {
            subtractSteady[axis].Run(arguments);
        }
    }

    /// <summary>Completes the rate with the fluxes through the faces, in place of the polynomial's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Lift()
    {
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            lift[axis].Run(arguments);
        }
    }

    /// <summary>Those of the given lanes that their neighbours do not show to be on a smooth crest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Confirm(PackArray state, int pack, int axis, int lanes)
    {
        if (!curvature[axis].Exists)
        {
            return lanes;
        }

        PointToNeighbours(state, pack, axis);
        return lanes & curvature[axis].Run(arguments).Hard;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndsAmong(int sides, int pack, int side) => ((sides >> side) & 1) == 0 ? 0 : d.Adjacency.Ends(pack, side);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PointToNeighbours(PackArray state, int pack, int axis)
    {
        for (var end = 0; end < 2; end++)
        {
            var side = (2 * axis) + end;
            var (beside, ends) = (d.Adjacency.Original(d.Adjacency.Beside(pack, side)), d.Adjacency.Ends(pack, side));
            arguments[CellArguments.StateBeside + end] = state.Pack(beside);
            arguments[CellArguments.FieldsBeside + end] = d.Fields.Pack(beside);
            arguments[CellArguments.Ends + end] = d.Mask(ends);
            arguments[CellArguments.Walls + end] = d.Mask(EndsAmong(walls, pack, side));
            arguments[CellArguments.GivenEnds + end] = d.Mask(EndsAmong(~(walls | outlets), pack, side));
        }
    }
}
