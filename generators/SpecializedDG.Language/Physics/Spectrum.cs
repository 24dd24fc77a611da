using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace SpecializedDG.Language.Physics;

/// <summary>The true wave speeds at one state.</summary>
public sealed class Spectrum
{
    // Shares of the greatest eigenvalue. Round-off may split a double eigenvalue into a complex pair, by its square root.
    private const double RealNoise = 1e-13;
    private const double ImaginaryNoise = 1e-7;

    // It splits a fourfold one by its fourth root, which is still within this share.
    private const double NearlyReal = 1e-3;

    // Balancing need only get the orders of magnitude right.
    private const int BalancingSweeps = 10;

    private readonly Complex[] eigenvalues;

    private Spectrum(Complex[] eigenvalues) => (this.eigenvalues, Greatest) = (eigenvalues, eigenvalues.Max(value => value.Magnitude));

    public double Greatest { get; }

    /// <summary>The speeds that are real.</summary>
    public IEnumerable<double> Real => eigenvalues.Where(IsReal).Select(value => value.Real);

    public bool IsHyperbolic => Array.TrueForAll(eigenvalues, IsReal);

    /// <summary>Of a matrix by rows, which is overwritten. Null if it is not finite, or they cannot be found.</summary>
    public static Spectrum? Of(double[] matrix, int order)
    {
        if (!(Math.Abs(matrix.Sum()) < double.PositiveInfinity))
        {
            return null;
        }

        try
        {
            Balance(matrix, order);
            var eigenvalues = new Complex[order];
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(
                isSymmetric: false, order, matrix, new double[matrix.Length], eigenvalues, new double[matrix.Length]);
            return new(eigenvalues);
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>A sentence with the distinct eigenvalues, slowest first, and a leading space.</summary>
    public override string ToString()
    {
        string[] texts = [.. eigenvalues.OrderBy(value => value.Real).Select(Format).Distinct()];
        return texts is [var only] && !only.Contains('±') ? $" The eigenvalue there is {only}."
            : $" The eigenvalues there are {string.Join(", ", texts)}.";
    }

    // The entries have different units. A similarity that evens out each row with its column keeps the small ones from drowning.
    private static void Balance(double[] matrix, int order)
    {
        for (var step = 0; step < BalancingSweeps * order; step++)
        {
            var (i, row, column) = (step % order, 0.0, 0.0);
            for (var j = 0; j < order; j++)
            {
                (row, column) = (row + Math.Abs(matrix[(i * order) + j]), column + Math.Abs(matrix[(j * order) + i]));
            }

            var factor = Math.Sqrt(row / column);
            for (var j = 0; j < order && factor is > 0 and < double.PositiveInfinity; j++)
            {
                matrix[(i * order) + j] /= factor;
                matrix[(j * order) + i] *= factor;
            }
        }
    }

    private bool IsReal(Complex value) => Math.Abs(value.Imaginary) <= NearlyReal * Greatest;

    private string Format(Complex value)
    {
        var real = Sampler.Format(Math.Abs(value.Real) <= RealNoise * Greatest ? 0 : value.Real);
        return Math.Abs(value.Imaginary) <= ImaginaryNoise * Greatest ? real : $"{real} ± {Sampler.Format(Math.Abs(value.Imaginary))}i";
    }
}
