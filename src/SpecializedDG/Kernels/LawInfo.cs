using System.ComponentModel;

namespace SpecializedDG.Kernels;

/// <summary>For generated code: a named scalar or vector.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record VariableInfo(string Name, bool IsVector);

/// <summary>For generated code: an equilibrium block.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EquilibriumInfo(string Name, string Flux, bool NeedsFlatFields, IReadOnlyList<VariableInfo> Variables);

/// <summary>For generated code: all that the solver knows of a law in one dimension.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LawInfo
{
    /// <summary>The number of axes.</summary>
    public required int Dimension { get; init; }

    /// <summary>The values that are baked into the kernels.</summary>
    public required IReadOnlyList<KeyValuePair<string, double>> Parameters { get; init; }

    /// <summary>The state variables.</summary>
    public required IReadOnlyList<VariableInfo> State { get; init; }

    /// <summary>The variables that users can name.</summary>
    public required IReadOnlyList<VariableInfo> Variables { get; init; }

    /// <summary>The names of the fields.</summary>
    public required IReadOnlyList<string> Fields { get; init; }

    /// <summary>The fields that enter the flux or the balanced source.</summary>
    public required IReadOnlyList<int> ShapingFields { get; init; }

    /// <summary>The names of what must stay positive.</summary>
    public required IReadOnlyList<string> Positive { get; init; }

    /// <summary>The names of what must not go below 0.</summary>
    public required IReadOnlyList<string> Nonnegative { get; init; }

    /// <summary>For each component, whether it may pass through 0 together with its flux.</summary>
    public required IReadOnlyList<bool> MayVanish { get; init; }

    /// <summary>For each component, whether the slopes of fields, products or curved axes change its total.</summary>
    public required IReadOnlyList<bool> IsPushed { get; init; }

    /// <summary>For each component, whether it has a plain or a stiff source.</summary>
    public required IReadOnlyList<bool> IsFed { get; init; }

    /// <summary>The components of a vector.</summary>
    public required int VectorLength { get; init; }

    /// <summary>The kind of mesh that the kernels are for.</summary>
    public required string Geometry { get; init; }

    /// <summary>Whether there are non-conservative products, so that the two sides of a face feel different fluxes.</summary>
    public required bool HasProducts { get; init; }

    /// <summary>The number of functions of space that the sources read.</summary>
    public required int SourceMaps { get; init; }

    /// <summary>The number of functions of time that they read.</summary>
    public required int SourceSeries { get; init; }

    /// <summary>Whether they depend on the time.</summary>
    public required bool SourcesReadTime { get; init; }

    /// <summary>The number of distinct wave speeds.</summary>
    public required int Waves { get; init; }

    /// <summary>How many values the flux along x leaves for the other axes at each node.</summary>
    public required int CarriedValues { get; init; }

    /// <summary>The flux of a scheme without a block that names none.</summary>
    public required string DefaultFlux { get; init; }

    /// <summary>The model's own fluxes that damp nothing at rest.</summary>
    public required IReadOnlyList<string> CentralFluxes { get; init; }

    /// <summary>The equilibrium blocks.</summary>
    public required IReadOnlyList<EquilibriumInfo> Equilibria { get; init; }

    /// <summary>Whether there are sources besides the balanced ones.</summary>
    public required bool HasSources { get; init; }

    /// <summary>A field without which those sources vanish, or -1.</summary>
    public required int SourcesNeedField { get; init; }

    /// <summary>Whether those sources depend on the position.</summary>
    public required bool SourcesReadPosition { get; init; }

    /// <summary>The component that may run dry, or -1.</summary>
    public required int Depth { get; init; }

    /// <summary>Whether no source can wet dry land.</summary>
    public required bool DryStaysDry { get; init; }

    /// <summary>For each component of the variables, the axis it points along, or -1 for a scalar.</summary>
    internal int[] AxesOf(IEnumerable<VariableInfo> variables) =>
        [.. variables.SelectMany(variable => variable.IsVector ? Enumerable.Range(0, VectorLength) : [-1])];

    internal string[] NamesOf(IEnumerable<VariableInfo> variables) =>
        [.. variables.SelectMany(variable => AxesOf([variable])
            .Select(axis => axis < 0 ? variable.Name : $"{variable.Name}_{"xyz"[axis]}"))];
}

/// <summary>For generated code: the kernels for one law, block, space and degree.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed unsafe class CompiledPlan(
    LawInfo law, IReadOnlyList<string> chosen, string equilibrium, Space space, int degree, IReadOnlyList<string> fluxes,
    delegate*<KernelTable, void> portable, delegate*<KernelTable, void> wide)
{
    internal LawInfo Law => law;

    /// <summary>Whether these are the values baked in. Those that were not chosen follow from the model, and may be left out.</summary>
    internal bool Has(IReadOnlyDictionary<string, double> parameters) =>
        chosen.All(parameters.ContainsKey) && parameters.All(law.Parameters.Contains);

    /// <summary>The scheme with its defaults filled in, if these kernels serve it.</summary>
    internal Scheme? Complete(Scheme scheme)
    {
        var name = scheme.Equilibrium ?? (law.Equilibria.Count > 0 ? law.Equilibria[0].Name : Scheme.NoEquilibrium);
        var flux = scheme.Flux ?? law.Equilibria.FirstOrDefault(block => block.Name == name)?.Flux ?? law.DefaultFlux;
        return name == equilibrium && scheme.Space == space && scheme.Degree == degree && fluxes.Contains(flux)
            ? scheme with { Equilibrium = name, Flux = flux, Integrator = scheme.ChosenIntegrator }
            : null;
    }

    /// <summary>The kernels of the preferred width if they were generated, or else the others.</summary>
    internal (KernelSet Kernels, int Lanes) Load(string flux, bool preferWide)
    {
        var (table, useWide) = (new KernelTable(flux), portable == null || (preferWide && wide != null));
        (useWide ? wide : portable)(table);
        return (new KernelSet(table), useWide ? 8 : V.Count);
    }
}
