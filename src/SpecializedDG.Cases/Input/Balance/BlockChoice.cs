using SpecializedDG.Language.Physics;

namespace SpecializedDG.Cases.Input.Balance;

/// <summary>Finds the equilibrium block that a case's initial data are nearest to.</summary>
internal static class BlockChoice
{
    /// <summary>A later block must come this much nearer. Less is within what the lattice's spacing changes, and is a tie.</summary>
    private const double ClearlyNearer = 0.9;

    /// <summary>The mean <see cref="InitialSamples.Motion"/> of a flow. A pulse on a state at rest stays below it.</summary>
    private const double ClearlyMoving = 0.05;

    /// <summary>The name of one of the candidates, or <see cref="Scheme.NoEquilibrium"/> if there are none.</summary>
    public static string Nearest(Law law, Problem problem, IReadOnlyList<Equilibrium> candidates)
    {
        if (candidates.Count < 2)
        {
            return candidates.Count == 0 ? Scheme.NoEquilibrium : candidates[0].Name;
        }

        var samples = new InitialSamples(law, problem, Lattice.Coarse(problem.Mesh));
        var flat = candidates.Where(block => block.NeedsFlatFields).ToList();
        if (flat.Count > 0 && RestingContact.Is(samples) && RestingContact.Is(new(law, problem, Lattice.Fine(problem.Mesh))))
        {
            return flat.MaxBy(block => RestingContact.Constants(samples, block))!.Name;
        }

        var blocks = candidates.Where(block => !block.NeedsFlatFields).ToList();
        return (blocks.Count == 0 ? flat[0] : Nearest(samples, blocks)).Name;
    }

    private static Equilibrium Nearest(InitialSamples samples, List<Equilibrium> blocks)
    {
        // Where no field varies, every family is the uniform states, unless the area does.
        static bool IsFlat(double[] field) => !field.Where(double.IsFinite).Distinct().Skip(1).Any();
        if (blocks.Count == 1 || samples.Wet.Length == 0 || (!samples.Law.Geometry.IsCurved && samples.Fields.All(IsFlat)))
        {
            return blocks[0];
        }

        if (samples.Motion().Average() > ClearlyMoving && blocks.FindAll(block => Moves(samples.Law, block)) is [_, ..] moving)
        {
            blocks = moving;
        }

        var distances = blocks.Count == 1 ? [0] : Distances(samples, blocks);
        return blocks[Enumerable.Range(0, blocks.Count).Aggregate((best, i) => distances[i] < ClearlyNearer * distances[best] ? i : best)];
    }

    private static bool Moves(Law law, Equilibrium block) => PhysicsCheck.Classify(law, block.Lines[0], 0) > Steadiness.AtRest;

    /// <summary>
    /// Each pair of neighbours weighs as much as the fields change a steady state there, and counts the share of that change which a
    /// block leaves unexplained. Capping the share and taking its root lets the background decide, and not a pulse or a jump on it.
    /// </summary>
    private static double[] Distances(InitialSamples samples, List<Equilibrium> blocks)
    {
        var distances = new double[blocks.Count];
        var fits = new Fit[blocks.Count];
        for (var axis = 0; axis < samples.Law.Dimension; axis++)
        {
            var families = blocks.ConvertAll(block => new FamilyFit(samples, block.Lines[axis]));
            var pairs = samples.Lattice.Pairs(axis).Where(pair => samples.IsWet(pair.Lower) && samples.IsWet(pair.Upper));
            foreach (var (lower, upper) in pairs)
            {
                var (weight, noise) = (0.0, 0.0);
                for (var i = 0; i < fits.Length; i++)
                {
                    fits[i] = families[i].Between(lower, upper);
                    (weight, noise) = (double.MaxNumber(weight, Math.Min(1, fits[i].Expected)), double.MaxNumber(noise, fits[i].Noise));
                }

                // All blocks bear the same noise, so those that fit to round-off tie.
                for (var i = 0; weight > noise && i < fits.Length; i++)
                {
                    distances[i] += weight * Math.Sqrt(double.MinNumber(1, (fits[i].Unexplained + noise) / weight));
                }
            }
        }

        return distances;
    }
}
