namespace SpecializedDG.Stepping;

/// <summary>A Runge-Kutta method whose every stage is a convex blend of a base state and one Euler step.</summary>
/// <param name="Stages">Each stage's time within the step, and the weight of its Euler step against the base.</param>
/// <param name="EulerSteps">How many times longer the step is than its Euler steps.</param>
/// <param name="Limits">
/// By degree, the greatest Δt Σ λ / h for which no Fourier mode grows, with Rusanov's flux on a wave of any speed up to λ.
/// Degree 0 keeps to the stricter bound under which each Euler step is positive.
/// </param>
internal sealed record Tableau((double Time, double Weight)[] Stages, int EulerSteps, double[] Limits)
{
    private static readonly Tableau ShuOsher =
        new([(0, 1), (1, 1.0 / 4), (0.5, 2.0 / 3)], 1, [1, 0.409, 0.209, 0.125, 0.0838, 0.0598, 0.0449, 0.0349]);

    private static readonly Tableau Kraaijevanger =
        new([(0, 1), (0.5, 1), (1, 1.0 / 3), (0.5, 1)], 2, [2, 0.590, 0.306, 0.191, 0.132, 0.0984, 0.0762, 0.0610]);

    private static readonly Tableau Ketcheson = new(
        [
            (0, 1), (1.0 / 6, 1), (2.0 / 6, 1), (3.0 / 6, 1), (4.0 / 6, 0.4),
            (2.0 / 6, 1), (3.0 / 6, 1), (4.0 / 6, 1), (5.0 / 6, 1), (1, 0.6),
        ],
        6,
        [6, 1.37, 0.709, 0.452, 0.320, 0.240, 0.188, 0.153])
    { LastBase = (4, 2.25) };

    /// <summary>If the last stage has a base of its own: u + Gain (q − u), with u the step's start and q the result of a stage.</summary>
    public (int After, double Gain)? LastBase { get; private init; }

    public static Tableau Of(Scheme scheme) => scheme.ChosenIntegrator switch
    {
        Integrator.SspRk3 => ShuOsher,
        Integrator.SspRk43 => Kraaijevanger,
        _ => Ketcheson,
    };
}
