namespace SpecializedDG.Language.Laws;

/// <summary>
/// A model expanded to scalars for one dimension, with its parameters folded in:
/// ∂U/∂t + Σ ∂F[axis]/∂x[axis] = Source + StiffSource.
/// </summary>
public sealed record Law
{
    public required string Name { get; init; }

    public required int Dimension { get; init; }

    public required Graph Graph { get; init; }

    /// <summary>Every parameter with the value folded in, in the model's order.</summary>
    public required IReadOnlyList<KeyValuePair<string, double>> Parameters { get; init; }

    /// <summary>The state variables in the model's order. Their components are symbols.</summary>
    public required IReadOnlyList<Quantity> StateVariables { get; init; }

    /// <summary>The symbols of the state, component by component.</summary>
    public IReadOnlyList<Expr> State => [.. StateVariables.SelectMany(variable => variable.Components)];

    /// <summary>One symbol for each field, named after it.</summary>
    public required IReadOnlyList<Expr> Fields { get; init; }

    /// <summary>Symbols, by field and then axis.</summary>
    public required IReadOnlyList<IReadOnlyList<Expr>> FieldGradients { get; init; }

    /// <summary>Symbols, one for each axis.</summary>
    public required IReadOnlyList<Expr> Position { get; init; }

    public required Expr Time { get; init; }

    /// <summary>
    /// What users may name in data and output, each name once: the state variables first, then the scalar and vector
    /// <c>let</c> values and equilibrium variables that depend on the state and the fields alone.
    /// </summary>
    public required IReadOnlyList<Quantity> Variables { get; init; }

    /// <summary>By axis and then component, in the state and the fields.</summary>
    public required IReadOnlyList<IReadOnlyList<Expr>> Flux { get; init; }

    /// <summary>The right-hand side without its stiff terms, in the state, the fields, their gradients, position and time.</summary>
    public required IReadOnlyList<Expr> Source { get; init; }

    /// <summary>The terms marked <c>stiff</c>, in the state, the fields, position and time.</summary>
    public required IReadOnlyList<Expr> StiffSource { get; init; }

    /// <summary>The distinct wave speeds by axis, slowest first, in the state and the fields.</summary>
    public required IReadOnlyList<IReadOnlyList<Expr>> Waves { get; init; }

    /// <summary>Scalars in the state and the fields that must stay above 0.</summary>
    public required IReadOnlyList<Quantity> Positive { get; init; }

    public required IReadOnlyList<Equilibrium> Equilibria { get; init; }

    public required FaceRules Faces { get; init; }

    public Drying? Drying { get; init; }
}

/// <summary>A named scalar, or a vector with one component for each axis.</summary>
public sealed record Quantity(string Name, bool IsVector, IReadOnlyList<Expr> Components);

/// <summary>
/// The state may vanish: every state variable is proportional to the component <paramref name="Depth"/>,
/// and <paramref name="Level"/> (the depth plus a function of the fields) is flat in a body at rest.
/// </summary>
public sealed record Drying(int Depth, Expr Level);
