using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>The modal space: the cell inversion, then quadrature of the state that it gives.</summary>
internal sealed class ModalOperator(Plan plan, MeshData data, Stage stage, Arena arena, Tally tally) : CellOperator
{
    private readonly Vectors unfed = arena.Vectors(plan.Basis.HeldPoints * plan.Components);
    private readonly KernelSet kernels = plan.Kernels;
    private readonly CellInversion? inversion = plan.InvertsCells ? new(plan, arena) : null;
    private readonly ModalSubtraction? subtraction =
        plan.Scheme.Subtract && plan.Kernels.SubtractVolume[0].Exists ? new(plan, stage.Uniforms, arena) : null;

    private readonly SourceTerms sources = new(plan, data, stage.Uniforms, arena, tally);
    private readonly Vectors shifted = arena.Vectors(plan.Basis.FacePoints * plan.Components);
    private readonly Vectors polynomial = arena.Vectors(plan.Basis.HeldPoints * plan.Components);
    private readonly Vectors polynomialFields = arena.Vectors(plan.Basis.HeldPoints * plan.FieldCount);
    private readonly Vectors terms = arena.Vectors(plan.Basis.HeldPoints * 3 * plan.Components);
    private readonly Vectors facePolynomial = arena.Vectors(PointInversion.Room(plan) * plan.Components);
    private readonly Vectors faceVariables = arena.Vectors(PointInversion.Room(plan) * plan.Components);
    private readonly Vectors faceRoots = arena.Vectors(PointInversion.Room(plan) * plan.Components);
    private readonly Vectors faceFields = arena.Vectors(PointInversion.Room(plan) * plan.FieldCount);

    public override int Kept => plan.ValuesPerCell;

    [MethodImpl(Hot)]
    public override void Begin(int pack, int lanes, Slot slot, int onlyAxis)
    {
        var (moments, fields, points) = (stage.Source.Pack(pack), data.Fields.Pack(pack), plan.Basis.FacePoints);
        data.Fields.Prefetch(slot.Coming);
        kernels.ExpandFaces.Run(new(moments.As<Coefficients>(), facePolynomial.As<Values>()));
        stage.Source.Prefetch(slot.Coming);
        kernels.ExpandFaceFields.Run(new(fields.As<Coefficients>(), faceFields.As<Values>()));
        var faceState = inversion is null ? facePolynomial : faceRoots;
        if (inversion is null)
        {
            Expand(moments, pack);
            (HeldState, HeldFields) = (polynomial, polynomialFields);
        }
        else
        {
            slot.Fallback = Invert(inversion, moments, fields, lanes, slot.Kept + plan.Evolving);
            (HeldState, HeldFields) = (inversion.State, inversion.Fields);
        }

        for (var side = 0; side < 2 * plan.Dimension; side++)
        {
            var trace = side % 2 == 0 ? slot.Faces[side / 2].Lower : slot.Faces[side / 2].Upper;
            var (state, at) = (faceState + (side * points * plan.Components), faceFields + (side * points * plan.FieldCount));
            kernels.Join.Run(points, new(state.As<State>(), at.As<Fields>(), trace.As<Results>()));
        }

        if (onlyAxis < 0)
        {
            // The pack that is finished next lies one row behind.
            var (behind, slopes) = (pack - data.Grid.PackStride[plan.Dimension - 1], sources.Slopes.As<Slopes>());
            stage.Target.Prefetch(behind);
            kernels.FieldSlopes.Run(new(fields.As<Coefficients>(), sources.Slopes.As<Values>()));
            kernels.Integrands.Run(
                plan.Basis.HeldPoints, new(HeldState.As<State>(), HeldFields.As<Fields>(), slopes, stage.Uniforms, terms.As<Terms>()));
            stage.Base.Prefetch(behind);
            subtraction?.FromIntegrands(inversion!, faceState, faceFields, slopes, lanes & ~slot.Fallback, terms.As<Terms>());
            kernels.Integrate.Run(new(terms.As<Terms>(), slot.Kept.As<Rate>(), stage.Uniforms));
            subtraction?.FromRate(slot.Kept.As<Rate>());
        }
    }

