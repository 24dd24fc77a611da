namespace SpecializedDG.Generators.Mathematics;

/// <summary>
/// The projectors onto a law's waves, by Sylvester's formula: P_j = Π (A − λ_i) / (λ_j − λ_i) over the other waves.
/// It needs no eigenvectors. Of waves that share a speed, the first gets their projector and the others 0.
/// </summary>
internal static class Projectors
{
    private const double Coincident = 1e-6; // Waves closer than this share of the greatest speed would cost the formula six digits.
    private const double LeastProduct = 1e-10; // The product of many such gaps may cost it ten.

    /// <summary>The speeds, then each wave's matrix by rows. With variables V these act on their changes: M A M⁻¹, M = ∂V/∂U.</summary>
    public static Expr[] Of(Physics physics, int axis, IReadOnlyList<Expr>? variables = null)
    {
        var (graph, speeds, state) = (physics.Graph, physics.Law.Waves[axis], physics.Symbols.State);
        static Expr[][] Times(Expr[][] a, Expr[][] b) => [.. a.Select(row => b.Transpose().Select(by => Dot(row, by)).Labelled("power"))];
        if (physics.Law.WavesAreBounds)
        {
            // All counts as one wave.
            var entries = Enumerable.Range(0, 2 * state.Length * state.Length).Select(i => i / state.Length == i % state.Length ? 1 : 0);
            return [.. speeds, .. entries.Select(entry => graph.Constant(entry))];
        }

        var matrix = physics.Law.Matrix(axis);
        if (variables?.Jacobian(state) is { } change)
        {
            matrix = [.. Times(change, matrix).Select(row => LinearSystem.Solve(change.Transpose(), row).Solution)];
        }

        Array.ForEach(matrix, row => row.Labelled("jacobian"));
        List<Expr[][]> powers = [[.. state.Select((_, i) => state.Select((_, j) => graph.Constant(i == j ? 1 : 0)).ToArray())]];
        while (powers.Count < speeds.Count)
        {
            powers.Add(Times(powers[^1], matrix));
        }

        var polynomials = Polynomials(speeds, Resolution(speeds.Count) * physics.Speed(axis, physics.Symbols));
        Expr Entry(Expr[] terms, int i, int j) => Dot(terms, powers.Select(power => power[i][j])).Labelled("projector");
        return [.. speeds, .. polynomials.SelectMany(terms => state.SelectMany((_, i) => state.Select((_, j) => Entry(terms, i, j))))];
    }

    /// <summary>The part of a change at a point that the chosen waves carry.</summary>
    public static Expr[] Part(Physics physics, int axis, Point point, Expr[] change, IReadOnlyList<Expr> chosen)
    {
        var speeds = physics.Waves(axis, point);
        var terms = Polynomials(speeds, Resolution(speeds.Length) * physics.Speed(axis, point)).ToArray().Transpose()
            .Select(byWave => physics.Graph.Sum(byWave.Select((term, j) => If(chosen[j], term, 0)))).Labelled("coefficient");
        Expr[] Times(Expr term) => [.. change.Select(value => term * value)];
        return Enumerable.Reverse(terms).Skip(1).Aggregate(
            Times(terms[^1]), (part, term) => Plus(physics.AlongWaves(axis, point, part), Times(term)).Labelled("part"));
    }

    /// <summary>
    /// Where the waves are not known: roughly the part of a change that moves in a direction, ±1. Each wave is weighted by
    /// x² (1 + x) / 2, with x its speed that way over the greatest, so none is turned into another.
    /// </summary>
    public static Expr[] RoughPart(Physics physics, int axis, Point point, Expr[] change, Expr direction)
    {
        var scale = (direction / Max(physics.Speed(axis, point), Tiny.Divisor)).Labelled("scale");
        Expr[] Times(Expr[] part) => [.. physics.AlongWaves(axis, point, part).Select(value => scale * value)];
        return Times(Times(Mean(change, Times(change)))).Labelled("part");
    }

    /// <summary>
    /// The share of the greatest speed within which two waves count as one. When all the inner waves lie δ apart, as in a weak
    /// magnetic field, the formula magnifies round-off by δ^(3 − waves).
    /// </summary>
    public static double Resolution(int waves) => waves <= 4 ? Coincident : Math.Pow(LeastProduct, 1.0 / (waves - 3));

    /// <summary>One factor of the formula, applied to a vector: it removes the other wave, and keeps the own.</summary>
    public static IEnumerable<Expr> Filter(Expr[][] matrix, Expr[] part, Expr own, Expr other) =>
        matrix.Select((row, i) => (Dot(row, part) - (other * part[i])) / (own - other).Labelled("gap"));

    // For each wave, the coefficients of the polynomial that is 1 at its speed and 0 at the others.
    private static IEnumerable<Expr[]> Polynomials(IReadOnlyList<Expr> speeds, Expr closest)
    {
        var graph = closest.Graph;
        var all = Enumerable.Range(0, speeds.Count);
        var repeats = speeds.Select((speed, j) => j == 0 ? graph.Truth(false) : Abs(speed - speeds[j - 1]) <= closest).Labelled("repeats");
        return speeds.Select((own, j) => all.Except([j]).Aggregate(new[] { If(repeats[j], 0, 1) }, (terms, i) =>
        {
            // Times (λ − λ_i) / (λ_j − λ_i).
            var (skipped, gap) = ((repeats[i] | repeats[j]).Labelled("skipped"), (own - speeds[i]).Labelled("gap"));
            var (linear, constant) = (If(skipped, graph.Zero, 1 / gap), If(skipped, graph.One, -speeds[i] / gap));
            Expr Term(Expr same, Expr lower) => (constant.Labelled("constant") * same) + (linear.Labelled("linear") * lower);
            return terms.Append(graph.Zero).Zip(terms.Prepend(graph.Zero), Term).Labelled("coefficient");
        }));
    }
}
