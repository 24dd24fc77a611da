using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>The collocated space: kernels along the grid lines of each axis, then one that takes the stage.</summary>
internal sealed unsafe class CollocatedOperator : CellOperator
{
    private readonly Kernel nodes, update, sources, settle;
    private readonly Kernel[] volume, traces, steady, lift, slopes, subcells;
    private readonly CarefulLines? careful;
    private readonly double* shared;
    private readonly double* trusted;
    private readonly int faceFields;
    private readonly bool dries;

    public CollocatedOperator(Discretisation d, Tally tally)
        : base(d, tally)
    {
        var table = d.Kernels;
        (nodes, update, sources, settle) = (table.Optional("Nodes"), table["Update"], table.Optional("Sources"), table.Optional("Settle"));
        (volume, traces, steady, lift) = (table.ByAxis("Volume"), table.ByAxis("Traces"), table.ByAxis("Steady"), table.ByAxis("Lift"));
        (slopes, subcells) = (table.ByAxis("Slopes"), table.ByAxis("Subcells"));
        careful = nodes.Exists ? new CarefulLines(d) : null;
        shared = Arena.Vectors(d.Basis.HeldPoints * d.Plan.SharedValues);
        trusted = Arena.Vectors(d.Basis.FacePoints);
        (faceFields, dries) = (d.Basis.HeldPoints * d.FieldRun, d.Dries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(Stage stage, int pack, int lanes, Slot* slot, int onlyAxis)
    {
        var state = HeldState = stage.Source.Pack(pack);
        var fields = HeldFields = D.Fields.Pack(pack);
        var faces = fields + faceFields;
        var (first, end) = onlyAxis < 0 ? (0, D.Dimension) : (onlyAxis, onlyAxis + 1);
        var shore = dries ? D.FindShore(state, fields) & lanes : 0;
        slot->Shore = shore;
        if (careful is null)
        {
            for (var axis = first; axis < end && shore != lanes; axis++)
            {
                volume[axis].Run(state, fields, faces, slot->Rate, D.Numbers, slot->Faces[axis].Lower, slot->Faces[axis].Upper);
            }
        }
        else if (shore != lanes)
        {
            nodes.Run(state, fields, faces, shared);
            for (var axis = first; axis < end; axis++)
            {
                Balance(careful, pack, lanes & ~shore, slot, axis, onlyAxis < 0);
            }
        }

        for (var axis = first; axis < end && shore != 0; axis++)
        {
            subcells[axis].Run(state, fields, faces, slot->Rate, D.Numbers, slot->Faces[axis].Lower, slot->Faces[axis].Upper, D.Mask(shore), Tally.Speed(axis));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Finish(Stage stage, int pack, int lanes, Slot* slot, Slot* alongX, Slot* alongY, Slot* alongZ)
    {
        if (slot->Shore != 0 || D.HasSources)
        {
            FinishInParts(stage, pack, lanes, slot, alongX, alongY, alongZ);
            return;
        }

        update.Run(
            slot->Rate, stage.Source.Pack(pack), stage.Base.Pack(pack), stage.Target.Pack(pack), D.Numbers, D.Mask(lanes),
            slot->Faces[0].ForRight, slot->Faces[0].ForLeft, alongX->Faces[0].ForLeft,
            slot->Faces[1].ForRight, alongY->Faces[1].ForLeft, slot->Faces[2].ForRight, alongZ->Faces[2].ForLeft);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Examine(double* state, int pack) => Inspect.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack));

    public void Settle(double* state, int pack) => settle.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack), D.Numbers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Balance(CarefulLines careful, int pack, int lanes, Slot* slot, int axis, bool withVolume)
    {
        var state = HeldState;
        var fields = HeldFields;
        var faces = fields + faceFields;
        var sloped = (D.Sloped[pack] & (1 << axis)) != 0;
        if ((traces[axis].Run(state, fields, faces, shared, trusted, slot->Faces[axis].Lower, slot->Faces[axis].Upper).Hard & lanes) != 0)
        {
            careful.Traces(axis, state, fields, trusted, lanes, sloped, slot->Faces[axis].Lower, slot->Faces[axis].Upper);
        }

        if (withVolume)
        {
            volume[axis].Run(state, fields, faces, slot->Rate, D.Numbers);
            if (sloped && steady[axis].Exists && (steady[axis].Run(state, fields, faces, shared, trusted, slot->Rate, D.Numbers).Hard & lanes) != 0)
            {
                careful.Steady(axis, state, fields, trusted, lanes, slot->Rate);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInParts(Stage stage, int pack, int lanes, Slot* slot, Slot* alongX, Slot* alongY, Slot* alongZ)
    {
        var state = stage.Source.Pack(pack);
        var fields = D.Fields.Pack(pack);
        for (var axis = 0; axis < D.Dimension; axis++)
        {
            var upper = UpperFlux(axis, slot, axis == 0 ? alongX : axis == 1 ? alongY : alongZ);
            lift[axis].Run(state, fields, fields + faceFields, slot->Rate, D.Numbers, slot->Faces[axis].ForRight, upper, D.Mask(slot->Shore));
            if (slopes[axis].Exists)
            {
                slopes[axis].Run(state, fields, fields + faceFields, Slopes);
            }
        }

        if (D.HasSources)
        {
            FillPositions(pack);
            sources.Run(D.Basis.HeldPoints, state, fields, Slopes, Positions, D.Numbers, D.Mask(lanes), Tally.SourceRate, slot->Rate, stage.Base.Pack(pack));
        }

        Combine.Run(D.Evolving, slot->Rate, state, stage.Base.Pack(pack), stage.Target.Pack(pack), D.Numbers, D.Mask(lanes));
        if (slot->Shore != 0)
        {
            Settle(stage.Target.Pack(pack), pack);
        }
    }
}
