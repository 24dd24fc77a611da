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
    private readonly Kernel lastLines, settle, subtract;
    private readonly AxisKernels traces, balance, carefulBalance, sonicBalance, givenBalance, variableTraces, lines, slopes, subcells, shoreLift;
    private readonly ShoreFinder? shoreFinder;
    private readonly GivenSteady? given;
    private readonly double** arguments;
    private readonly double* rate;
    private readonly int dimension, stateLength, shoreRateAt;

    // A bit for each axis along which the block gives steady states.
    private readonly int balancedAxes;

    public CollocatedOperator(Discretisation d, Tally tally)
        : base(d, tally)
    {
        var (table, basis) = (d.Kernels, d.Basis);
        (lastLines, settle, subtract) = (table.Optional("Stage"), table.Optional("Settle"), table["Subtract"]);
        (traces, variableTraces, lines) = (table.ByAxis("Traces"), table.ByAxis("VariableTraces"), table.ByAxis("Lines"));
        (balance, carefulBalance) = (table.ByAxis("Balance"), table.ByAxis("CarefulBalance"));
        (sonicBalance, givenBalance) = (table.ByAxis("SonicBalance"), table.ByAxis("GivenBalance"));
        (slopes, subcells, shoreLift) = (table.ByAxis("Slopes"), table.ByAxis("Subcells"), table.ByAxis("ShoreLift"));
        (shoreFinder, given, dimension, stateLength) = (d.Dries ? new ShoreFinder(d) : null, d.Steady, d.Dimension, d.Evolving * d.Lanes);
        balancedAxes = given is null ? Enumerable.Range(0, dimension).Sum(axis => balance[axis].Exists ? 1 << axis : 0) : 0;
        shoreRateAt = balancedAxes == 0 ? 0 : dimension * stateLength;
        Kept = (shoreRateAt / d.Lanes) + (d.Dries ? d.Evolving : 0);
        arguments = (double**)Arena.Numbers(CellArguments.Count);
        arguments[CellArguments.Uniforms] = d.Numbers;
        arguments[CellArguments.Rate] = rate = Arena.Vectors(d.Evolving);
        arguments[CellArguments.Carried] = Arena.Vectors(basis.HeldPoints * d.Law.CarriedValues);
        arguments[CellArguments.Pending] = Arena.Vectors(basis.FacePoints);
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
        for (int axis = Math.Max(onlyAxis, 0), end = onlyAxis < 0 ? dimension : onlyAxis + 1; axis < end; axis++)
        {
            var face = slot->Face(axis);
            block[CellArguments.LowerTrace + axis] = face->Lower;
            block[CellArguments.UpperTrace + axis] = face->Upper;
            if (shore != lanes)
            {
                FindTraces(stage, pack, lanes & ~shore, slot, axis);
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
        var (deep, inParts) = (lanes & ~slot->Shore, slot->Shore != 0 || D.HasSources || given is not null);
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
                block[CellArguments.SteadyRate] = IsBalanced(pack, axis) ? slot->Kept + (axis * stateLength) : NoRate;
                (inParts || axis < dimension - 1 ? lines[axis] : lastLines).Run(block);
            }
        }

        if (inParts)
        {
            FinishInParts(stage, pack, lanes, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Examine(double* state, int pack) => Inspect.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack));

    public void Settle(double* state, int pack) => settle.Run(D.Basis.HeldPoints, state, D.Fields.Pack(pack), D.Numbers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBalanced(int pack, int axis) => (D.Sloped[pack] & balancedAxes & (1 << axis)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindTraces(Stage stage, int pack, int lanes, Slot* slot, int axis)
    {
        if (IsBalanced(pack, axis))
        {
            arguments[CellArguments.SteadyRate] = slot->Kept + (axis * stateLength);
            if ((balance[axis].Run(arguments).Hard & lanes) != 0 && (carefulBalance[axis].Run(arguments).Hard & lanes) != 0)
            {
                arguments[CellArguments.Initial] = D.Initial.Pack(pack);
                sonicBalance[axis].Run(arguments);
            }
        }
        else if (given is not null)
        {
            arguments[CellArguments.GivenSteady] = given.State.Pack(pack);
            givenBalance[axis].Run(arguments);
        }
        else
        {
            (variableTraces[axis].Exists && !stage.Cautious ? variableTraces[axis] : traces[axis]).Run(arguments);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInParts(Stage stage, int pack, int lanes, Slot* slot)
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

        var steady = given is null || stage.RecordsSteady ? NoRate : given.Rate.Pack(pack);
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
        if (slot->Shore != 0)
        {
            Settle(target, pack);
        }
    }
}
