namespace SpecializedDG.Stepping;

/// <summary>A Runge-Kutta method whose every stage is a convex blend of a base state and one Euler step.</summary>
/// <param name="Stages">Each stage's time within the step, and the weight of its Euler step against the base.</param>
/// <param name="EulerSteps">How many times longer the step is than its Euler steps.</param>
/// <param name="Limits">
/// By degree, the greatest Δt Σ λ / h for which no Fourier mode grows, with Rusanov's flux on a wave of any speed up to λ.
/// Degree 0 keeps to the stricter bound under which each Euler step is positive.
/// </param>
/// <param name="ImaginaryReach">How far its stable region reaches along the imaginary axis.</param>
internal sealed record Tableau((double Time, double Weight)[] Stages, int EulerSteps, double[] Limits, double ImaginaryReach)
{
    /// <summary>By degree, the greatest eigenvalue of DG with a central flux, over λ / h. All are imaginary.</summary>
    private static readonly double[] CentralRadii = [1, 4, 8.082, 13.28, 19.68, 27.33, 36.24, 46.43];

    private static readonly Tableau ShuOsher =
        new([(0, 1), (1, 1.0 / 4), (0.5, 2.0 / 3)], 1, [1, 0.409, 0.209, 0.125, 0.0838, 0.0598, 0.0449, 0.0349], 1.732);

    private static readonly Tableau Kraaijevanger =
        new([(0, 1), (0.5, 1), (1, 1.0 / 3), (0.5, 1)], 2, [2, 0.590, 0.306, 0.191, 0.132, 0.0984, 0.0762, 0.0610], 2.156);

    private static readonly Tableau Ketcheson = new(
        [
            (0, 1), (1.0 / 6, 1), (2.0 / 6, 1), (3.0 / 6, 1), (4.0 / 6, 0.4),
            (2.0 / 6, 1), (3.0 / 6, 1), (4.0 / 6, 1), (5.0 / 6, 1), (1, 0.6),
        ],
        6,
        [6, 1.37, 0.709, 0.452, 0.320, 0.240, 0.188, 0.153],
        4.921)
    { LastBase = (4, 2.25) };

    /// <summary>If the last stage has a base of its own: u + Gain (q − u), with u the step's start and q the result of a stage.</summary>
    public (int After, double Gain)? LastBase { get; private init; }

    /// <summary>The limit for a flux that may be Rusanov's, or central too.</summary>
    public double Limit(int degree, bool mayBeCentral) =>
        mayBeCentral ? Math.Min(Limits[degree], ImaginaryReach / CentralRadii[degree]) : Limits[degree];

    public static Tableau Of(Scheme scheme) => scheme.ChosenIntegrator switch
    {
        Integrator.SspRk3 => ShuOsher,
        Integrator.SspRk43 => Kraaijevanger,
        _ => Ketcheson,
    };
}
