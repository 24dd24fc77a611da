namespace SpecializedDG.Language.Laws;

/// <summary>A family of steady states, given by the variables that are constant in it.</summary>
public sealed record Equilibrium
{
    public required string Name { get; init; }

    /// <summary>The block's variables, as in <see cref="Cell"/>.</summary>
    public required IReadOnlyList<Quantity> Variables { get; init; }

    /// <summary>The variables where no direction is singled out: <c>along(v)</c> is v and <c>across(v)</c> is 0.</summary>
    public required Chart Cell { get; init; }

    /// <summary>The variables along a grid line of each axis.</summary>
    public required IReadOnlyList<Chart> Lines { get; init; }

    /// <summary>The block claims to be steady only where the fields are constant.</summary>
    public bool NeedsFlatFields { get; init; }

    /// <summary>The numerical flux to use with this block unless the case names one.</summary>
    public string? PreferredFlux { get; init; }
}

/// <summary>A change of variables V(U, fields), and the way back if the model declares one.</summary>
/// <param name="Values">V, in the state and the fields.</param>
/// <param name="Symbols">Symbols that stand for V in the inverse.</param>
/// <param name="Inverse">Null leaves the way back to Newton's method.</param>
public sealed record Chart(IReadOnlyList<Expr> Values, IReadOnlyList<Expr> Symbols, Inverse? Inverse);

/// <summary>The state in a chart's symbols, the fields and, if there is a <paramref name="Root"/>, its unknown.</summary>
public sealed record Inverse(IReadOnlyList<Expr> State, RootProblem? Root);

/// <summary>One equation for one positive component of the state.</summary>
/// <param name="Component">Index of the unknown, whose symbol is that of <see cref="Law.State"/>.</param>
/// <param name="Residual">Left side minus right side, in the chart's symbols, the fields and the unknown.</param>
/// <param name="Critical">The unknown at the sonic point, where the two branches meet; subsonic roots lie above it.</param>
public sealed record RootProblem(int Component, Expr Residual, Expr? Critical);
