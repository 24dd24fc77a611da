namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>One row of the benchmark.</summary>
/// <param name="Model">One of <see cref="Models"/>.</param>
/// <param name="Space">How a cell holds its solution.</param>
/// <param name="Balanced">The model's moving equilibrium instead of ordinary DG.</param>
/// <param name="Dimension">The number of axes.</param>
/// <param name="Degree">The polynomial degree.</param>
/// <param name="CellsPerAxis">The mesh is a unit box with this many cells along each axis.</param>
public sealed record BenchCase(string Model, Space Space, bool Balanced, int Dimension, int Degree, int CellsPerAxis)
{
    // Hills low enough for the flow to stay subsonic.
    private const double Relief = 0.05;

    // The share of the stable step that leaves room for the solver's own margin.
    private const double StepShare = 0.7;

    private static readonly Dictionary<string, Func<double, double, Flow>> Flows = new()
    {
        ["euler"] = (relief, wave) => new EulerFlow(relief, wave),
        ["ripa"] = (relief, wave) => new RipaFlow(relief, wave),
    };

    /// <summary>The shipped models that have hand-written rivals.</summary>
    public static IReadOnlyList<string> Models { get; } = [.. Flows.Keys];

    /// <summary>Whether the field is 0 everywhere, where the balanced scheme is ordinary DG.</summary>
    public bool Flat { get; init; }

    /// <summary>The generated solver's limiter. The rivals have none.</summary>
    public Limiter Limiter { get; init; } = Limiter.None;

    /// <summary>The relative amplitude of the wave. From about 0.01, many lines no longer follow their steady state.</summary>
    public double Wave { get; init; } = 1e-4;

    /// <summary>The scheme that every contender follows.</summary>
    public Scheme Scheme => new()
    {
        Space = Space,
        Degree = Degree,
        Equilibrium = Balanced ? Flow.Equilibrium : Scheme.NoEquilibrium,
        Flux = "rusanov",
        Limiter = Limiter,
        Integrator = Integrator.SspRk3,
    };

    /// <summary>The values that a cell holds of each component.</summary>
    public int NodesPerCell => Space == Space.Modal ? Scalar.ModalBasis.ModeCount(Dimension, Degree) : Grid.Power(Degree + 1, Dimension);

    /// <summary>About the most memory that one contender needs.</summary>
    public double Bytes => Solver.EstimateBytes(Mesh, Scheme, Dimension + 2, 1);

    internal Flow Flow => Flows[Model](Flat ? 0 : Relief, Wave);

    internal Grid Grid => new(Dimension, CellsPerAxis);

    internal Mesh Mesh => new([.. Enumerable.Repeat(new Axis(0, 1, CellsPerAxis), Dimension)]);

    /// <summary>A power of two, so that times add up exactly, and short enough for the generated solver to take whole.</summary>
    internal double TimeStep => Math.ScaleB(1, Math.ILogB(StepShare * Solver.StableCfl(Mesh, Scheme) / CellsPerAxis / Flow.Fastest));

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Model}, {Space.ToString().ToLowerInvariant()}, {(Balanced ? "balanced" : "ordinary")}, degree {Degree}, "
        + $"{string.Join(" x ", Enumerable.Repeat(CellsPerAxis, Dimension))} cells";

    /// <summary>The tuned rival, where there is one: it needs whole vectors along x.</summary>
    internal IStepper? CreateTuned(bool wide) =>
        (Flow, Space, Dimension, Degree, CellsPerAxis % (wide ? 8 : System.Numerics.Vector<double>.Count))
            is (EulerFlow, Space.Collocated, 2, 2, 0)
            ? (wide, Balanced && !Flat) switch
            {
                (true, true) => new Tuned.Wide.BalancedEuler(Grid, Flow),
                (true, false) => new Tuned.Wide.OrdinaryEuler(Grid, Flow),
                (false, true) => new Tuned.Portable.BalancedEuler(Grid, Flow),
                (false, false) => new Tuned.Portable.OrdinaryEuler(Grid, Flow),
            }
            : null;
}
