using SpecializedDG.Generators;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>scheme</c>.</summary>
internal static class SchemeSection
{
    public static readonly string[] Keys = ["space", "degree", "equilibrium", "flux", "limiter", "tvb", "cfl", "integrator", "subtract"];

    // Each in the order of its enumeration.
    public static readonly string[] Spaces = ["collocated", "modal"];
    public static readonly string[] Limiters = ["auto", "tvb", "none"];
    public static readonly string[] Integrators = ["ssp-rk3", "ssp-rk4", "ssp-rk43"];

    /// <summary>An equilibrium, flux or integrator that the case leaves out is null, until <see cref="Complete"/> fills it in.</summary>
    public static Scheme Read(Node? node, Scope constants)
    {
        var (settings, law, defaults) = (new Settings(node, Keys), constants.Law, new Scheme());
        int? Index(string key, string[] names) => settings[key] is { } word ? Array.IndexOf(names, word.Choice(names, key)) : null;
        string[] equilibria = [.. law.Equilibria.Select(block => block.Name), Scheme.NoEquilibrium];
        var equilibrium = settings["equilibrium"]?.Choice(equilibria, $"equilibrium of {law.Name} called");
        var degree = settings["degree"] is { } given ? constants.Integer(given, 0, Scheme.MaxDegree) : defaults.Degree;
        var scheme = new Scheme
        {
            Space = (Space?)Index("space", Spaces) ?? defaults.Space,
            Degree = degree,
            Equilibrium = equilibrium,
            Flux = settings["flux"]?.Choice(KernelSource.FluxesOf(law), $"flux for {law.Name} called"),
            Limiter = (Limiter?)Index("limiter", Limiters) ?? defaults.Limiter,
            TvbConstant = settings["tvb"] is { } tvb ? constants.NotNegative(tvb) : defaults.TvbConstant,
            Cfl = settings["cfl"] is { } cfl ? constants.Positive(cfl) : null,
            Integrator = (Integrator?)Index("integrator", Integrators),
            Subtract = settings["subtract"]?.Flag() ?? defaults.Subtract,
        };
        return scheme.Space == Space.Modal && law.Dimension == 3
            ? throw settings["space"]!.Fault("the modal space is for one and two dimensions. Use collocated in three.")
            : scheme.Space == Space.Modal && law.BeyondModal is { } feature
            ? throw settings["space"]!.Fault($"the modal space cannot run a model with {feature}, as {law.Name} has. Use collocated.")
            : scheme;
    }

    public static Scheme Complete(Scheme written, Law law, string equilibrium) => written with
    {
        Equilibrium = equilibrium,
        Flux = written.Flux ?? law.Equilibria.FirstOrDefault(block => block.Name == equilibrium)?.PreferredFlux ?? law.DefaultFlux,
        Integrator = written.ChosenIntegrator,
    };

    public static JsonObject ToJson(Scheme scheme) => new()
    {
        ["space"] = Spaces[(int)scheme.Space],
        ["degree"] = scheme.Degree,
        ["equilibrium"] = scheme.Equilibrium,
        ["flux"] = scheme.Flux,
        ["limiter"] = Limiters[(int)scheme.Limiter],
        ["tvb"] = scheme.TvbConstant,
        ["cfl"] = scheme.Cfl,
        ["integrator"] = Integrators[(int)scheme.Integrator!],
        ["subtract"] = scheme.Subtract,
    };
}
