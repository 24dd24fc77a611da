namespace SpecializedDG.Generators.Pipeline;

/// <summary>Every combination of some dimensions, degrees, spaces, equilibria and fluxes, for one set of parameter values.</summary>
public sealed record KernelSelection
{
    public const int MaxDegree = 7;

    public const string NoEquilibrium = "none";

    public IReadOnlyList<int> Dimensions { get; init; } = [1, 2];

    public IReadOnlyList<int> Degrees { get; init; } = [0, 1, 2, 3];

    /// <summary>False for the collocated space and true for the modal one.</summary>
    public IReadOnlyList<bool> Modal { get; init; } = [false, true];

    /// <summary>Null takes every block and <c>none</c>. A null entry takes the model's default.</summary>
    public IReadOnlyList<string?>? Equilibria { get; init; }

    /// <summary>Null takes every flux. A null entry takes the equilibrium's default.</summary>
    public IReadOnlyList<string?>? Fluxes { get; init; }

    /// <summary>Those left out have their defaults.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();

    /// <summary>The kind of mesh.</summary>
    public Language.Laws.Geometry Geometry { get; init; } = Language.Laws.Geometry.Plain;

    /// <summary>Sources besides the model's own, which need a single dimension.</summary>
    public Language.Laws.AddedSources? Sources { get; init; }
}

/// <summary>A selection is malformed, or asks for what the model does not have. The message is meant for the user.</summary>
public sealed class SelectionException(string message) : Exception(message);
