namespace SpecializedDG.Handwritten.Scalar;

/// <summary>Halley's method for f(x) = 0, with steps relative to x.</summary>
internal static class Halley
{
    /// <summary>A search that has not converged by then has no root to find.</summary>
    public const int MaxIterations = 50;

    // The error after a step is its cube, so after one this small it is round-off.
    private const double LastStep = 2e-6;

    /// <summary>Takes f, x f' and x² f'' / 2, times any common factor. Returns whether the root is found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Step(ref double root, double value, double slope, double bend)
    {
        var step = value * slope / ((slope * slope) - (value * bend));
        root -= root * step;
        return Math.Abs(step) < LastStep;
    }
}
