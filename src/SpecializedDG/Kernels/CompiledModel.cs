using System.ComponentModel;

namespace SpecializedDG;

/// <summary>The kernels that were generated from one model file.</summary>
public sealed class CompiledModel
{
    private readonly IReadOnlyList<CompiledPlan> plans;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CompiledModel(string name, IReadOnlyList<CompiledPlan> plans) => (Name, this.plans) = (name, plans);

    /// <summary>The model's name.</summary>
    public string Name { get; }

    /// <summary>Whether there are kernels for this on equal Cartesian cells; parameters left out have their defaults.</summary>
    public bool Supports(int dimension, Scheme scheme, IReadOnlyDictionary<string, double> parameters) =>
        Find(dimension, "", scheme, parameters) is not null;

    internal CompiledPlan? Find(int dimension, string geometry, Scheme scheme, IReadOnlyDictionary<string, double> parameters) =>
        plans.FirstOrDefault(plan =>
            (plan.Law.Dimension, plan.Law.Geometry) == (dimension, geometry) && plan.Complete(scheme) is not null && plan.Has(parameters));
}
