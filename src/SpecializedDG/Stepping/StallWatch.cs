using SpecializedDG.Storage;

namespace SpecializedDG.Stepping;

/// <summary>Ends a run whose step has collapsed, and finds the cell that is to blame.</summary>
internal sealed unsafe class StallWatch(Discretisation d, Communicator communicator, RungeKutta integrator)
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
            throw new BreakdownException(progress.Time, Culprit(sourcesLimit).Position(d), "the time step", FormattableString.Invariant(
                $"has collapsed from {longest:G3} to {step:G3} {cause}"));
        }
    }

    // The cell with the fastest wave or, if a source sets the step, the one that changed most.
    private Fault Culprit(bool sourcesLimit)
    {
        var (arena, nodes, points) = (new Arena(d.Lanes), d.Basis.Evaluation(d.Basis.References()), d.Basis.HeldPoints);
        double* state = arena.Vectors(points * d.Components), fields = arena.Vectors(points * d.FieldCount);
        var values = arena.Vectors(points * Math.Max(d.Components, d.Law.Waves));
        var (greatest, cell) = (-1.0, Fault.None.Cell);
        void Weigh(int pack, int count, double* less)
        {
            foreach (var lane in new LaneSet(d.Grid.Owned(pack)))
            {
                for (var i = 0; i < count; i++)
                {
                    if (Math.Abs(d.Lane(values, lane)[i] - (less == null ? 0 : d.Lane(less, lane)[i])) is var size && size > greatest)
                    {
                        (greatest, cell) = (size, Fault.IndexOf(d.Grid, (pack * d.Lanes) + lane));
                    }
                }
            }
        }

        for (var pack = 0; pack < d.Grid.PackCount; pack++)
        {
            nodes.Apply(integrator.State.Pack(pack), state, d.StateRun);
            nodes.Apply(d.Fields.Pack(pack), fields, d.FieldRun);
            if (sourcesLimit)
            {
                nodes.Apply(integrator.Previous.Pack(pack), values, d.StateRun);
                Weigh(pack, points * d.Components, state);
            }

            for (var axis = 0; axis < d.Dimension && !sourcesLimit; axis++)
            {
                d.Kernels.ByAxis("Waves")[axis].Run(points, state, fields, values);
                Weigh(pack, points * d.Law.Waves, null);
            }
        }

        GC.KeepAlive(arena);
        Span<double> overall = [greatest];
        communicator.Max(overall);
        return (greatest == overall[0] ? new Fault(cell, 0) : Fault.None).Overall(communicator);
    }
}
