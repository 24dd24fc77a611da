namespace SpecializedDG.Spaces;

/// <summary>
/// Projects initial data onto modes. The equilibrium variables are taken with the exact fields and projected; the moments are those of
/// the state that they give with the projected fields. Projecting the state itself would start an equilibrium 1e-8 off.
/// </summary>
internal sealed class ModalProjection
{
    private readonly Plan plan;
    private readonly Arena arena;
    private readonly Weights projection, evaluation;
    private readonly Vectors values, found;
    private readonly int points, width;

    public ModalProjection(Plan plan)
    {
        (this.plan, arena, points, width) = (plan, new Arena(plan.Lanes), plan.Basis.HeldPoints, plan.Components);
        (projection, evaluation) = (plan.Basis.Projection(), plan.Basis.Evaluation(plan.Basis.References()));
        (States, Fields) = (arena.Vectors(points * width), arena.Vectors(points * plan.FieldCount));
        (values, found) = (arena.Vectors(points * width), arena.Vectors(points * (width + 1)));
    }

    /// <summary>A pack's data at the quadrature points, for the caller to fill.</summary>
    public Vectors States { get; }

    public Vectors Fields { get; }

    public void Project(Vectors moments, Vectors fieldModes)
    {
        var (defect, forward) = (moments + plan.Evolving, new MapCall(States.As<State>(), Fields.As<Fields>(), values.As<Results>()));
        plan.Kernels.Forward.Run(points, forward);
        ProjectAboutMiddle(Fields, fieldModes, plan.FieldCount);
        if (plan.InvertsCells)
        {
            ProjectAboutMiddle(values, defect, width);
            evaluation.Apply(defect, values, width);
            evaluation.Apply(fieldModes, Fields, plan.FieldCount);
            plan.Kernels.Invert.Run(points, new(forward.State, forward.Fields, values.As<Variables>(), found.As<Results>()));
            Vectors[] roots = [.. Enumerable.Range(0, points).Select(point => found + (point * (width + 1)))];
            var solved = roots.Aggregate(~0, (lanes, root) => lanes & (root + width).LanesFrom(RootStatus.Clamped));
            for (var point = 0; point < points; point++)
            {
                roots[point].CopyLanesTo(States + (point * width), width, solved);
            }
        }

        ProjectAboutMiddle(States, moments, width);
        if (plan.InvertsCells)
        {
            // What is kept of the variables is their difference from those of the moments' own polynomial.
            evaluation.Apply(moments, States, width);
            plan.Kernels.Forward.Run(points, forward);
            ProjectAboutMiddle(values, States, width);
            plan.Kernels.Subtract.Run(plan.Evolving, new(defect.As<Values>(), States.As<Terms>(), defect.As<Results>()));
        }
    }

    // Taking the middle value out first makes the projection of a constant exact. It changes the values.
    private void ProjectAboutMiddle(Vectors atPoints, Vectors modes, int count)
    {
        var middle = (atPoints + (points / 2 * count)).Span(count).ToArray();
        for (var i = 0; i < points * middle.Length; i++)
        {
            atPoints[i] -= middle[i % middle.Length];
        }

        projection.Apply(atPoints, modes, count);
        for (var i = 0; i < middle.Length; i++)
        {
            modes[i] += middle[i];
        }
    }
}
