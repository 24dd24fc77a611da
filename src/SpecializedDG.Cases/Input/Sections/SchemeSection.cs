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

    /// <summary>Refuses what needs a box of equal cells, and returns the blocks among which the case's may be chosen.</summary>
    public static IReadOnlyList<Equilibrium> Admit(Node? node, Scheme written, Law law, Mesh mesh, bool hasSegments)
    {
        var shape = mesh.Coordinates != Coordinates.Cartesian ? $"{Geometry.Names[(int)mesh.Coordinates]} coordinates"
            : !mesh.IsUniform ? "a stretched axis" : mesh.Solid is not null ? "solid cells" : hasSegments ? "a side in segments" : null;
        if (shape is null)
        {
            return law.Equilibria;
        }

        InputException Refusal(string key, string what, string remedy) => new Settings(node, Keys)[key]!.Fault(
            $"{what} needs a box of equal Cartesian cells with one boundary on each side, but this case has {shape}. {remedy}");
        var barred = law.Equilibria.Where(block => block.NeedsFlatFields && written.Limiter != Limiter.None).ToList();
        return written.Space == Space.Modal ? throw Refusal("space", "the modal space", "Use collocated.")
            : written.Limiter == Limiter.Tvb ? throw Refusal("limiter", "the limiter tvb", "Use auto.")
            : barred.Any(block => block.Name == written.Equilibrium) ? throw Refusal(
                "equilibrium", $"the slope limiter of '{written.Equilibrium}'", "Choose another block, or set scheme.limiter to none.")
            : [.. law.Equilibria.Except(barred)];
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