    [MethodImpl(Hot)]
    public override void Finish(int pack, int lanes, Slot slot)
    {
        var (target, rate, alongX) = (stage.Target.Pack(pack), slot.Kept.As<Rate>(), slot.Faces[0]);
        kernels.Next.Run(plan.Basis.FacePoints, new(alongX.ForLeft.As<Lower>(), alongX.After.ForLeft.As<Upper>(), shifted.As<Results>()));
        for (var axis = 0; axis < plan.Dimension; axis++)
        {
            var upper = axis == 0 ? shifted : slot.Faces[axis].After.ForLeft;
            kernels.LiftModes[axis].Run(new(rate, stage.Uniforms, slot.Faces[axis].ForRight.As<Lower>(), upper.As<Upper>()));
        }

        if (data.HasSources)
        {
            AddSources(pack, lanes, slot.Kept);
        }

        var (state, start) = (stage.Source.Pack(pack).As<State>(), stage.Base.Pack(pack).As<Start>());
        kernels.Combine.Run(plan.Evolving, new(rate, state, start, target.As<Results>(), stage.Uniforms, Only(lanes)));
        if (inversion is not null)
        {
            (slot.Kept + plan.Evolving).CopyTo(target + plan.Evolving, plan.Evolving);
            tally.Fallback += BitOperations.PopCount((uint)(slot.Fallback & lanes));
        }
    }

    [MethodImpl(Hot)]
    public override Outcome Examine(Vectors state, int pack)
    {
        Expand(state, pack);
        return kernels.Inspect.Run(plan.Basis.HeldPoints, new(polynomial.As<State>(), polynomialFields.As<Fields>()));
    }

    // Finds the state at the quadrature points and on the faces, and returns the lanes that fell back on their polynomial.
    [MethodImpl(Inline)]
    private int Invert(CellInversion cell, Vectors moments, Vectors fields, int lanes, Vectors defect)
    {
        var (failed, points) = (cell.Run(moments, fields, lanes), 2 * plan.Dimension * plan.Basis.FacePoints);
        cell.WriteDefect(defect, lanes & ~failed);
        kernels.ExpandFaces.Run(new(cell.Variables.As<Coefficients>(), faceVariables.As<Values>()));
        var solved = stage.Cautious ? cell.Points.NearEquilibrium(lanes & ~failed) : lanes & ~failed;
        cell.Points.Start(points, facePolynomial, faceFields);
        cell.Points.Solve(points, faceVariables, faceFields, facePolynomial, faceRoots, solved);
        facePolynomial.CopyLanesTo(faceRoots, points * plan.Components, lanes & ~solved);
        return failed;
    }

    [MethodImpl(Inline)]
    private void Expand(Vectors moments, int pack)
    {
        kernels.Expand.Run(new(moments.As<Coefficients>(), polynomial.As<Values>()));
        kernels.ExpandFields.Run(new(data.Fields.Pack(pack).As<Coefficients>(), polynomialFields.As<Values>()));
    }

    // Stiff sources need the whole rate, so it goes to the quadrature points and comes back with them.
    private void AddSources(int pack, int lanes, Vectors rate)
    {
        var (start, none) = (terms + (plan.Basis.HeldPoints * plan.Components), sources.NoRate.As<Steady>());
        kernels.Expand.Run(new(rate.As<Coefficients>(), terms.As<Values>()));
        kernels.Expand.Run(new(stage.Base.Pack(pack).As<Coefficients>(), start.As<Values>()));
        Expand(stage.Source.Pack(pack), pack);
        kernels.FieldSlopes.Run(new(data.Fields.Pack(pack).As<Coefficients>(), sources.Slopes.As<Values>()));
        terms.CopyTo(unfed, stage.Ledger.HasSources ? plan.Basis.HeldPoints * plan.Components : 0);
        sources.Add(pack, lanes, polynomial.As<State>(), polynomialFields.As<Fields>(), terms.As<Rate>(), start.As<Start>(), none);
        stage.Ledger.NoteSources(pack, lanes, unfed, terms);
        kernels.Project.Run(new(terms.As<Values>(), rate.As<Coefficients>()));
    }
}
