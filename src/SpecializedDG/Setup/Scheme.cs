namespace SpecializedDG;

/// <summary>How a cell holds its solution.</summary>
public enum Space
{
    /// <summary>The state at the (k + 1)^d Gauss nodes.</summary>
    Collocated,

    /// <summary>Equilibrium variables as polynomials of total degree k, as in the paper. 1D and 2D only.</summary>
    Modal,
}

/// <summary>How oscillations at discontinuities are controlled.</summary>
public enum Limiter
{
    /// <summary>Limits only cells beside a jump that smooth flow cannot explain.</summary>
    Auto,

    /// <summary>The paper's characteristic TVB limiter, on every cell.</summary>
    Tvb,

    /// <summary>No limiting.</summary>
    None,
}

/// <summary>The strong-stability-preserving Runge-Kutta methods.</summary>
public enum Integrator
{
    /// <summary>Third order in three stages (Shu and Osher).</summary>
    SspRk3,

    /// <summary>Fourth order in ten stages (Ketcheson).</summary>
    SspRk4,

    /// <summary>Third order in four stages (Kraaijevanger). Each stage covers a tenth more time than one of <see cref="SspRk3"/>.</summary>
    SspRk43,
}

/// <summary>The discretisation. Every setting has a default.</summary>
public sealed record Scheme
{
    /// <summary>The greatest polynomial degree.</summary>
    public const int MaxDegree = 7;

    /// <summary>The value of <see cref="Equilibrium"/> that selects ordinary DG.</summary>
    public const string NoEquilibrium = "none";

    /// <summary>How a cell holds its solution.</summary>
    public Space Space { get; init; }

    /// <summary>The polynomial degree k.</summary>
    public int Degree { get; init; } = 2;

    /// <summary>The name of an equilibrium block, or <see cref="NoEquilibrium"/>. Null takes the model's first block.</summary>
    public string? Equilibrium { get; init; }

    /// <summary>The name of the numerical flux. Null takes the one that the block prefers, or else <c>rusanov</c>.</summary>
    public string? Flux { get; init; }

    /// <summary>How oscillations are controlled.</summary>
    public Limiter Limiter { get; init; }

    /// <summary>M of the TVB limiter, which leaves deviations under M h² alone.</summary>
    public double TvbConstant { get; init; }

    /// <summary>Δt = Cfl × shortest cell side / greatest wave speed. Null takes a stable step.</summary>
    public double? Cfl { get; init; }

    /// <summary>
    /// Null takes fourth order above degree 2, and otherwise third: in four stages for the collocated space's own step,
    /// and in three for the modal space or a given <see cref="Cfl"/>.
    /// </summary>
    public Integrator? Integrator { get; init; }

    /// <summary>Makes the modal space subtract a local steady state, as the collocated space always does.</summary>
    public bool Subtract { get; init; }

    /// <summary>The <see cref="Integrator"/>, or its default.</summary>
    public Integrator ChosenIntegrator => Integrator ?? (Degree > 2 ? SpecializedDG.Integrator.SspRk4
        : Space == Space.Collocated && Cfl is null ? SpecializedDG.Integrator.SspRk43
        : SpecializedDG.Integrator.SspRk3);
}
