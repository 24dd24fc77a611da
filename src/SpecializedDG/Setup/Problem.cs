namespace SpecializedDG;

/// <summary>Where a law is solved, and from what data.</summary>
public sealed record Problem
{
    /// <summary>The domain and its cells.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>The components of the state at time 0.</summary>
    public required PointFunction Initial { get; init; }

    /// <summary>Two for each axis, the lower side first: left, right, bottom, top, back, front.</summary>
    public required IReadOnlyList<Boundary> Boundaries { get; init; }

    /// <summary>The model's fields, in its order. Null makes them all 0.</summary>
    public PointFunction? Fields { get; init; }

    /// <summary>
    /// A steady solution of the whole law, plain sources included, which the collocated space then holds to round-off.
    /// It takes the place of the steady states that an equilibrium block gives.
    /// </summary>
    public PointFunction? Steady { get; init; }

    /// <summary>For kernels that were compiled with further sources: the functions of space that those read.</summary>
    public PointFunction? SourceMaps { get; init; }

    /// <summary>The times from which on <see cref="SourceMaps"/> has other values. Between two of them it must stay the same.</summary>
    public IReadOnlyList<double> SourceMapChanges { get; init; } = [];

    /// <summary>The functions of time that they read. It is asked for one point in each stage.</summary>
    public PointFunction? SourceSeries { get; init; }

    /// <summary>For a model that can dry, in the collocated space.</summary>
    public IReadOnlyList<Inflow> Inflows { get; init; } = [];

    /// <summary>The parameters that differ from the model's defaults.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();
}
