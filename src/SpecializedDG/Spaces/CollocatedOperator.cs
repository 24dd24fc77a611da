using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>
/// The collocated space. A pack first gives only its traces. Once its fluxes are known, one kernel for each axis adds volume
/// and face terms together, and the last takes the stage. All these kernels read one <see cref="CellCall"/>.
/// </summary>
internal sealed class CollocatedOperator : CellOperator
{
    private readonly Plan plan;
    private readonly KernelSet kernels;
    private readonly MeshData data;
    private readonly Stage stage;
    private readonly Tally tally;
    private readonly ModeFinder modeFinder;
    private readonly LineTraces traces;
    private readonly Subcells subcells;
    private readonly SourceTerms sources;
    private readonly StrongBox<CellCall> call = new();
    private readonly Vectors rate, mixedRate, unfed;

    // A slot keeps the rate of the steady states along each axis, then the products along each, then the rate of the subcells.
    private readonly int productsAt, subcellRateAt;

    public CollocatedOperator(Plan plan, MeshData data, Stage stage, Arena arena, Tally tally)
    {
        (this.plan, kernels, this.data, this.stage, this.tally) = (plan, plan.Kernels, data, stage, tally);
        (modeFinder, sources) = (new ModeFinder(plan, stage.Uniforms), new SourceTerms(plan, data, stage.Uniforms, arena, tally));
        (rate, mixedRate, unfed) = (arena.Vectors(plan.Evolving), arena.Vectors(plan.Evolving), arena.Vectors(plan.Evolving));
        var carried = arena.Vectors(plan.Basis.HeldPoints * plan.Law.CarriedValues);
        call.Value = new() { Uniforms = stage.Uniforms.All, Rate = rate, Carried = carried, Slopes = sources.Slopes };
        (traces, subcells) = (new LineTraces(plan, data, arena, call), new Subcells(plan, data, stage, arena, tally, call));
        productsAt = traces.UsesBlock ? plan.Dimension * plan.Evolving : 0;
        subcellRateAt = productsAt + (plan.Law.HasProducts ? plan.Dimension * plan.Evolving : 0);
    }

    public override int Kept => subcellRateAt + (plan.Dries || plan.Adapts ? plan.Evolving : 0);

