using SpecializedDG.Compilation;

namespace SpecializedDG.Cases.Running;

/// <summary>The way from a case to its solver.</summary>
public static class Solvers
{
    private const double Gibibyte = 1L << 30;

    /// <summary>Data are clearly not steady if more than this share of their terms fails to cancel. Truncation leaves far less.</summary>
    private const double MostUnsteadiness = 0.05;

    /// <summary>Finds or compiles the kernels, and sets up the initial state.</summary>
    /// <exception cref="InputException">The mesh does not fit in memory, or the data are not admissible.</exception>
    public static Solver Create(Case source, SolverOptions options, Action<string>? notice = null)
    {
        RequireMemory(source, 1.0 / options.Communicator.Size);
        var model = Kernels(source, options, notice);
        try
        {
            return new(model, source.Problem, source.Scheme, options);
        }
        catch (BreakdownException exception)
        {
            throw new InputException(
                $"{source.Path}: initial: {exception.Message}. Give data that the model admits everywhere.", exception);
        }
        catch (Exception exception) when (exception.GetType() == typeof(ArgumentException) || exception is NotSupportedException)
        {
            throw new InputException($"{source.Path}: {exception.Message}", exception);
        }
    }

    /// <summary>Refuses a mesh of which this machine cannot hold its <paramref name="share"/>.</summary>
    public static void RequireMemory(Case source, double share = 1) =>
        RequireMemory(source.Path, source.Problem.Mesh, source.Scheme, share * Bytes(source));

    /// <summary>Whether this machine can hold so many solvers of the case.</summary>
    public static bool Fits(Case source, int copies) => copies * Bytes(source) <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    internal static void RequireMemory(string path, Mesh mesh, Scheme scheme, double needed)
    {
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new InputException($"{path}: mesh.cells: {CellCounts(mesh)} cells of degree {scheme.Degree} "
                + $"need {needed / Gibibyte:0.#} GiB of memory on this machine, which has {available / Gibibyte:0.#} GiB. "
                + "Use fewer cells or a lower degree, or more machines through MPI.");
        }
    }

    /// <summary>Such as <c>64 x 32</c>.</summary>
    public static string CellCounts(Mesh mesh) => string.Join(" x ", mesh.Axes.Select(axis => axis.Cells));

    /// <summary>What the user should know about a case before it runs.</summary>
    public static IEnumerable<string> Warnings(Case source)
    {
        string[] warnings = [.. source.Warnings, .. MapSystem.Warnings(source)];
        if (source.Scheme.Cfl is not { } cfl || Solver.StableCfl(source.Problem.Mesh, source.Scheme) is var stable && cfl <= stable)
        {
            return warnings;
        }

        return [.. warnings,
            $"{source.Path}: scheme.cfl: {cfl} exceeds the stable {stable:G3} of this scheme and mesh. Leave it out to get a stable step."];
    }

    /// <summary>What shows only once the data are on the mesh.</summary>
    public static IEnumerable<string> Warnings(Case source, Solver solver) =>
        [.. SteadyWarnings(source, solver), .. new HyperbolicityWatch(source, solver, Communicator.Alone).Warnings()];

    internal static IEnumerable<string> SteadyWarnings(Case source, Solver solver) => solver.Unsteadiness > MostUnsteadiness
        ? [$"{source.Path}: steady: this is not a steady state: {100 * solver.Unsteadiness:0}% of its fluxes and sources fail to cancel. "
            + "The run holds it still all the same, as if by a hidden force. Correct the data, refine the mesh, or leave the key out."]
        : [];

    private static double Bytes(Case source) =>
        Solver.EstimateBytes(source.Problem, source.Scheme, source.Law.State.Count, source.Law.Fields.Count)
        + PixelMaps.EstimateBytes(source);

    private static CompiledModel Kernels(Case source, SolverOptions options, Action<string>? notice)
    {
        try
        {
            return KernelProvider.Get(source.Kernels with { WideVectors = options.WideVectors },
                () => notice?.Invoke($"Compiling kernels for {source.Law.Name}..."));
        }
        catch (ModelRefusedException exception) when (source.Problem.Parameters is { Count: > 0 } parameters)
        {
            var values = string.Join(", ", parameters.Select(parameter => $"{parameter.Key} = {parameter.Value}"));
            throw new InputException($"{exception.Message}\n{source.Path}: parameters: the model was tried with {values}.", exception);
        }
    }
}
