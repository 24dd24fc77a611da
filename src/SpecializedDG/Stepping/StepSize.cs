using SpecializedDG.Staging;

namespace SpecializedDG.Stepping;

/// <summary>How long a step may be, given the <see cref="Tally.Maxima"/>.</summary>
internal sealed class StepSize(Mesh mesh, Scheme scheme, bool centralFlux = false)
{
    /// <summary>The default step is this share of the stable one, which leaves waves room to grow during it.</summary>
    private const double Safety = 0.95;

    /// <summary>Its Euler steps cross at most this share of the narrowest subcell, which keeps second-order edges within bounds.</summary>
    private const double SubcellShare = 2.0 / 3;

    /// <summary>The same for a cell of degree 0, which has no slope but on a shore.</summary>
    private const double CellShare = 0.8;

    /// <summary>A step that turns out this much longer than wanted is kept: so brief an excess amplifies little.</summary>
    private const double Overlong = 1.15;

    /// <summary>A step resolves the plain sources if their rate times its length is below this.</summary>
    private const double SourceShare = 0.25;

    /// <summary>Dry land has waves this slow, from the trace of water that kernels divide by.</summary>
    private const double Motionless = 1e-25;

    private readonly double[] spacings = CellShape.Narrowest(mesh, scheme.Degree);
    private readonly int speedsAt = mesh.IsUniform ? 0 : Tally.HasteAt;
    private readonly double limit = Tableau.Of(scheme).Limit(scheme.Degree, centralFlux);
    private readonly double bounded =
        Tableau.Of(scheme).EulerSteps * (scheme.Degree == 0 ? CellShare : SubcellShare * new GaussRule(scheme.Degree + 1).Weights[0]);

    /// <summary>The greatest CFL number that is stable when waves are equally fast along all axes.</summary>
    public double StableCfl => limit / spacings.Sum(spacing => ShortestSide / spacing);

    private double ShortestSide => spacings.Min();

    /// <summary>The step to take; infinite if nothing moves.</summary>
    public double Wanted(ReadOnlySpan<double> maxima)
    {
        var fastest = Math.Max(maxima[speedsAt], Math.Max(maxima[speedsAt + 1], maxima[speedsAt + 2]));
        var waves = fastest < Motionless ? double.PositiveInfinity
            : scheme.Cfl is { } cfl ? cfl * ShortestSide / fastest
            : Math.Min(Safety * limit, bounded) / Crossings(maxima);
        return Math.Min(waves, SourceShare / maxima[Tally.SourceRateAt]);
    }

    public bool SourcesLimit(ReadOnlySpan<double> maxima) => Wanted(maxima) == SourceShare / maxima[Tally.SourceRateAt];

    /// <summary>Whether waves or sources grew so much during a step that it was both longer than wanted and unstable.</summary>
    public bool WasOvertaken(double step, ReadOnlySpan<double> maxima) =>
        step > Overlong * Wanted(maxima)
        && (step * Crossings(maxima) > limit || step * maxima[Tally.SourceRateAt] > 2 * SourceShare);

    private double Crossings(ReadOnlySpan<double> speeds)
    {
        var sum = 0.0;
        for (var axis = 0; axis < spacings.Length; axis++)
        {
            sum += speeds[speedsAt + axis] / spacings[axis];
        }

        return sum;
    }
}
