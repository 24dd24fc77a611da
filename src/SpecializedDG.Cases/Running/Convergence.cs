using System.Diagnostics;

namespace SpecializedDG.Cases.Running;

/// <summary>The errors on one mesh of a convergence study.</summary>
/// <param name="Cells">Along x.</param>
/// <param name="Spacing">The mean width of a cell along x.</param>
/// <param name="Seconds">The time that stepping took.</param>
/// <param name="Errors">By component.</param>
/// <param name="Coarser">The row before this one.</param>
public sealed record ConvergenceRow(
    int Cells, double Spacing, double Seconds, IReadOnlyDictionary<string, Norm> Errors, ConvergenceRow? Coarser)
{
    /// <summary>The exponent p in error ~ spacing^p since the coarser mesh; null on the first, and where an error is 0.</summary>
    public double? Order(string variable, Func<Norm, double> norm)
    {
        var order = Coarser is null ? double.NaN
            : Math.Log(norm(Coarser.Errors[variable]) / norm(Errors[variable])) / Math.Log(Coarser.Spacing / Spacing);
        return double.IsFinite(order) ? order : null;
    }
}

/// <summary>Runs a case on finer and finer meshes.</summary>
public static class Convergence
{
    /// <summary>
    /// Measures against the exact solution or, without one, against a run on a mesh that divides the row's cells evenly
    /// and is at least twice as fine as the finest.
    /// </summary>
    /// <param name="source">Its mesh gives the ratio of the cell counts along the axes.</param>
    /// <param name="counts">Cells along x, rising.</param>
    /// <param name="options">For one process.</param>
    /// <param name="notice">Hears of each run before it starts.</param>
    public static IReadOnlyList<ConvergenceRow> Study(
        Case source, IReadOnlyList<int> counts, SolverOptions options, Action<string>? notice = null)
    {
        var axes = source.Problem.Mesh.Axes;
        Case Scaled(int count) =>
            source.WithCells(axes.Select(axis => Math.Max(1, Math.Round((double)axis.Cells * count / axes[0].Cells))));
        var cases = counts.Select(Scaled).ToList();
        var finer = cases.Select(coarse => source.Exact is null ? Refined(coarse, 2.0 * counts[^1]) : null).ToList();
        cases.Concat(finer).OfType<Case>().ToList().ForEach(each => Solvers.RequireMemory(each));

        List<ConvergenceRow> rows = [];
        Solver? reference = null;
        try
        {
            foreach (var (coarse, fine) in cases.Zip(finer))
            {
                if (fine is not null && reference?.Solution.Mesh.Axes.SequenceEqual(fine.Problem.Mesh.Axes) != true)
                {
                    reference?.Dispose();
                    reference = null;
                    reference = Solvers.Create(fine, options, notice);
                    notice?.Invoke($"Running {Describe(fine)} cells as the reference...");
                    reference.Run(fine.EndTime);
                }

                rows.Add(Measure(coarse, reference, rows.LastOrDefault(), options, notice));
            }
        }
        finally
        {
            reference?.Dispose();
        }

        return rows;
    }

    private static ConvergenceRow Measure(
        Case source, Solver? reference, ConvergenceRow? coarser, SolverOptions options, Action<string>? notice)
    {
        using var solver = Solvers.Create(source, options, notice);
        notice?.Invoke($"Running {Describe(source)} cells...");
        var clock = Stopwatch.StartNew();
        solver.Run(source.EndTime);
        var seconds = clock.Elapsed.TotalSeconds;
        var measurements = new Measurements(source, options.Threads);
        var errors = reference is null ? measurements.Errors(solver.Solution, source.EndTime)
            : measurements.Distance(solver.Solution, reference.Solution);
        return new(source.Problem.Mesh.Axes[0].Cells, source.Problem.Mesh.Axes[0].Spacing, seconds, errors, coarser);
    }

    private static Case Refined(Case coarse, double fewestCells)
    {
        var axes = coarse.Problem.Mesh.Axes;
        return coarse.WithCells(axes.Select(axis => axis.Cells * Math.Ceiling(fewestCells / axes[0].Cells)));
    }

    private static string Describe(Case source) => Solvers.CellCounts(source.Problem.Mesh);
}
