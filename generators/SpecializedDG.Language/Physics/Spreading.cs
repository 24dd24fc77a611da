using MathNet.Numerics.LinearAlgebra;

namespace SpecializedDG.Language.Physics;

/// <summary>
/// A block's steady states along a curved axis, where each variable goes as a power of the girth g: a conserved flux as one over the
/// area, and a head not at all.
/// </summary>
/// <param name="Steadiness">The flows for which that is so. A swirl is left out, since it would need a pressure to hold it.</param>
/// <param name="Powers">The power for each variable.</param>
public sealed record Spreading(Steadiness Steadiness, IReadOnlyList<int> Powers)
{
    private const double Ridge = 1e-9; // Gives the power 0 to a variable that vanishes, and changes no other by enough to round it.

    /// <summary>Finds the most that is steady, up to what is on a straight axis.</summary>
    public static Spreading Of(Law law, Chart chart, int axis, Steadiness straight)
    {
        var (state, power, sampler) = (law.State, law.Geometry.Widened(axis).Count, new Sampler(law));
        for (var kind = straight; kind > Steadiness.None && power > 0; kind--)
        {
            // V' = powers V g' / g is steady if A (∂V/∂U)⁻¹ V' equals the geometric terms.
            var samples = sampler.Evaluate(
                [
                    .. chart.Values, .. law.Bending[axis].Zip(law.Flux[axis], (bending, flux) => bending - (power * flux)),
                    .. chart.Values.Jacobian(state).SelectMany(row => row), .. law.Matrix(axis).SelectMany(row => row),
                ],
                point => Allowed(law, axis, kind, point));
            Rounded[][] rows = [.. samples.SelectMany(sample => Rows(sample, state.Count))];
            if (rows.Length > 0 && Fit(rows, state.Count) is var powers && !rows.Any(row => Residual(row, powers).IsSignificant))
            {
                return new(kind, powers);
            }
        }

        return new(power > 0 ? Steadiness.None : straight, new int[state.Count]);
    }

    private static double[] Allowed(Law law, int axis, Steadiness kind, double[] point)
    {
        bool Keeps(int along) => kind == Steadiness.Moving || (kind == Steadiness.MovingWithoutCrossFlow && along == axis);
        bool[] kept = [.. law.StateVariables.SelectMany(variable => variable.Components.Select((_, i) => !variable.IsVector || Keeps(i)))];
        return [.. point.Select((value, i) => i >= kept.Length || kept[i] ? value : 0)];
    }

    // For each equation, the factor of each power and then the right-hand side.
    private static IEnumerable<Rounded[]> Rows(Sample sample, int n)
    {
        var (values, order) = (sample.Values, Enumerable.Range(0, n).ToArray());
        var (jacobian, matrix) = (new Matrix(values, 2 * n, n), new Matrix(values, (2 + n) * n, n));
        Rounded[]?[] slopes = [.. order.Select(j => jacobian.Solve([.. order.Select(i => i == j ? values[j] : 0)], sample.Point))];
        return slopes.Contains(null)
            ? []
            : order.Select(i => slopes.Select(slope => matrix.RowTimes(i, slope!)).Append(values[n + i]).ToArray());
    }

    private static int[] Fit(Rounded[][] rows, int n)
    {
        double[] sizes = [.. rows.Select(row => row.Where(entry => entry.IsSignificant).Sum(entry => Math.Abs(entry.Value)))];
        double Entry(int i, int j) => rows[i][j].IsSignificant ? rows[i][j].Value / sizes[i] : 0;
        var system = CreateMatrix.Dense(rows.Length, n, Entry);
        var normal = system.TransposeThisAndMultiply(system) + CreateMatrix.DenseDiagonal(n, Ridge);
        var fitted = normal.Solve(system.TransposeThisAndMultiply(CreateVector.Dense(rows.Length, i => Entry(i, n))));
        return [.. fitted.Select(power => (int)Math.Round(power))];
    }

    private static Rounded Residual(Rounded[] row, int[] powers) =>
        powers.Select((power, j) => power * row[j]).Aggregate(row[powers.Length], (rest, term) => rest - term);
}
