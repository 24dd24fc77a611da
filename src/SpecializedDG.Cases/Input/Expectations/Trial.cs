namespace SpecializedDG.Cases.Input.Expectations;

/// <summary>One run of a case, and what is expected of it.</summary>
/// <param name="Name">What the report calls it; empty for the case as it stands.</param>
/// <param name="Overrides">The <c>KEY=VALUE</c> settings that make the run differ from the case.</param>
/// <param name="Slow">Whether a quick verification leaves it out.</param>
/// <param name="Expectations">At least one.</param>
public sealed record Trial(string Name, IReadOnlyList<string> Overrides, bool Slow, IReadOnlyList<Expectation> Expectations);

/// <summary>What an expectation measures at the end of a run.</summary>
public enum Measure
{
    /// <summary>The distance from the exact solution.</summary>
    Error,

    /// <summary>The distance from the start.</summary>
    Drift,

    /// <summary>The distance from another run, usually a finer one.</summary>
    Finer,

    /// <summary>The distance of the cell means from a table.</summary>
    Reference,

    /// <summary>The change of the integral, relative to the integral of the magnitude.</summary>
    Conservation,

    /// <summary>The least cell mean.</summary>
    Least,

    /// <summary>The greatest cell mean.</summary>
    Greatest,

    /// <summary>The greatest relative difference between the cell means and their mirror image.</summary>
    Symmetry,
}

/// <summary>How a distance is taken.</summary>
public enum NormKind
{
    L1,
    LInfinity,

    /// <summary>The order of convergence in L1 since the trial before.</summary>
    Order,
}

/// <summary>One measured number and its limits.</summary>
/// <param name="Origin">The file, line and key, for messages.</param>
/// <param name="Measure">What is measured.</param>
/// <param name="Subject">A column such as <c>m_x</c> or <c>change_p</c>; for a symmetry, the mirror.</param>
/// <param name="Limit">What the number must be.</param>
public sealed record Expectation(string Origin, Measure Measure, string Subject, Limit Limit)
{
    /// <summary>For a distance.</summary>
    public NormKind? Norm { get; init; }

    /// <summary>The reference table, relative to the case file.</summary>
    public string? File { get; init; }

    /// <summary>The settings that turn the case into the finer run.</summary>
    public IReadOnlyList<string> FinerOverrides { get; init; } = [];
}

/// <summary>A closed range for a measured number.</summary>
/// <param name="Min">The lower end, if there is one.</param>
/// <param name="Max">The upper end, if there is one.</param>
/// <param name="Relative">Raises the upper end to this share of the same norm of the variable itself.</param>
public sealed record Limit(double? Min, double? Max, double? Relative = null)
{
    /// <summary>The upper end, given the norm of the variable itself.</summary>
    public double? Upper(double size) => Relative is { } share ? Math.Max(Max ?? 0, share * size) : Max;

    /// <summary>A number that is not finite is never admitted.</summary>
    public bool Admits(double value, double size) => double.IsFinite(value) && value >= (Min ?? value) && value <= (Upper(size) ?? value);
}
