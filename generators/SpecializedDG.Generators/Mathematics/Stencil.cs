namespace SpecializedDG.Generators.Mathematics;

/// <summary>Applies constant matrices to expressions.</summary>
internal static class Stencil
{
    private const double Negligible = 1e-13; // Entries are of order 1, so one this small is a rounded 0.

    /// <summary>
    /// The product with a matrix whose entries are given by row and column. Columns that mirror each other enter as their sum
    /// and difference, which halves the work on Gauss points and gives mirrored data exactly mirrored results.
    /// If its rows add up to 0, it can work on differences from the middle, so that a constant gives exactly 0.
    /// </summary>
    public static Expr[] Apply(int rows, Func<int, int, double> matrix, IReadOnlyList<Expr> values, bool ignoresConstants = false)
    {
        var (n, graph) = (values.Count, values[0].Graph);
        var pairs = Enumerable.Range(0, n / 2).ToArray();
        var centre = ignoresConstants ? (values[(n - 1) / 2] + values[n / 2]).Labelled("centre") : graph.Zero;
        var result = new Expr[rows];
        for (var row = 0; row < rows; row++)
        {
            double Weight(int j, int sign) => Clean((matrix(row, j) + (sign * matrix(row, n - 1 - j))) / 2);
            var even = graph.Sum(pairs.Select(j => Weight(j, 1) * (values[j] + values[n - 1 - j] - centre).Labelled("pairSum")))
                + (n % 2 == 1 && !ignoresConstants ? Clean(matrix(row, n / 2)) * values[n / 2] : graph.Zero);
            var odd = graph.Sum(pairs.Select(j => Weight(j, -1) * (values[j] - values[n - 1 - j]).Labelled("pairDifference")));
            var mirror = rows - 1 - row;
            result[row] ??= even.Labelled("even") + odd.Labelled("odd");
            foreach (var sign in new[] { 1, -1 })
            {
                if (mirror > row && Enumerable.Range(0, n).All(j => Clean(matrix(mirror, n - 1 - j) - (sign * matrix(row, j))) == 0))
                {
                    result[mirror] = sign > 0 ? even - odd : odd - even;
                }
            }
        }

        return result;
    }

    /// <summary>The same for coefficients of Legendre polynomials, which are even and odd by turns, onto mirrored points.</summary>
    public static Expr[] Expand(int points, Func<int, int, double> basis, IReadOnlyList<Expr> modes, bool derivative)
    {
        var result = new Expr[points];
        for (var point = 0; point < (points + 1) / 2; point++)
        {
            Expr Part(int parity) => modes[0].Graph.Sum(modes.Select((mode, j) => (j % 2 == parity ? Clean(basis(point, j)) : 0) * mode));
            var (even, odd) = derivative ? (Part(1), Part(0)) : (Part(0), Part(1));
            (result[points - 1 - point], result[point]) = (even.Labelled("even") - odd.Labelled("odd"), even + odd);
        }

        return result;
    }

    /// <summary>The greatest value less the least.</summary>
    public static Expr Range(IReadOnlyList<Expr> values) =>
        (values.Count == 2 ? Abs(values[1] - values[0]) : Max(values.Distinct()) - Min(values.Distinct())).Labelled("range");

    private static double Clean(double entry) => Math.Abs(entry) < Negligible ? 0 : entry;
}
