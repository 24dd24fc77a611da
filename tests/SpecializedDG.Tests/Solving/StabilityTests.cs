using MathNet.Numerics.LinearAlgebra;
using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using SpecializedDG.Models;

namespace SpecializedDG.Tests.Solving;

/// <summary>Whether equilibria last, by the eigenvalues of the solver's own step about them.</summary>
public sealed class StabilityTests : SolverRuns
{
    /// <summary>At this growth for each crossing, round-off stays under 1e-10 for 200 crossings.</summary>
    private const double Harmless = 0.05;

    public static TheoryData<string, int, int> BuiltIn { get; } = ShippedEquilibria.Rows(
        name => name.StartsWith("euler", StringComparison.Ordinal), 1);

    public static TheoryData<string, int, int> All { get; } = ShippedEquilibria.Rows(_ => true, 1, 2, 3);

    [Fact]
    public void Every_shipped_block_is_tried() => Assert.Empty(
        from name in ShippedModels.Names
        from block in Language.Model.Read(ShippedModels.Text(name)!).Model!.Equilibria
        where !ShippedEquilibria.Names.Any(member => member.StartsWith($"{name} {block}", StringComparison.Ordinal))
        select $"{name} {block}");

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void No_mode_grows_about_a_gas_in_equilibrium(string name, int dimension, int degree)
    {
        var cells = dimension == 1 ? "12" : degree == 1 ? "[5,4]" : degree == 2 ? "[4,2]" : "[3,2]";
        var growth =
            GrowthRate(Read(Gas, ShippedEquilibria.Settings(name, dimension, degree, cells))) * ShippedEquilibria.CrossingTime(name);

        Assert.InRange(growth, double.NegativeInfinity, Harmless);
    }

    [Theory]
    [MemberData(nameof(All))]
    [Trait("Category", "Slow")]
    public void No_mode_grows_about_any_equilibrium(string name, int dimension, int degree) =>
        No_mode_grows_about_a_gas_in_equilibrium(name, dimension, degree);

    [Theory]
    [InlineData("star")]
    [InlineData("bondi")]
    public void No_mode_grows_on_a_radius(string name) => Assert.InRange(
        GrowthRate(Read(File.ReadAllText(Shipped($"geometry/{name}")), "mesh.cells=16", "define.A=0", "expect=null")),
        double.NegativeInfinity, Harmless / 5);

    // The paper's scheme interpolates equilibrium variables. An independent calculation gives it 0.14, 0.27 and 0.41 here.
    [Theory]
    [InlineData(1, 0.14)]
    [InlineData(2, 0.27)]
    [InlineData(3, 0.41)]
    public void The_modal_space_has_a_growing_mode_under_gravity(int degree, double rate) => Assert.Equal(
        rate,
        GrowthRate(Read(Gas, "mesh={x: [0,3], cells: 20}", "fields.phi=x",
            "initial={K: 1, m: 0, eps: 3.5}", $"scheme={{space: modal, degree: {degree}}}")),
        0.2 * rate);

    // ln |μ| / Δt for the greatest eigenvalue μ of one step, whose matrix comes from central differences.
    private static double GrowthRate(Case source)
    {
        const double Nudge = 1e-7;
        using var solver = Solvers.Create(source.With("scheme.limiter=none"), new() { Threads = 1 });
        var (start, progress, memory) = (Stored(solver), solver.Progress, solver.SaveStepMemory());
        solver.Advance(1e9);
        var step = solver.Progress.Time;
        Vector<double> StepFrom(int index, double nudge)
        {
            double[] state = [.. start];
            state[index] += nudge;
            for (var cell = 0; cell < solver.Solution.Block.CellCount; cell++)
            {
                solver.LoadCell(cell, state.AsSpan(cell * solver.ValuesPerCell));
            }

            solver.Restore(progress, memory);
            solver.Advance(step);
            return Vector<double>.Build.DenseOfArray(Stored(solver));
        }

        var matrix = Matrix<double>.Build.DenseOfColumnVectors(
            start.Select((_, i) => (StepFrom(i, Nudge) - StepFrom(i, -Nudge)) / (2 * Nudge)));
        return Math.Log(matrix.Evd().EigenValues.Max(value => value.Magnitude)) / step;
    }
}
