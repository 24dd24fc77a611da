using System.Numerics;
using MathNet.Numerics;

namespace SpecializedDG.Language.Physics;

/// <summary>Names the true wave speeds in a message.</summary>
internal static class Spectrum
{
    // Shares of the greatest eigenvalue. Round-off may split a double eigenvalue into a complex pair, by its square root.
    private const double RealNoise = 1e-13;
    private const double ImaginaryNoise = 1e-7;

    /// <summary>A sentence with the distinct eigenvalues, slowest first, and a leading space; empty if they cannot be found.</summary>
    public static string Describe(Matrix jacobian)
    {
        try
        {
            var eigenvalues = jacobian.Eigenvalues();
            var greatest = eigenvalues.Max(value => value.Magnitude);
            string[] texts = [.. eigenvalues.OrderBy(value => value.Real).Select(value => Format(value, greatest)).Distinct()];
            return texts is [var only] && !only.Contains('±') ? $" The eigenvalue there is {only}."
                : $" The eigenvalues there are {string.Join(", ", texts)}.";
        }
        catch (NonConvergenceException)
        {
            return "";
        }
    }

    private static string Format(Complex value, double greatest)
    {
        var real = Sampler.Format(Math.Abs(value.Real) <= RealNoise * greatest ? 0 : value.Real);
        return Math.Abs(value.Imaginary) <= ImaginaryNoise * greatest ? real : $"{real} ± {Sampler.Format(Math.Abs(value.Imaginary))}i";
    }
}
