using System.Runtime.Intrinsics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Compilation;

/// <summary>The kernels that one solver needs.</summary>
/// <param name="ModelText">The text of the model file.</param>
/// <param name="ModelPath">What messages call the model file.</param>
/// <param name="Dimension">The number of axes.</param>
/// <param name="Scheme">Its space, degree, equilibrium and flux select the kernels.</param>
/// <param name="Parameters">Parameter values; those left out have their defaults.</param>
public sealed record KernelRequest(
    string ModelText, string ModelPath, int Dimension, Scheme Scheme, IReadOnlyDictionary<string, double> Parameters)
{
    /// <summary>Plain sources besides the model's own.</summary>
    public AddedSources? Sources { get; init; }

    /// <summary>The kind of mesh.</summary>
    public Geometry Geometry { get; init; } = Geometry.Plain;

    /// <summary>The solver's <see cref="SolverOptions.WideVectors"/>.</summary>
    public bool WideVectors { get; init; } = Vector512.IsHardwareAccelerated;

    /// <summary>The kind of a mesh.</summary>
    public static Geometry GeometryOf(Mesh mesh) => new()
    {
        Coordinates = Geometry.Names[(int)mesh.Coordinates],
        IsStretched = !mesh.IsUniform,
        Components = mesh.Components,
        Radius = mesh.Radius,
    };
}
