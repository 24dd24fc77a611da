namespace SpecializedDG;

/// <summary>Advances a problem in time. With several ranks, every rank makes the same calls.</summary>
#pragma warning disable CA1822, CS9113
public sealed class Solver(CompiledModel model, Problem problem, Scheme scheme, SolverOptions? options = null) : IDisposable
{
    /// <summary>The scheme with its equilibrium, flux and integrator filled in.</summary>
    public Scheme Scheme => throw new NotImplementedException();

    /// <summary>How far the run has come.</summary>
    public Progress Progress => throw new NotImplementedException();

    /// <summary>The current solution: a view that follows the solver.</summary>
    public Solution Solution => throw new NotImplementedException();

    /// <summary>The solution at time 0.</summary>
    public Solution Start => throw new NotImplementedException();

    /// <summary>The number of values that <see cref="SaveCell"/> writes.</summary>
    public int ValuesPerCell => throw new NotImplementedException();

    /// <summary>The memory in bytes that solvers of this size need, over all ranks.</summary>
    public static double EstimateBytes(Mesh mesh, Scheme scheme, int components, int fields) => throw new NotImplementedException();

    /// <summary>The greatest <see cref="Scheme.Cfl"/> that is linearly stable on this mesh.</summary>
    public static double StableCfl(Mesh mesh, Scheme scheme) => throw new NotImplementedException();

    /// <summary>Takes one step, which ends exactly on <paramref name="until"/> if that is in reach and never leaves a minute remainder.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state.</exception>
    public void Advance(double until) => throw new NotImplementedException();

    /// <summary>Steps until the given time.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state.</exception>
    public void Run(double until) => throw new NotImplementedException();

    /// <summary>Copies what a cell of the solution's block stores, in a form that is free of vector width, threads and ranks.</summary>
    public void SaveCell(int cell, Span<double> values) => throw new NotImplementedException();

    /// <summary>Puts back what <see cref="SaveCell"/> gave. Follow the last cell with <see cref="Restore"/>.</summary>
    public void LoadCell(int cell, ReadOnlySpan<double> values) => throw new NotImplementedException();

    /// <summary>The few numbers that one step hands to the next, the same on every rank.</summary>
    public double[] SaveStepMemory() => throw new NotImplementedException();

    /// <summary>Continues a saved run of the same problem and scheme, to the same bits.</summary>
    public void Restore(Progress progress, ReadOnlySpan<double> stepMemory) => throw new NotImplementedException();

    /// <summary>Frees the memory and the threads.</summary>
    public void Dispose() => throw new NotImplementedException();
}
