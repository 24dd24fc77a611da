namespace SpecializedDG.Cases.Verification;

/// <summary>An expectation beside what was measured.</summary>
/// <param name="Expectation">What the case asks for.</param>
/// <param name="Measured">What the run gave.</param>
/// <param name="Size">The norm of the variable, to which a relative limit refers.</param>
public sealed record Finding(Expectation Expectation, double Measured, double Size)
{
    public bool IsMet => Expectation.Limit.Admits(Measured, Size);

    /// <summary>Such as <c>error rho l1</c>.</summary>
    public string Label =>
        $"{Lower(Expectation.Measure)} {Expectation.Subject}{(Expectation.Norm is { } norm ? " " + TrialReader.Norms[(int)norm] : "")}";

    private static string Lower(Measure measure) => measure.ToString().ToLowerInvariant();
}
