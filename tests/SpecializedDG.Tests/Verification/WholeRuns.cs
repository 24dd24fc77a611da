using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Tests.Input;

namespace SpecializedDG.Tests.Verification;

/// <summary>Runs cases to their end.</summary>
public abstract class WholeRuns : CaseFolder
{
    protected static string Shipped(string name) => Checkout.PathOf($"cases/{name}.json");

    protected static void Passes(string path, params IEnumerable<string> settings)
    {
        var result = Verify(path, settings);
        Assert.True(result.Status == 0, result.Out + result.Error);
    }

    protected static (Progress Progress, double[][] Means) Solve(Case source)
    {
        using var solver = Solvers.Create(source, new() { Threads = 1 });
        solver.Run(source.EndTime);
        return (solver.Progress, [.. Enumerable.Range(0, solver.Solution.Block.CellCount).Select(cell =>
        {
            var means = new double[solver.Solution.Columns.Count];
            solver.Solution.Means(cell, means);
            return means;
        })]);
    }

    private protected static CommandResult Verify(string path, params IEnumerable<string> settings) =>
        Sdg.Run(["verify", path, "--quick", .. settings.SelectMany(setting => new[] { "--set", setting })]);
}
