using SpecializedDG.Compilation;
using SpecializedDG.Models;

namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>The product's solver, driven through its public interface.</summary>
internal sealed class GeneratedStepper : IStepper, IDisposable
{
    private readonly Solver solver;
    private readonly long cells;

    public GeneratedStepper(BenchCase benchCase, SolverOptions options, bool rough = false)
    {
        var (flow, dimension) = (benchCase.Flow, benchCase.Dimension);
        cells = benchCase.Mesh.CellCount;
        var problem = new Problem
        {
            Mesh = benchCase.Mesh,
            Boundaries = [.. Enumerable.Repeat(Boundary.Periodic, 2 * dimension)],
            Initial = Batch(dimension, dimension + 2, rough ? (position, state) => Roughen(flow, position, state) : flow.State),
            Fields = Batch(dimension, 1, (position, values) => values[0] = flow.Field(position)),
        };
        var request = new KernelRequest(
            ShippedModels.Text(benchCase.Model)!, benchCase.Model, dimension, benchCase.Scheme, problem.Parameters);
        solver = new(KernelProvider.Get(request with { WideVectors = options.WideVectors }), problem, benchCase.Scheme, options);
    }

    /// <summary>The share of the cells that were limited, over all stages so far.</summary>
    public double Limited => (double)solver.Progress.LimitedCells / solver.Progress.Stages / cells;

    public void Step(double dt)
    {
        var before = solver.Progress;
        solver.Advance(before.Time + dt);
        if (solver.Progress.Time != before.Time + dt || solver.Progress.Stages != before.Stages + Contest.StagesPerStep)
        {
            throw new InvalidOperationException("The generated solver did not take the benchmark's step whole.");
        }
    }

    public void Means(int cell, Span<double> state)
    {
        Span<double> columns = stackalloc double[state.Length + 1];
        solver.Solution.Means(cell, columns);
        columns[..state.Length].CopyTo(state);
    }

    public void Dispose() => solver.Dispose();

    // Scaling a whole state keeps its wave speeds, or nearly so.
    private static void Roughen(Flow flow, ReadOnlySpan<double> position, Span<double> state)
    {
        flow.State(position, state);
        var phase = 0.0;
        for (var axis = 0; axis < position.Length; axis++)
        {
            phase += 1e7 * Math.Sqrt(axis + 2) * position[axis] * position[axis];
        }

        foreach (ref var value in state)
        {
            value *= 1 + (0.05 * Math.Sin(phase));
        }
    }

    private static PointFunction Batch(
        int dimension, int components, Action<ReadOnlySpan<double>, Span<double>> atPoint) => (points, values) =>
    {
        Span<double> position = stackalloc double[dimension], result = stackalloc double[components];
        for (var i = 0; i < points.Count; i++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                position[axis] = points.Coordinates(axis)[i];
            }

            atPoint(position, result);
            for (var c = 0; c < components; c++)
            {
                values[(c * points.Count) + i] = result[c];
            }
        }
    };
}
