namespace SpecializedDG;

/// <summary>The kernels that were generated from one model file.</summary>
#pragma warning disable CA1822
public sealed class CompiledModel
{
    /// <summary>The model's name.</summary>
    public string Name => throw new NotImplementedException();

    /// <summary>Whether kernels were generated for this combination; parameters left out have their defaults.</summary>
    public bool Supports(int dimension, Scheme scheme, IReadOnlyDictionary<string, double> parameters) => throw new NotImplementedException();
}
