namespace SpecializedDG.Handwritten;

/// <summary>
/// A solver for smooth flow on a periodic unit box, with Rusanov's flux and SSP-RK3. The hand-written ones take the step they are
/// given and check nothing, which favours them: the generated solver also finds a stable step and watches for breakdown.
/// </summary>
internal interface IStepper
{
    void Step(double dt);

    /// <summary>Writes the state's means over a cell. Cells are numbered with x fastest.</summary>
    void Means(int cell, Span<double> state);
}

/// <summary>A solver that counts the grid lines that follow their steady state.</summary>
internal interface IFollower
{
    /// <summary>Their share of all lines, over all stages so far.</summary>
    double Following { get; }
}

/// <summary>
/// Smooth periodic data: the field, and the state with its scalar density first, then its momentum, then one more scalar.
/// </summary>
internal interface IFlow
{
    double Field(ReadOnlySpan<double> position);

    void State(ReadOnlySpan<double> position, Span<double> state);
}
