namespace SpecializedDG.Language.Laws;

/// <summary>
/// A model expanded to scalars for one dimension, with its parameters folded in:
/// ∂U/∂t + Σ (∂F[axis]/∂x[axis] + Products[axis] ∂U/∂x[axis]) = Source + StiffSource.
/// </summary>
public sealed record Law
{
    public required string Name { get; init; }

    public required int Dimension { get; init; }

    /// <summary>The components of a vector: one for each axis, or three.</summary>
    public int VectorLength { get; init; }

    public Geometry Geometry { get; init; } = Geometry.Plain;

    /// <summary>
    /// Along a curved axis with girth g, ∂F/∂x becomes ∂(A F)/∂x over the area A, which is g for each direction that the axis widens.
    /// The right-hand side then gains this times ∂ log g / ∂x. It is by axis and then component, and 0 for a conserved scalar.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Expr>> Bending { get; init; } = [];

    /// <summary>Whether an equation takes dx, dy or dz of the state, which is no divergence on a curved mesh.</summary>
    public bool HasBareDerivatives { get; init; }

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

    /// <summary>The non-conservative products as written. Their part in the fields' slopes is in the <see cref="Source"/>.</summary>
    public IReadOnlyList<Product> ProductTerms { get; init; } = [];

    /// <summary>The same by axis, as the matrix that multiplies the state's slope.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<Expr>>> Products { get; init; } = [];

    public bool HasProducts => Products.Any(matrix => matrix.Any(row => row.Any(entry => !entry.IsZero)));

    /// <summary>The right-hand side without its stiff terms, in the state, the fields, their gradients, position and time.</summary>
    public required IReadOnlyList<Expr> Source { get; init; }

    /// <summary>The terms marked <c>stiff</c>, in the state, the fields, position and time.</summary>
    public required IReadOnlyList<Expr> StiffSource { get; init; }

    /// <summary>The distinct wave speeds by axis, slowest first, in the state and the fields.</summary>
    public required IReadOnlyList<IReadOnlyList<Expr>> Waves { get; init; }

    /// <summary>The waves are no eigenvalues, but a lower and an upper bound on them.</summary>
    public bool WavesAreBounds { get; init; }

    /// <summary>Scalars in the state and the fields that must stay above 0.</summary>
    public required IReadOnlyList<Quantity> Positive { get; init; }

    public required IReadOnlyList<Equilibrium> Equilibria { get; init; }

    public required FaceRules Faces { get; init; }

    public Drying? Drying { get; init; }

    /// <summary>Scalars that may be 0 but no less. Each is linear in its <see cref="Amounts"/>.</summary>
    public IReadOnlyList<Quantity> Nonnegative { get; init; } = [];

    /// <summary>The state beyond a wall in that inside it, for the lower and the upper side of each axis.</summary>
    public IReadOnlyList<IReadOnlyList<Expr>> Walls { get; init; } = [];

    /// <summary>Whether the model says so itself, in place of mirroring its vectors.</summary>
    public bool DeclaresWall { get; init; }

    /// <summary>Symbols of the data in space that <see cref="AddedSources"/> read.</summary>
    public IReadOnlyList<Expr> Maps { get; init; } = [];

    /// <summary>Symbols of their data in time.</summary>
    public IReadOnlyList<Expr> Series { get; init; } = [];

    /// <summary>The numerical flux of a case and a block that name none.</summary>
    public string DefaultFlux => WavesAreBounds ? "pvm" : "rusanov";

    /// <summary>What the law has that the modal space cannot do, if anything.</summary>
    public string? BeyondModal => HasProducts ? "a non-conservative product" : Nonnegative.Count > 0 ? "a 'nonnegative' line" : null;

    /// <summary>The matrix A of ∂U/∂t + A ∂U/∂x, whose eigenvalues are the wave speeds.</summary>
    public Expr[][] Matrix(int axis) =>
        [.. Flux[axis].Jacobian(State).Zip(Products[axis], (row, more) => row.Zip(more, (a, b) => a + b).ToArray())];

    /// <summary>The components through which a quantity can be kept from going below 0: its scalars that are not positive.</summary>
    public int[] Amounts(Expr quantity) =>
    [
        .. StateVariables.SelectMany(variable => variable.Components.Select(symbol => (symbol, variable.IsVector)))
            .Select((part, i) => !part.IsVector && quantity.DependsOn([part.symbol]) && !IsPositive(part.symbol) ? i : -1)
            .Where(i => i >= 0),
    ];

    /// <summary>Whether the value is listed under <c>positive</c>, or is the depth.</summary>
    public bool IsPositive(Expr value) =>
        Positive.Any(quantity => quantity.Components[0] == value) || (Drying is not null && State[Drying.Depth] == value);
}

/// <summary>The term Factor × ∂Operand/∂x along an axis, in the equation of a component.</summary>
public sealed record Product(int Axis, int Component, Expr Factor, Expr Operand);

/// <summary>A named scalar, or a vector with one component for each axis.</summary>
public sealed record Quantity(string Name, bool IsVector, IReadOnlyList<Expr> Components);

/// <summary>
/// The state may vanish: every state variable is proportional to the component <paramref name="Depth"/>,
/// and <paramref name="Level"/> (the depth plus a function of the fields) is flat in a body at rest.
/// </summary>
public sealed record Drying(int Depth, Expr Level);
