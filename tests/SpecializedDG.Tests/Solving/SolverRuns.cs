using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Tests.Verification;

namespace SpecializedDG.Tests.Solving;

/// <summary>Runs cases in memory, and measures them.</summary>
public abstract class SolverRuns : WholeRuns
{
    protected static readonly string[] Blast =
    [
        "mesh={x: [0,1], y: [0,1], cells: [37,30]}", "fields.phi=0.3*y + 0.1*sin(3*x)", "time.end=0.02",
        "initial={rho: 1, u: [0.3, 0], p: if((x - 0.4)^2 + (y - 0.5)^2 < 0.04, 5, 1)}",
        "boundaries={left: periodic, right: periodic, bottom: wall, top: outflow}",
    ];

    protected static TheoryData<string, int> Cross(IEnumerable<string> names, params int[] degrees)
    {
        var data = new TheoryData<string, int>();
        names.ToList().ForEach(name => Array.ForEach(degrees, degree => data.Add(name, degree)));
        return data;
    }

    protected static Solver Finished(Case source, SolverOptions? options = null)
    {
        using var solver = Solvers.Create(source, options ?? new() { Threads = 1 });
        solver.Run(source.EndTime);
        return solver;
    }

    protected static double[] Stored(Solver solver)
    {
        var values = new double[solver.Solution.Block.CellCount * solver.ValuesPerCell];
        for (var cell = 0; cell < solver.Solution.Block.CellCount; cell++)
        {
            solver.SaveCell(cell, values.AsSpan(cell * solver.ValuesPerCell));
        }

        return values;
    }

    protected static double Error(Case source, string variable) =>
        new Measurements(source).Errors(Finished(source).Solution, source.EndTime)[variable].L1;

    /// <summary>The greatest drift of any component, relative to the greatest mean of any. Its cases have sizes near 1.</summary>
    protected static double RelativeDrift(Case source)
    {
        var solver = Finished(source);
        var (drift, count) = (new Measurements(source).Drift(solver.Solution, solver.Start), source.Law.State.Count);
        var size = Enumerable.Range(0, solver.Start.Block.CellCount).Max(cell =>
        {
            var means = new double[solver.Start.Columns.Count];
            solver.Start.Means(cell, means);
            return means.Take(count).Max(Math.Abs);
        });
        return solver.Start.Columns.Take(count).Max(name => drift[name].Linf) / size;
    }
}
