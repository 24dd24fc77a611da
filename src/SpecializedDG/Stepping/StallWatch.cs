namespace SpecializedDG.Stepping;

/// <summary>Ends a run whose step has collapsed, and finds the cell that is to blame.</summary>
internal sealed class StallWatch(Plan plan, MeshData data, Communicator communicator, RungeKutta integrator)
{
    /// <summary>A run has stalled when it needs a million steps for a span that it once crossed in one.</summary>
    private const double Collapse = 1e-6;

    /// <summary>The pace is taken over this many steps, so that a passing dip is forgiven.</summary>
    private const int Window = 32;

    private double longest, covered;
    private int counted;

    /// <exception cref="BreakdownException">The run has stalled.</exception>
    public void Note(double step, Progress progress, bool sourcesLimit)
    {
        // The mean step recalls the pace from before a resume.
        longest = Math.Max(longest, Math.Max(step, progress.Time / progress.Steps));
        (covered, counted) = (covered + step, counted + 1);
        if (counted < Window)
        {
            return;
        }

        var stalled = covered < Window * Collapse * longest;
        (covered, counted) = (0, 0);
        if (stalled)
        {
            var cause = sourcesLimit ? "under a stiff source" : "under a fast wave";
            throw new BreakdownException(progress.Time, Culprit(sourcesLimit).Position(data.Grid.Mesh), "the time step",
                FormattableString.Invariant($"has collapsed from {longest:G3} to {step:G3} {cause}"));
        }
    }

    // The cell with the fastest wave or, if a source sets the step, the one that changed most.
    private Fault Culprit(bool sourcesLimit)
    {
        var (arena, nodes, points) = (new Arena(plan.Lanes), plan.Basis.Evaluation(plan.Basis.References()), plan.Basis.HeldPoints);
        Vectors state = arena.Vectors(points * plan.Components), fields = arena.Vectors(points * plan.FieldCount);
        var values = arena.Vectors(points * Math.Max(plan.Components, plan.Law.Waves));
        var (greatest, cell) = (-1.0, Fault.None.Cell);
        void Weigh(int pack, int count, Vectors? less)
        {
            foreach (var lane in new LaneSet(data.Grid.Owned(pack)))
            {
                for (var i = 0; i < count; i++)
                {
                    if (Math.Abs(values.Lane(lane)[i] - (less?.Lane(lane)[i] ?? 0)) is var size && size > greatest)
                    {
                        (greatest, cell) = (size, Fault.IndexOf(data.Grid, (pack * plan.Lanes) + lane));
                    }
                }
            }
        }

        for (var pack = 0; pack < data.Grid.PackCount; pack++)
        {
            nodes.Apply(integrator.State.Pack(pack), state, plan.Components);
            nodes.Apply(data.Fields.Pack(pack), fields, plan.FieldCount);
            if (sourcesLimit)
            {
                nodes.Apply(integrator.Previous.Pack(pack), values, plan.Components);
                Weigh(pack, points * plan.Components, state);
            }

            for (var axis = 0; axis < plan.Dimension && !sourcesLimit; axis++)
            {
                plan.Kernels.Waves[axis].Run(points, new(state.As<State>(), fields.As<Fields>(), values.As<Results>()));
                Weigh(pack, points * plan.Law.Waves, null);
            }
        }

        GC.KeepAlive(arena);
        Span<double> overall = [greatest];
        communicator.Max(overall);
        return (greatest == overall[0] ? new Fault(cell, 0) : Fault.None).Overall(communicator);
    }
}
