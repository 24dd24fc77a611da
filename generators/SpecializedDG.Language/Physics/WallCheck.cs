namespace SpecializedDG.Language.Physics;

/// <summary>Whether walls hold in what they should.</summary>
public static class WallCheck
{
    /// <summary>Whether the mirror image of a flow along an axis is a flow too, so that a mirror reflects every wave.</summary>
    public static bool Reflects(Law law, int axis)
    {
        var (state, mirror) = (law.State, law.Walls[2 * axis]);
        Expr[] carried = [.. law.Flux[axis].Zip(law.Products[axis], (flux, row) => flux + law.Graph.Sum(row.Zip(state, (a, u) => a * u)))];
        Expr[] reversed = [.. carried.Select((value, c) => mirror[c] == state[c] ? -value : value)];
        return Mismatch.Find(new(law), carried.Substitute(state, mirror), reversed) is null;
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
}
