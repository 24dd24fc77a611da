using System.ComponentModel;
using SpecializedDG.Kernels;

namespace SpecializedDG;

/// <summary>The kernels that were generated from one model file.</summary>
public sealed class CompiledModel
{
    private readonly IReadOnlyList<KeyValuePair<string, double>> defaults;
    private readonly IReadOnlyList<CompiledPlan> plans;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CompiledModel(string name, IReadOnlyList<KeyValuePair<string, double>> defaults, IReadOnlyList<CompiledPlan> plans) =>
        (Name, this.defaults, this.plans) = (name, defaults, plans);

    /// <summary>The model's name.</summary>
    public string Name { get; }

    /// <summary>Whether kernels were generated for this combination; parameters left out have their defaults.</summary>
    public bool Supports(int dimension, Scheme scheme, IReadOnlyDictionary<string, double> parameters) => Find(dimension, scheme, parameters) is not null;

    internal CompiledPlan? Find(int dimension, Scheme scheme, IReadOnlyDictionary<string, double> parameters) =>
        parameters.Keys.All(key => defaults.Any(known => known.Key == key))
            ? plans.FirstOrDefault(plan => plan.Law.Dimension == dimension && plan.Complete(scheme) is not null && Agrees(plan.Law, parameters))
            : null;

    private bool Agrees(LawInfo law, IReadOnlyDictionary<string, double> parameters) =>
        law.Parameters.Zip(defaults).All(pair => pair.First.Value == parameters.GetValueOrDefault(pair.First.Key, pair.Second.Value));
}
