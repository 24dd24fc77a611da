namespace SpecializedDG.Cases.Verification;

/// <summary>Measures a finished run, computing each kind of distance once and only if it is asked for.</summary>
internal sealed class TrialRun(PreparedTrial trial, Solver solver, Solution? finer, int threads)
{
    private readonly Measurements measurements = new(trial.Source, threads);
    private readonly Dictionary<Measure, IReadOnlyDictionary<string, Norm>> distances = [];
    private readonly Dictionary<(Measure, string), double> integrals = [];

    private MeanTable Means => field ??= new(trial.Source, solver);

    private double Spacing => trial.Source.Problem.Mesh.Axes[0].Spacing;

    /// <summary>Of <paramref name="previous"/> it uses only what was measured already.</summary>
    public Finding Find(Expectation expectation, TrialRun? previous)
    {
        var column = expectation.Subject;
        if (expectation.Norm is not { } kind)
        {
            return new(expectation, Size: 0, Measured: expectation.Measure switch
            {
                Measure.Least => Means[column].Min(),
                Measure.Greatest => Means[column].Max(),
                Measure.Symmetry => Means.Asymmetry(column),
                _ => Loss(column),
            });
        }

        var distance = Distance(expectation.Measure, column);
        var size = expectation.Limit.Relative is null ? default : Means.Size(column);
        integrals[(expectation.Measure, column)] = distance.L1;
        return kind switch
        {
            NormKind.L1 => new(expectation, distance.L1, size.L1),
            NormKind.LInfinity => new(expectation, distance.Linf, size.Linf),
            _ => new(expectation,
                Math.Log(previous!.integrals[(expectation.Measure, column)] / distance.L1) / Math.Log(previous.Spacing / Spacing), 0),
        };
    }

    private Norm Distance(Measure measure, string column)
    {
        if (measure == Measure.Reference)
        {
            return trial.Reference!.Distance(column, Means[column]);
        }

        if (!distances.TryGetValue(measure, out var norms))
        {
            distances[measure] = norms = measure switch
            {
                Measure.Error => measurements.Errors(solver.Solution, solver.Progress.Time),
                Measure.Drift => measurements.Drift(solver.Solution, solver.Start),
                _ => measurements.Distance(solver.Solution, finer!),
            };
        }

        return norms[column];
    }

    private double Loss(string column)
    {
        var (before, after) = (measurements.Totals(solver.Start)[column], measurements.Totals(solver.Solution)[column]);
        return before == after ? 0 : Math.Abs(after - before) / Math.Max(Math.Abs(before), Means.Size(column).L1);
    }
}
