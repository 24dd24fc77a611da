using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators;

/// <summary>One solver's worth of kernels.</summary>
/// <param name="Law">The model for one dimension and one set of parameter values. Plans that share the instance share its physics.</param>
/// <param name="Equilibrium">The name of a block of the law, or <c>none</c>.</param>
/// <param name="Modal">The modal space (1D and 2D) instead of the collocated one.</param>
/// <param name="Degree">The polynomial degree, 0 to 7.</param>
/// <param name="Fluxes">The numerical fluxes to include, from <see cref="KernelSource.FluxesOf"/>.</param>
public sealed record KernelPlan(Law Law, string Equilibrium, bool Modal, int Degree, IReadOnlyList<string> Fluxes)
{
    /// <summary>The parameters whose values were chosen. The others have what the model gives them, which may depend on these.</summary>
    public IReadOnlyList<string> Chosen { get; init; } = [];
}

/// <summary>The vector types to write kernels for.</summary>
[Flags]
public enum VectorWidths
{
    /// <summary><c>Vector&lt;double&gt;</c>: AVX2, SSE or Arm.</summary>
    Portable = 1,

    /// <summary><c>Vector512&lt;double&gt;</c>.</summary>
    Wide = 2,

    Both = Portable | Wide,
}

/// <summary>A C# file. Its name is unique within one model and safe as a file name.</summary>
public sealed record GeneratedFile(string Name, string Text)
{
    /// <summary>What the file holds, if it is the one with the numbers.</summary>
    public KernelNumbers? Numbers { get; init; }

    public bool Equals(GeneratedFile? other) => (Name, Text) == (other?.Name, other?.Text);

    public override int GetHashCode() => (Name, Text).GetHashCode();
}
