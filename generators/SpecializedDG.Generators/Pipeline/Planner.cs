using SpecializedDG.Language;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>Turns selections into plans, each once, with one law for each dimension and set of parameter values.</summary>
internal sealed class Planner(Model model)
{
    private readonly List<Law> laws = [];
    private readonly List<KernelPlan> plans = [];

    public IReadOnlyList<KernelPlan> Plans => plans;

    /// <summary>Dimensions that the model or the space lacks are passed over, so that one selection can serve many models.</summary>
    public void Add(KernelSelection selection)
    {
        foreach (var name in selection.Parameters.Keys)
        {
            Require("parameter", name, [.. model.Parameters.Select(parameter => parameter.Key)]);
        }

        IReadOnlyList<string> known = [.. model.Equilibria, KernelSelection.NoEquilibrium];
        var equilibria = selection.Equilibria?.Select(name => Require("equilibrium", name ?? known[0], known)).ToList() ?? known;
        var dimensions = selection.Dimensions.Intersect(model.Dimensions);
        foreach (var law in dimensions.Select(dimension => Expand(dimension, selection.Geometry, selection.Parameters)))
        {
            IReadOnlyList<string> chosen = [.. selection.Parameters.Keys.Where(name => IsChosen(name, law, selection.Parameters))];
            var whole = selection.Sources?.AddTo(law) ?? law;
            foreach (var equilibrium in equilibria)
            {
                var fluxes = Fluxes(law, equilibrium, selection.Fluxes);
                var spaces =
                    selection.Modal.Where(modal => !modal || law is { Dimension: < 3, BeyondModal: null, Geometry.IsMapped: false });
                foreach (var (modal, degree) in spaces.SelectMany(_ => selection.Degrees, (modal, degree) => (modal, degree)))
                {
                    Merge(new(whole, equilibrium, modal, degree, fluxes) { Chosen = chosen });
                }
            }
        }
    }

    private IReadOnlyList<string> Fluxes(Law law, string equilibrium, IReadOnlyList<string?>? names)
    {
        var known = KernelSource.FluxesOf(law);
        var preferred = law.Equilibria.FirstOrDefault(block => block.Name == equilibrium)?.PreferredFlux ?? law.DefaultFlux;
        return names?.Select(name => Require("flux", name ?? preferred, known)).Distinct().ToList() ?? known;
    }

    // A value that the model would give the parameter anyway is no choice, and a problem may leave it out.
    private bool IsChosen(string name, Law law, IReadOnlyDictionary<string, double> parameters) =>
        !model.Parameters.Contains(new(name, parameters[name]))
        || !ReferenceEquals(
            law, Expand(law.Dimension, law.Geometry, parameters.Where(p => p.Key != name).ToDictionary(p => p.Key, p => p.Value)));

    private Law Expand(int dimension, Geometry geometry, IReadOnlyDictionary<string, double> parameters)
    {
        var law = model.Expand(dimension, parameters, geometry);
        var known = laws.Find(other =>
            (other.Dimension, other.Geometry) == (dimension, geometry) && other.Parameters.SequenceEqual(law.Parameters));
        if (known is null)
        {
            laws.Add(law);
        }

        return known ?? law;
    }

    private void Merge(KernelPlan plan)
    {
        var index = plans.FindIndex(other =>
            ReferenceEquals(other.Law, plan.Law) && other.Chosen.SequenceEqual(plan.Chosen)
            && (other.Equilibrium, other.Modal, other.Degree) == (plan.Equilibrium, plan.Modal, plan.Degree));
        if (index < 0)
        {
            plans.Add(plan);
        }
        else
        {
            plans[index] = plan with { Fluxes = [.. plans[index].Fluxes.Union(plan.Fluxes)] };
        }
    }

    private string Require(string kind, string name, IReadOnlyList<string> known) => known.Contains(name)
        ? name
        : throw new SelectionException(
            $"The model '{model.Name}' has no {kind} '{name}'.{Spelling.Suggest(name, known)}"
            + (known.Count > 0 ? $" Choose from: {string.Join(", ", known)}." : ""));
}
