using SpecializedDG.Language.Expansion;

namespace SpecializedDG.Language.Physics;

/// <param name="Diagnostics">What is wrong.</param>
/// <param name="Equilibria">How steady each block is in the model's lowest dimension; not at all if it is <c>on flat fields</c>.</param>
public sealed record PhysicsReport(IReadOnlyList<LawDiagnostic> Diagnostics, IReadOnlyList<KeyValuePair<string, Steadiness>> Equilibria);

/// <summary>Tests what a model claims about its own equations, at seeded admissible states.</summary>
public static class PhysicsCheck
{
    // Operations times state components times Jacobians: a few seconds' worth.
    private const long WorkLimit = 1_000_000;

    /// <summary>Checks every dimension of the model, with <paramref name="parameters"/> in place of the defaults.</summary>
    public static PhysicsReport Run(Model model, IReadOnlyDictionary<string, double>? parameters = null)
    {
        var diagnostics = new DiagnosticBag();
        var waves = new WaveCheck(model.Syntax, diagnostics);
        Steadiness[]? kinds = null;
        var complete = true;
        foreach (var dimension in model.Dimensions)
        {
            var found = diagnostics.Try(() => Check(model.Syntax, model.ExpandFully(dimension, parameters), waves, diagnostics));
            (kinds, complete) = (kinds ?? found, complete && found is not null);
        }

        if (complete && !model.Syntax.WavesAreBounds)
        {
            waves.Finish(checksOrder: parameters is not { Count: > 0 });
        }

        return new(diagnostics.InOrder(),
            [.. model.Equilibria.Zip(kinds ?? [], (name, kind) => new KeyValuePair<string, Steadiness>(name, kind))]);
    }

    /// <summary>Where constant values of a chart are steady on a grid line of one axis. Plain sources do not count.</summary>
    public static Steadiness Classify(Law law, Chart chart, int axis) => new SteadinessTest(new(law), chart, axis).Classify();

    private static Steadiness[] Check(ModelSyntax syntax, ExpandedModel model, WaveCheck waves, DiagnosticBag diagnostics)
    {
        var law = model.Law;
        if ((long)law.Graph.Count * law.State.Count * (1 + law.Equilibria.Count) > WorkLimit)
        {
            throw Rule.NotChecked.Fault(syntax.Span, $"The model is too large for its physics to be checked in {law.Dimension}D.");
        }

        var sampler = new Sampler(law);
        if (sampler.Evaluate([]).Count == 0)
        {
            RequireRoots(model);
            var lenient = new Sampler(law, needsWaves: false);
            throw lenient.Evaluate([]).Count > 0 && WaveCheck.Example(lenient) is var example
                ? Rule.WrongWaves.Fault(
                    syntax.Waves![0].Span,
                    $"The speeds in 'waves' are not real at any state tried, such as {example} Check the signs under their roots.")
                : Rule.NotChecked.Fault(syntax.Span,
                    "The physics was not checked: no state was found with a finite flux and everything under 'positive' above 0.");
        }

        if (law.WavesAreBounds)
        {
            diagnostics.Try(() => BoundCheck.Run(sampler, syntax.Waves!));
        }
        else
        {
            waves.Add(sampler, model.ListedWaves);
        }

        WallCheck.Run(sampler, syntax, diagnostics);
        FaceCheck.Run(sampler, syntax, model.Jacobian, diagnostics);
        return [.. law.Equilibria.Zip(syntax.BlocksOf(BlockKind.Equilibrium),
            (equilibrium, block) => new EquilibriumCheck(sampler, equilibrium, block, diagnostics).Run())];
    }

    private static void RequireRoots(ExpandedModel model)
    {
        bool IsPlain(Quantity quantity) => !quantity.Components[0].DependsOn(model.Roots.Select(root => root.Value));
        var law = model.Law with { Flux = [], Products = [], Nonnegative = [], Positive = [.. model.Law.Positive.Where(IsPlain)] };
        var sampler = new Sampler(law, needsWaves: false);
        foreach (var (line, value) in model.Roots.Where(root => sampler.CanEvaluate(root.Value)))
        {
            if (sampler.Evaluate([value]).Count == 0 && sampler.Evaluate([]) is [var example, ..])
            {
                throw Rule.NoRoot.Fault(
                    line.Interval[0].Span.Through(line.Interval[1].Span),
                    $"The equation for '{line.Name.Name}' has no root between these ends at any state tried, such as "
                    + $"{sampler.Describe(example)}. Its two sides must change places between them, and the lower end comes first.");
            }
        }
    }
}
