using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Mathematics;

/// <summary>
/// The projectors onto a law's waves, by Sylvester's formula: P_j = Π (A − λ_i) / (λ_j − λ_i) over the other waves.
/// It needs no eigenvectors. Of waves that share a speed, the first gets their projector and the others 0.
/// </summary>
internal static class Projectors
{
    /// <summary>The speeds, then each wave's matrix row by row. With variables V, the matrices act on their changes: M A M⁻¹ with M = ∂V/∂U.</summary>
    public static Expr[] Of(Physics physics, int axis, IReadOnlyList<Expr>? variables = null)
    {
        var (graph, speeds, state) = (physics.Graph, physics.Law.Waves[axis], physics.Symbols.State);
        Expr[][] Times(Expr[][] a, Expr[][] b) => [.. a.Select(row => b.Transpose().Select(column => graph.Sum(row.Zip(column, (x, y) => x * y))).ToArray())];
        var matrix = physics.Law.Flux[axis].Jacobian(state);
        if (variables?.Jacobian(state) is { } change)
        {
            matrix = [.. Times(change, matrix).Select(row => LinearSystem.Solve(change.Transpose(), row).Solution)];
        }

        List<Expr[][]> powers = [[.. state.Select((_, i) => state.Select((_, j) => graph.Constant(i == j ? 1 : 0)).ToArray())]];
        while (powers.Count < speeds.Count)
        {
            powers.Add(Times(powers[powers.Count - 1], matrix));
        }

        var polynomials = Polynomials(speeds, Resolution(speeds.Count) * physics.Speed(axis, physics.Symbols));
        return [.. speeds, .. polynomials.SelectMany(terms => state.SelectMany((_, i) => state.Select((_, j) => graph.Sum(terms.Select((term, p) => term * powers[p][i][j])))))];
    }

    /// <summary>
    /// The share of the greatest speed within which two waves count as one. When all the inner waves lie δ apart, as in a weak
    /// magnetic field, the formula magnifies round-off by δ^(3 − waves).
    /// </summary>
    public static double Resolution(int waves) => waves <= 4 ? 1e-6 : Math.Pow(1e-10, 1.0 / (waves - 3));

    // For each wave, the coefficients of the polynomial that is 1 at its speed and 0 at the others.
    private static IEnumerable<Expr[]> Polynomials(IReadOnlyList<Expr> speeds, Expr closest)
    {
        var graph = closest.Graph;
        Expr[] repeats = [.. speeds.Select((speed, j) => j == 0 ? graph.Truth(false) : Abs(speed - speeds[j - 1]) <= closest)];
        return speeds.Select((own, j) => Enumerable.Range(0, speeds.Count).Where(i => i != j).Aggregate(new[] { If(repeats[j], 0, 1) }, (terms, i) =>
        {
            var skipped = repeats[i] | repeats[j];
            var (linear, constant) = (If(skipped, graph.Zero, 1 / (own - speeds[i])), If(skipped, graph.One, -speeds[i] / (own - speeds[i])));
            return [.. terms.Append(graph.Zero).Zip(terms.Prepend(graph.Zero), (same, lower) => (constant * same) + (linear * lower))];
        }));
    }
}
