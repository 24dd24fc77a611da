using MathNet.Numerics.Providers.LinearAlgebra;

namespace SpecializedDG.Cases.Input.Balance;

/// <summary>Changes of the state between two points, each as the sum of its components' shares of their sizes.</summary>
/// <param name="Expected">The change that a family's steady state has over the change of the fields.</param>
/// <param name="Unexplained">How far the data's change is from that.</param>
/// <param name="Noise">What the round-off of the state and the fields can make of either.</param>
internal readonly record struct Fit(double Expected, double Unexplained, double Noise);

/// <summary>
/// Compares the data with a block's steady states along one axis. Changes of V are mapped back to the state through ∂V/∂U,
/// so it does not matter how the block scales or combines its variables, nor where a potential has its zero.
/// </summary>
internal sealed class FamilyFit(InitialSamples samples, Chart chart)
{
    private const int RightSides = 3;

    private readonly double[][] values = samples.Evaluate(chart.Values);
    private readonly double[] row = new double[chart.Values.Count + RightSides];
    private readonly double[][] slopes =
        samples.Evaluate([.. chart.Values.Jacobian([.. samples.Law.State, .. samples.Law.Fields]).SelectMany(row => row)]);

    /// <summary>Not finite where ∂V/∂U is singular, as at a sonic point.</summary>
    public Fit Between(int lower, int upper)
    {
        var (n, fields) = (values.Length, samples.Fields);
        var (matrix, sides) = (new double[n * n], new double[n * RightSides]);
        double Mean(double[] column) => (column[lower] + column[upper]) / 2;
        for (var i = 0; i < n; i++)
        {
            var (first, greatest) = (i * (n + fields.Length), 0.0);
            for (var j = 0; j < n; j++)
            {
                row[j] = Mean(slopes[first + j]) * Mean(samples.Sizes[j]);
                greatest = Math.Max(greatest, Math.Abs(row[j]));
            }

            (row[n], row[n + 1], row[n + 2]) = (0, values[i][upper] - values[i][lower], 0);
            for (var field = 0; field < fields.Length; field++)
            {
                row[n] += Mean(slopes[first + n + field]) * (fields[field][upper] - fields[field][lower]);
                row[n + 2] += Mean(slopes[first + n + field]) * Mean(fields[field]);
            }

            // The rows have different units, and the pivots must not depend on them.
            for (var j = 0; j < row.Length; j++)
            {
                (j < n ? matrix : sides)[((j < n ? j : j - n) * n) + i] = row[j] / greatest;
            }
        }

        ManagedLinearAlgebraProvider.Instance.LUSolve(RightSides, matrix, n, sides);
        double Norm(int side) => sides.Skip(side * n).Take(n).Sum(Math.Abs);
        return new(Norm(0), Norm(1), BalancedFields.RoundOff * (1 + Norm(2)));
    }
}
