using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>
/// The collocated space. A pack first gives only its traces. Once its fluxes are known, one kernel for each axis adds volume
/// and face terms together, and the last takes the stage. All these kernels read one block of <see cref="CellArguments"/>.
/// </summary>
internal sealed unsafe class CollocatedOperator : CellOperator
{
    private readonly Kernel nodes, lastLines, settle;
    private readonly AxisKernels traces, steady, lines, slopes, subcells, shoreLift;
    private readonly CarefulLines? careful;
    private readonly ShoreFinder? shoreFinder;
    private readonly double** arguments;
    private readonly double* rate, steadyTerms, nothingSteady;
    private readonly int dimension, shoreRateAt;

    public CollocatedOperator(Discretisation d, Tally tally)
        : base(d, tally)
    {
        var (table, basis) = (d.Kernels, d.Basis);
        (nodes, lastLines, settle) = (table.Optional("Nodes"), table.Optional("Stage"), table.Optional("Settle"));
        (traces, steady, lines) = (table.ByAxis("Traces"), table.ByAxis("Steady"), table.ByAxis("Lines"));
        (slopes, subcells, shoreLift) = (table.ByAxis("Slopes"), table.ByAxis("Subcells"), table.ByAxis("ShoreLift"));
        (careful, shoreFinder, dimension) = (nodes.Exists ? new CarefulLines(d) : null, d.Dries ? new ShoreFinder(d) : null, d.Dimension);
        shoreRateAt = dimension * basis.FacePoints * d.Plan.KeptValues * d.Lanes;
        Kept = (shoreRateAt / d.Lanes) + (d.Dries ? d.Evolving : 0);
        var terms = basis.FacePoints * (d.Scheme.Degree + 3) * d.Components * (1 + d.FieldCount);
        steadyTerms = Arena.Vectors(terms);
        nothingSteady = Arena.Vectors(terms);
        arguments = (double**)Arena.Numbers(CellArguments.Count);
        arguments[CellArguments.Uniforms] = d.Numbers;
        arguments[CellArguments.Rate] = rate = Arena.Vectors(d.Evolving);
        arguments[CellArguments.Carried] = Arena.Vectors(basis.HeldPoints * d.Law.CarriedValues);
        arguments[CellArguments.Shared] = Arena.Vectors(basis.HeldPoints * d.Plan.SharedValues);
        arguments[CellArguments.Slopes] = Slopes;
        arguments[CellArguments.Speeds] = tally.Speed(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(Stage stage, int pack, int lanes, Slot* slot, int onlyAxis)
    {
        var block = arguments;
        block[CellArguments.State] = HeldState = stage.Source.Pack(pack);
        block[CellArguments.Fields] = HeldFields = D.Fields.Pack(pack);
        block[CellArguments.ComingState] = stage.Source.Pack(slot->Coming);
        block[CellArguments.ComingFields] = D.Fields.Pack(slot->Coming);
        var shore = slot->Shore = shoreFinder is null ? 0 : shoreFinder.Find(HeldState, HeldFields, lanes);
        if (nodes.Exists && shore != lanes)
        {
            block[CellArguments.Kept] = slot->Kept;
            nodes.Run(block);
        }

        for (int axis = Math.Max(onlyAxis, 0), end = onlyAxis < 0 ? dimension : onlyAxis + 1; axis < end; axis++)
        {
            var face = slot->Face(axis);
            block[CellArguments.LowerTrace + axis] = face->Lower;
            block[CellArguments.UpperTrace + axis] = face->Upper;
            if (shore != lanes && ((traces[axis].Run(block).Hard & lanes & ~shore) != 0 || stage.Cautious))
            {
                careful?.Traces(axis, HeldState, HeldFields, stage.Cautious ? null : slot->Kept, lanes & ~shore, (D.Sloped[pack] & (1 << axis)) != 0, face->Lower, face->Upper);
            }

            if (shore != 0)
            {
                block[CellArguments.Shore] = D.Mask(shore);
                block[CellArguments.ShoreRate] = slot->Kept + shoreRateAt;
                subcells[axis].Run(block);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Finish(Stage stage, int pack, int lanes, Slot* slot)
    {
        var block = arguments;
        var (deep, inParts) = (lanes & ~slot->Shore, slot->Shore != 0 || D.HasSources);
        block[CellArguments.State] = stage.Source.Pack(pack);
        block[CellArguments.Fields] = D.Fields.Pack(pack);
        block[CellArguments.Start] = stage.Base.Pack(pack);
        block[CellArguments.Target] = stage.Target.Pack(pack);
        block[CellArguments.ComingStart] = stage.Base.Pack(slot->Coming);
        block[CellArguments.ComingTarget] = stage.Target.Pack(slot->Coming);
        block[CellArguments.ComingState] = stage.Source.Pack(slot->Coming);
        block[CellArguments.ComingFields] = D.Fields.Pack(slot->Coming);
        block[CellArguments.Active] = D.Mask(lanes);
        block[CellArguments.NextFlux] = slot->Face(0)->After->Face(0)->ForLeft;
        for (var axis = 0; axis < dimension; axis++)
        {
            var face = slot->Face(axis);
            block[CellArguments.LowerFlux + axis] = face->ForRight;
            block[CellArguments.UpperFlux + axis] = axis == 0 ? face->ForLeft : face->After->Face(axis)->ForLeft;
            if (deep != 0)
            {
                if (steady[axis].Exists)
                {
                    FindSteady(pack, deep, slot, axis);
                }

                (inParts || axis < dimension - 1 ? lines[axis] : lastLines).Run(block);
            }
        }

        if (inParts)
        {
            FinishInParts(pack, lanes, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Examine(double* state, int pack) => Inspect.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack));

    public void Settle(double* state, int pack) => settle.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack), D.Numbers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindSteady(int pack, int lanes, Slot* slot, int axis)
    {
        var sloped = (D.Sloped[pack] & (1 << axis)) != 0;
        arguments[CellArguments.Steady] = sloped ? steadyTerms : nothingSteady;
        arguments[CellArguments.Kept] = slot->Kept;
        if (sloped && (steady[axis].Run(arguments).Hard & lanes) != 0)
        {
            careful!.Steady(axis, arguments[CellArguments.State], arguments[CellArguments.Fields], slot->Kept, lanes, steadyTerms);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInParts(int pack, int lanes, Slot* slot)
    {
        double* state = arguments[CellArguments.State], start = arguments[CellArguments.Start], target = arguments[CellArguments.Target];
        arguments[CellArguments.Shore] = D.Mask(slot->Shore);
        arguments[CellArguments.ShoreRate] = slot->Kept + shoreRateAt;
        for (var axis = 0; axis < dimension; axis++)
        {
            if (slot->Shore != 0)
            {
                shoreLift[axis].Run(arguments);
            }

            if (slopes[axis].Exists)
            {
                slopes[axis].Run(arguments);
            }
        }

        if (D.HasSources)
        {
            AddSources(pack, lanes, state, arguments[CellArguments.Fields], rate, start);
        }

        Combine.Run(D.Evolving, rate, state, start, target, D.Numbers, D.Mask(lanes));
        if (slot->Shore != 0)
        {
            Settle(target, pack);
        }
    }
}
