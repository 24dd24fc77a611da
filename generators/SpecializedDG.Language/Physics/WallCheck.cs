namespace SpecializedDG.Language.Physics;

/// <summary>Whether walls hold in what they should.</summary>
public static class WallCheck
{
    /// <summary>Every choice among so many scalars is tried.</summary>
    private const int MostCandidates = 8;

    /// <summary>Whether the mirror image of a flow along an axis is a flow too, so that a mirror reflects every wave.</summary>
    public static bool Reflects(Law law, int axis) =>
        Mirrors(law, axis)([.. law.Walls[2 * axis].Zip(law.State, (beyond, own) => beyond != own)]);

    /// <summary>Walls for a system without a vector: the fewest scalars that make a mirror image are reversed, never the first.</summary>
    internal static IReadOnlyList<IReadOnlyList<Expr>> Guessed(Law law)
    {
        var state = law.State;
        int[] candidates = [.. Enumerable.Range(1, state.Count - 1).Where(c => !law.IsPositive(state[c])).Take(MostCandidates)];
        bool[][] choices = [.. Enumerable.Range(0, 1 << candidates.Length)
            .Select(bits => state.Select((_, c) => Array.IndexOf(candidates, c) is >= 0 and var i && ((bits >> i) & 1) == 1).ToArray())
            .OrderBy(choice => choice.Count(isReversed => isReversed))];
        return [.. Enumerable.Range(0, law.Dimension).Select(axis => choices.FirstOrDefault(Mirrors(law, axis)) ?? choices[0])
            .SelectMany(choice => Enumerable.Repeat(state.Select((own, c) => choice[c] ? -own : own).ToArray(), 2))];
    }

    /// <summary>Through a model's own wall, the flux of each positive component must cancel that of the inside.</summary>
    internal static void Run(Sampler sampler, ModelSyntax syntax, DiagnosticBag diagnostics)
    {
        var (law, state) = (sampler.Law, sampler.State);
        int[] held = [.. Enumerable.Range(0, state.Count).Where(c => law.IsPositive(state[c]))];
        for (var side = 0; side < law.Walls.Count && law.DeclaresWall && held.Length > 0; side++)
        {
            Expr[] inside = [.. held.Select(c => law.Flux[side / 2][c])];
            if (Mismatch.Find(sampler, inside.Substitute(state, law.Walls[side]), [.. inside.Select(flux => -flux)]) is { } leak)
            {
                diagnostics.Add(Rule.LeakyWall.At(
                    syntax.BlocksOf(BlockKind.Wall).First().Name.Span,
                    $"This wall lets '{state[held[leak.Index]].Name}' through {sampler.Describe(side / 2)}: the flux beyond it is "
                    + $"{leak.Found}, and must be {leak.Expected} to cancel that of {leak.State}. Reverse the flow toward it."));
            }
        }
    }

    // Whether reversing some components reverses what is carried of just the others.
    private static Func<bool[], bool> Mirrors(Law law, int axis)
    {
        var state = law.State;
        Expr[] carried = [.. law.Flux[axis].Zip(law.Products[axis], (flux, row) => flux + law.Graph.Sum(row.Zip(state, (a, u) => a * u)))];
        var (samples, probe) = (new Sampler(law, needsWaves: false).Evaluate(carried), new Probe([.. state, .. law.Fields], carried));
        return reversed => samples.TrueForAll(sample =>
            probe.At([.. sample.Point.Select((value, c) => c < reversed.Length && reversed[c] ? -value : value)]) is { } image
            && !image.Where((value, c) => (reversed[c] ? value - sample.Values[c] : value + sample.Values[c]).IsSignificant).Any());
    }
}
