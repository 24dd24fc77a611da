using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>The modal space: the cell inversion, then quadrature of the state that it gives.</summary>
internal sealed unsafe class ModalOperator : CellOperator
{
    private readonly Kernel expand, expandFaces, expandFields, expandFaceFields, fieldSlopes, integrands, integrate, join, next, project;
    private readonly AxisKernels lift;
    private readonly CellInversion? inversion;
    private readonly ModalSubtraction? subtraction;
    private readonly double* polynomial, polynomialFields, facePolynomial, faceVariables, faceFields, terms;
    private readonly double* faceState, shifted;
    private readonly int facePoints;

    public ModalOperator(Discretisation d, Tally tally)
        : base(d, tally)
    {
        var (table, points) = (d.Kernels, d.Basis.HeldPoints);
        (expand, expandFaces, expandFields, expandFaceFields) = (table["Expand"], table["ExpandFaces"], table["ExpandFields"], table["ExpandFaceFields"]);
        (fieldSlopes, integrands, integrate, join, lift) = (table["FieldSlopes"], table["Integrands"], table["Integrate"], table["Join"], table.ByAxis("LiftModes"));
        inversion = d.InvertsCells ? new CellInversion(d) : null;
        subtraction = d.Scheme.Subtract && table.Optional("SubtractVolumeX").Exists ? new ModalSubtraction(d) : null;
        (facePoints, Kept, next) = (2 * d.Dimension * d.Basis.FacePoints, d.ValuesPerCell, table["Next"]);
        project = table["Project"];
        shifted = Arena.Vectors(d.Basis.FacePoints * d.Components);
        polynomial = Arena.Vectors(points * d.Components);
        polynomialFields = Arena.Vectors(points * d.FieldCount);
        facePolynomial = Arena.Vectors(PointInversion.RoomFor(facePoints) * d.Components);
        faceVariables = Arena.Vectors(PointInversion.RoomFor(facePoints) * d.Components);
        faceState = inversion is null ? facePolynomial : Arena.Vectors(PointInversion.RoomFor(facePoints) * d.Components);
        faceFields = Arena.Vectors(PointInversion.RoomFor(facePoints) * d.FieldCount);
        terms = Arena.Vectors(points * 3 * d.Components);
        HeldState = inversion is null ? polynomial : inversion.State;
        HeldFields = inversion is null ? polynomialFields : inversion.Fields;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(Stage stage, int pack, int lanes, Slot* slot, int onlyAxis)
    {
        var moments = stage.Source.Pack(pack);
        var fields = D.Fields.Pack(pack);
        var (points, failed) = (D.Basis.FacePoints, 0);
        D.Fields.Prefetch(slot->Coming);
        expandFaces.Run(moments, facePolynomial);
        stage.Source.Prefetch(slot->Coming);
        expandFaceFields.Run(fields, faceFields);
        if (inversion is null)
        {
            expand.Run(moments, polynomial);
            expandFields.Run(fields, polynomialFields);
        }
        else
        {
            failed = inversion.Run(moments, fields, lanes);
            inversion.WriteDefect(slot->Kept + (D.Evolving * D.Lanes), lanes & ~failed);
            expandFaces.Run(inversion.Variables, faceVariables);
            var solved = stage.Cautious ? inversion.NearEquilibrium(lanes & ~failed) : lanes & ~failed;
            inversion.SolveAt(facePoints, faceVariables, faceFields, facePolynomial, faceState, solved);
            D.CopyLanes(facePolynomial, faceState, facePoints * D.Components, lanes & ~solved);
        }

        slot->Fallback = failed;
        for (var side = 0; side < 2 * D.Dimension; side++)
        {
            var trace = side % 2 == 0 ? slot->Face(side / 2)->Lower : slot->Face(side / 2)->Upper;
            join.Run(points, faceState + (side * points * D.StateRun), faceFields + (side * points * D.FieldRun), trace);
        }

        if (onlyAxis < 0)
        {
            // The pack that is finished next lies one row behind.
            var behind = pack - D.Grid.PackStride[D.Dimension - 1];
            stage.Target.Prefetch(behind);
            fieldSlopes.Run(fields, Slopes);
            integrands.Run(D.Basis.HeldPoints, HeldState, HeldFields, Slopes, D.Numbers, terms);
            stage.Base.Prefetch(behind);
            subtraction?.FromIntegrands(inversion!, faceState, faceFields, Slopes, lanes & ~failed, terms);
            integrate.Run(terms, slot->Kept, D.Numbers);
            subtraction?.FromRate(slot->Kept);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Finish(Stage stage, int pack, int lanes, Slot* slot)
    {
        var target = stage.Target.Pack(pack);
        next.Run(D.Basis.FacePoints, slot->Face(0)->ForLeft, slot->Face(0)->After->Face(0)->ForLeft, shifted);
        for (var axis = 0; axis < D.Dimension; axis++)
        {
            var face = slot->Face(axis);
            lift[axis].Run(slot->Kept, D.Numbers, face->ForRight, axis == 0 ? shifted : face->After->Face(axis)->ForLeft);
        }

        if (D.HasSources)
        {
            AddSourcesAtPoints(stage, pack, lanes, slot->Kept);
        }

        Combine.Run(D.Evolving, slot->Kept, stage.Source.Pack(pack), stage.Base.Pack(pack), target, D.Numbers, D.Mask(lanes));
        if (inversion is not null)
        {
            D.Copy(slot->Kept + (D.Evolving * D.Lanes), target + (D.Evolving * D.Lanes), D.Evolving);
            Tally.Fallback += BitOperations.PopCount((uint)(slot->Fallback & lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Examine(double* state, int pack)
    {
        expand.Run(state, polynomial);
        expandFields.Run(D.Fields.Pack(pack), polynomialFields);
        return Inspect.Run(D.Basis.HeldPoints, polynomial, polynomialFields);
    }

    // Stiff sources need the whole rate, so it goes to the quadrature points and comes back with them.
    private void AddSourcesAtPoints(Stage stage, int pack, int lanes, double* rate)
    {
        var start = terms + (D.Basis.HeldPoints * D.StateRun);
        expand.Run(rate, terms);
        expand.Run(stage.Base.Pack(pack), start);
        expand.Run(stage.Source.Pack(pack), polynomial);
        expandFields.Run(D.Fields.Pack(pack), polynomialFields);
        fieldSlopes.Run(D.Fields.Pack(pack), Slopes);
        AddSources(pack, lanes, polynomial, polynomialFields, terms, start, NoRate);
        project.Run(terms, rate);
    }
}
