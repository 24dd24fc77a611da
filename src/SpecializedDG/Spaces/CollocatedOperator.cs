using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>
/// The collocated space. A pack first gives only its traces. Once its fluxes are known, one kernel for each axis adds volume
/// and face terms together, and the last takes the stage. All these kernels read one block of <see cref="CellArguments"/>.
/// </summary>
internal sealed unsafe class CollocatedOperator : CellOperator
{
    private readonly Kernel lastLines, settle, subtract, survey;
    private readonly AxisKernels lines, slopes;
    private readonly ModeFinder modeFinder;
    private readonly LineTraces traces;
    private readonly Subcells subcells;
    private readonly GivenSteady? given;
    private readonly double** arguments;
    private readonly double* rate, mixedRate;
    private readonly int dimension, stateLength, subcellRateAt;
    private readonly bool dries;

    public CollocatedOperator(Discretisation d, Tally tally)
        : base(d, tally)
    {
        var table = d.Kernels;
        (lastLines, settle, subtract) = (table["Stage"], table.Optional("Settle"), table["Subtract"]);
        (survey, lines, slopes) = (d.Adapts ? table["Survey"] : Inspect, table.ByAxis("Lines"), table.ByAxis("Slopes"));
        (given, dimension, dries, stateLength) = (d.Steady, d.Dimension, d.Dries, d.Evolving * d.Lanes);
        arguments = (double**)Arena.Numbers(CellArguments.Count);
        arguments[CellArguments.Uniforms] = d.Numbers;
        arguments[CellArguments.Rate] = rate = Arena.Vectors(d.Evolving);
        arguments[CellArguments.Carried] = Arena.Vectors(d.Basis.HeldPoints * d.Law.CarriedValues);
        arguments[CellArguments.Slopes] = Slopes;
        mixedRate = Arena.Vectors(d.Evolving);
        (modeFinder, traces, subcells) = (new ModeFinder(d), new LineTraces(d, arguments), new Subcells(d, tally, arguments));

        // A slot keeps the rate of the steady states along each axis, then that of the subcells.
        subcellRateAt = traces.UsesBlock ? dimension * stateLength : 0;
        Kept = (subcellRateAt / d.Lanes) + (d.Dries || d.Adapts ? d.Evolving : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(Stage stage, int pack, int lanes, Slot* slot, int onlyAxis)
    {
        var block = arguments;
        block[CellArguments.State] = HeldState = stage.Source.Pack(pack);
        block[CellArguments.Fields] = HeldFields = D.Fields.Pack(pack);
        block[CellArguments.ComingState] = stage.Source.Pack(slot->Coming);
        block[CellArguments.ComingFields] = D.Fields.Pack(slot->Coming);
        var modes = slot->Modes = modeFinder.Find(HeldState, HeldFields, lanes);
        if (modes.Subcells != 0)
        {
            subcells.Choose(modes, slot->Kept + subcellRateAt);
        }

        for (int axis = Math.Max(onlyAxis, 0), end = onlyAxis < 0 ? dimension : onlyAxis + 1; axis < end; axis++)
        {
            var face = slot->Face(axis);
            block[CellArguments.LowerTrace + axis] = face->Lower;
            block[CellArguments.UpperTrace + axis] = face->Upper;
            block[CellArguments.SteadyRate] = slot->Kept + (axis * stateLength);
            traces.Find(pack, axis, lanes & ~(dries ? modes.Sturdy : modes.FirstOrder), stage.Releases || modes.Subcells != lanes, stage.Cautious);
            if (modes.Subcells != 0)
            {
                subcells.Reconstruct(stage, pack, slot, axis, given is not null || traces.IsBalanced(pack, axis));
                if (onlyAxis < 0)
                {
                    subcells.Exchange(pack, modes, axis, traces.IsBalanced(pack, axis));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Finish(Stage stage, int pack, int lanes, Slot* slot)
    {
        var block = arguments;
        var divided = lanes & slot->Modes.Subcells;
        var inParts = divided != 0 || D.HasSources || given is not null;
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
            if (divided != lanes)
            {
                block[CellArguments.SteadyRate] = traces.IsBalanced(pack, axis) ? slot->Kept + (axis * stateLength) : NoRate;
                (inParts || axis < dimension - 1 ? lines[axis] : lastLines).Run(block);
            }
        }

        if (inParts)
        {
            FinishInParts(stage, pack, lanes, slot);
        }
    }

    public override int Confirm(Stage stage, int pack, int axis, int lanes) => subcells.Confirm(stage.Source, pack, axis, lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Examine(double* state, int pack) =>
        survey.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack), D.Mask(D.Adjacency.Owned(pack)), Tally.NodeSpeeds);

    public void Settle(double* state, int pack) => settle.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack), D.Numbers);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInParts(Stage stage, int pack, int lanes, Slot* slot)
    {
        double* state = arguments[CellArguments.State], start = arguments[CellArguments.Start], target = arguments[CellArguments.Target];
        var divided = lanes & slot->Modes.Subcells;
        if (divided != 0)
        {
            subcells.Choose(slot->Modes, slot->Kept + subcellRateAt);
            subcells.Lift();
        }

        for (var axis = 0; axis < dimension && slopes[axis].Exists; axis++)
        {
            slopes[axis].Run(arguments);
        }

        var steady = given is null || stage.RecordsSteady ? NoRate : GivenRate(pack, divided);
        if (D.HasSources)
        {
            AddSources(pack, lanes, state, arguments[CellArguments.Fields], rate, start, steady);
        }
        else if (steady != NoRate)
        {
            subtract.Run(D.Evolving, rate, steady, rate);
        }

        if (stage.RecordsSteady)
        {
            D.CopyLanes(rate, target, D.Evolving, lanes);
            return;
        }

        Combine.Run(D.Evolving, rate, state, start, target, D.Numbers, D.Mask(lanes));
        if (dries && (slot->Modes.Sturdy & lanes) != 0)
        {
            Settle(target, pack);
        }
    }

    private double* GivenRate(int pack, int divided)
    {
        if (divided == 0 || given!.SubcellRate is null)
        {
            return given!.Rate.Pack(pack);
        }

        D.Copy(given.Rate.Pack(pack), mixedRate, D.Evolving);
        D.CopyLanes(given.SubcellRate.Pack(pack), mixedRate, D.Evolving, divided);
        return mixedRate;
    }
}
