namespace SpecializedDG.Stepping;

/// <summary>How long a step may be, given the greatest wave speed along each of three axes and the greatest source rate.</summary>
internal sealed class StepSize(Mesh mesh, Scheme scheme)
{
    /// <summary>The default step is this share of the stable one, which leaves waves room to grow during it.</summary>
    private const double Safety = 0.8;

    /// <summary>A step that turns out a little longer than wanted is kept: this is just beyond what the safety allows for.</summary>
    private const double Overlong = 1.3;

    /// <summary>A step resolves the plain sources if their rate times its length is below this.</summary>
    private const double SourceShare = 0.25;

    /// <summary>Dry land has waves this slow, from the trace of water that kernels divide by.</summary>
    private const double Motionless = 1e-25;

    // By degree: the greatest Δt Σ λ / h for which no Fourier mode grows, with Rusanov's flux on a wave of any speed up to λ.
    // Degree 0 keeps to the stricter bound under which each Euler step is positive.
    private static readonly double[] ThirdOrder = [1, 0.409, 0.209, 0.125, 0.0838, 0.0598, 0.0449, 0.0349];
    private static readonly double[] FourthOrder = [6, 1.37, 0.709, 0.452, 0.320, 0.240, 0.188, 0.153];

    private readonly double[] spacings = [.. mesh.Axes.Select(axis => axis.Spacing)];
    private readonly double shortestSide = mesh.Axes.Min(axis => axis.Spacing);
    private readonly double limit = (scheme.ChosenIntegrator == Integrator.SspRk3 ? ThirdOrder : FourthOrder)[scheme.Degree];

    /// <summary>The greatest CFL number that is stable when waves are equally fast along all axes.</summary>
    public double StableCfl => limit / spacings.Sum(spacing => shortestSide / spacing);

    /// <summary>The step to take; infinite if nothing moves.</summary>
    public double Wanted(ReadOnlySpan<double> maxima)
    {
        var fastest = Math.Max(maxima[0], Math.Max(maxima[1], maxima[2]));
        var waves = fastest < Motionless ? double.PositiveInfinity
            : scheme.Cfl is { } cfl ? cfl * shortestSide / fastest
            : Safety * limit / Crossings(maxima);
        return Math.Min(waves, SourceShare / maxima[3]);
    }

    public bool SourcesLimit(ReadOnlySpan<double> maxima) => Wanted(maxima) == SourceShare / maxima[3];

    /// <summary>Whether waves or sources grew so much during a step that it was both longer than wanted and unstable.</summary>
    public bool WasOvertaken(double step, ReadOnlySpan<double> maxima) =>
        step > Overlong * Wanted(maxima) && (step * Crossings(maxima) > limit || step * maxima[3] > 2 * SourceShare);

    private double Crossings(ReadOnlySpan<double> speeds)
    {
        var sum = 0.0;
        for (var axis = 0; axis < spacings.Length; axis++)
        {
            sum += speeds[axis] / spacings[axis];
        }

        return sum;
    }
}
