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
    private readonly double[][] rows = [.. chart.Values.Select(_ => new double[chart.Values.Count + RightSides])];
    private readonly double[][] slopes =
        samples.Evaluate([.. chart.Values.Jacobian([.. samples.Law.State, .. samples.Law.Fields]).SelectMany(row => row)]);

    /// <summary>Not finite where ∂V/∂U is singular, as at a sonic point.</summary>
    public Fit Between(int lower, int upper)
    {
        var (n, fields) = (values.Length, samples.Fields);
        double Mean(double[] column) => (column[lower] + column[upper]) / 2;
        for (var i = 0; i < n; i++)
        {
            var (row, first, greatest) = (rows[i], i * (n + fields.Length), 0.0);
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
                row[j] /= greatest;
            }
        }

        Diagonalise();
        return new(Norm(n), Norm(n + 1), BalancedFields.RoundOff * (1 + Norm(n + 2)));
    }

    private double Norm(int column)
    {
        var sum = 0.0;
        for (var i = 0; i < rows.Length; i++)
        {
            sum += Math.Abs(rows[i][column] / rows[i][i]);
        }

        return sum;
    }

    /// <summary>Gauss-Jordan elimination.</summary>
    private void Diagonalise()
    {
        for (var column = 0; column < rows.Length; column++)
        {
            for (var i = column + 1; i < rows.Length; i++)
            {
                if (Math.Abs(rows[i][column]) > Math.Abs(rows[column][column]))
                {
                    (rows[column], rows[i]) = (rows[i], rows[column]);
                }
            }

            var pivot = rows[column];
            foreach (var row in rows)
            {
                var factor = row[column] / pivot[column];
                for (var j = column; row != pivot && j < row.Length; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }
    }
}