    [MethodImpl(Hot)]
    public override void Begin(int pack, int lanes, Slot slot, int onlyAxis)
    {
        ref var cell = ref call.Value;
        cell.State = HeldState = stage.Source.Pack(pack);
        cell.Fields = HeldFields = data.Fields.Pack(pack);
        (cell.ComingState, cell.ComingFields) = (stage.Source.Pack(slot.Coming), data.Fields.Pack(slot.Coming));
        PointToMetric(pack);
        var modes = slot.Modes = modeFinder.Find(HeldState, HeldFields, lanes);
        if (modes.Subcells != 0)
        {
            subcells.Choose(modes, slot.Kept + subcellRateAt);
        }

        var (mayFollow, needsTraces) = (lanes & ~(plan.Dries ? modes.Sturdy : modes.FirstOrder), stage.Releases || modes.Subcells != lanes);
        for (int axis = Math.Max(onlyAxis, 0), end = onlyAxis < 0 ? plan.Dimension : onlyAxis + 1; axis < end; axis++)
        {
            var face = slot.Faces[axis];
            (cell.LowerTrace, cell.UpperTrace, cell.SteadyRate) = (face.Lower, face.Upper, slot.Kept + (axis * plan.Evolving));
            face.IsBalanced = traces.Find(pack, axis, mayFollow, needsTraces, stage.Cautious);
            if (productsAt != subcellRateAt && onlyAxis < 0 && modes.Subcells != lanes)
            {
                cell.Products = slot.Kept + (productsAt + (axis * plan.Evolving));
                kernels.Products[axis].Run(cell);
            }

            if (modes.Subcells != 0)
            {
                subcells.Reconstruct(pack, face, axis, data.Steady is not null || face.IsBalanced);
                if (onlyAxis < 0)
                {
                    subcells.Exchange(pack, modes, axis, face.IsBalanced);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Finish(int pack, int lanes, Slot slot)
    {
        ref var cell = ref call.Value;
        var divided = lanes & slot.Modes.Subcells;
        var inParts = divided != 0 || data.HasSources || data.Steady is not null || data.Inflows?.Reaches(pack) == true;
        (cell.State, cell.ComingState) = (stage.Source.Pack(pack), stage.Source.Pack(slot.Coming));
        (cell.Fields, cell.ComingFields) = (data.Fields.Pack(pack), data.Fields.Pack(slot.Coming));
        (cell.Start, cell.ComingStart) = (stage.Base.Pack(pack), stage.Base.Pack(slot.Coming));
        (cell.Target, cell.ComingTarget) = (stage.Target.Pack(pack), stage.Target.Pack(slot.Coming));
        (cell.Active, cell.NextFlux) = (Mask.Of(lanes), slot.Faces[0].After.ForLeft);
        PointToMetric(pack);
        for (var axis = 0; axis < plan.Dimension && divided != lanes; axis++)
        {
            PointToFluxes(slot, axis);
            cell.SteadyRate = slot.Faces[axis].IsBalanced ? slot.Kept + (axis * plan.Evolving) : sources.NoRate;
            cell.Products = slot.Kept + (productsAt + (axis * plan.Evolving));
            (inParts || axis < plan.Dimension - 1 ? kernels.Lines[axis] : kernels.Stage).Run(cell);
        }

        if (inParts)
        {
            FinishInParts(pack, lanes, slot);
        }

        if (kernels.Squeeze.Exists && !stage.RecordsSteady)
        {
            kernels.Squeeze.Run(cell);
        }
    }

    /// <summary>Restores the nonnegative quantities of the target, after the slope limiter.</summary>
    public void Squeeze(int pack, int lanes)
    {
        (call.Value.Target, call.Value.Fields, call.Value.Active) = (stage.Target.Pack(pack), data.Fields.Pack(pack), Mask.Of(lanes));
        kernels.Squeeze.Run(call.Value);
    }

    public override int Confirm(int pack, int axis, int lanes) => subcells.Confirm(pack, axis, lanes);

    [MethodImpl(Hot)]
    public override Outcome Examine(Vectors state, int pack)
    {
        InspectCall nodes = new(state.As<State>(), data.Fields.Pack(pack).As<Fields>());
        var points = plan.Basis.HeldPoints;
        return plan.Adapts
            ? kernels.Survey.Run(points, new(nodes.State, nodes.Fields, Only(data.Grid.Adjacency.Owned(pack)), tally.NodeSpeeds))
            : kernels.Inspect.Run(points, nodes);
    }

    public void Settle(Vectors state, Vectors before, int lanes) =>
        kernels.Settle.Run(plan.Basis.HeldPoints, new(state.As<State>(), before.As<Start>(), stage.Uniforms, Only(lanes)));

    [MethodImpl(Inline)]
    private void PointToMetric(int pack)
    {
        if (data.Metric is { } metric)
        {
            call.Value.Metric = metric.Of(pack);
        }
    }

    [MethodImpl(Inline)]
    private void PointToFluxes(Slot slot, int axis)
    {
        var face = slot.Faces[axis];
        (call.Value.LowerFlux, call.Value.UpperFlux) = (face.ForRight, axis == 0 ? face.ForLeft : face.After.ForLeft);
    }

    [MethodImpl(Hot)]
    private void FinishInParts(int pack, int lanes, Slot slot)
    {
        var (state, start, target) = (stage.Source.Pack(pack).As<State>(), stage.Base.Pack(pack).As<Start>(), stage.Target.Pack(pack));
        var divided = lanes & slot.Modes.Subcells;
        for (var axis = 0; axis < plan.Dimension && divided != 0; axis++)
        {
            subcells.Choose(slot.Modes, slot.Kept + subcellRateAt);
            PointToFluxes(slot, axis);
            kernels.SubcellLift[axis].Run(call.Value);
        }

        for (var axis = 0; axis < plan.Dimension && kernels.Slopes[axis].Exists; axis++)
        {
            kernels.Slopes[axis].Run(call.Value);
        }

        var given = stage.RecordsSteady ? null : data.Steady;
        var steady = given is null ? sources.NoRate : GivenRate(given, pack, divided);
        rate.CopyTo(unfed, stage.Ledger.HasSources ? plan.Evolving : 0);
        data.Inflows?.Add(pack, rate);
        if (data.HasSources)
        {
            sources.Add(pack, lanes, state, data.Fields.Pack(pack).As<Fields>(), rate.As<Rate>(), start, steady.As<Steady>());
        }
        else if (given is not null)
        {
            kernels.Subtract.Run(plan.Evolving, new(rate.As<Values>(), steady.As<Terms>(), rate.As<Results>()));
        }

        stage.Ledger.NoteSources(pack, lanes, unfed, rate);
        if (stage.RecordsSteady)
        {
            rate.CopyLanesTo(target, plan.Evolving, lanes);
            return;
        }

        kernels.Combine.Run(plan.Evolving, new(rate.As<Rate>(), state, start, target.As<Results>(), stage.Uniforms, Only(lanes)));
        if (plan.Dries && divided != 0)
        {
            Settle(target, stage.Source.Pack(pack), divided);
        }
    }

    private Vectors GivenRate(GivenSteady given, int pack, int divided)
    {
        if (divided == 0 || given.SubcellRate is null)
        {
            return given.Rate.Pack(pack);
        }

        given.Rate.Pack(pack).CopyTo(mixedRate, plan.Evolving);
        given.SubcellRate.Pack(pack).CopyLanesTo(mixedRate, plan.Evolving, divided);
        return mixedRate;
    }
}
