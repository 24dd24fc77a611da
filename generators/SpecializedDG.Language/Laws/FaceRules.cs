namespace SpecializedDG.Language.Laws;

/// <summary>What a model declares about two states that meet at a face. Its formulas may also use the law's fields.</summary>
public sealed record FaceRules
{
    /// <summary>Symbols of the state on the lower side.</summary>
    public required IReadOnlyList<Expr> Left { get; init; }

    /// <summary>Symbols of the state on the upper side.</summary>
    public required IReadOnlyList<Expr> Right { get; init; }

    /// <summary>Symbol of the greatest wave speed in the mesh along the face's normal.</summary>
    public required Expr Fastest { get; init; }

    /// <summary>The state at which the flux Jacobian is Roe's matrix.</summary>
    public IReadOnlyList<Expr>? RoeAverage { get; init; }

    public required IReadOnlyList<DeclaredFlux> Fluxes { get; init; }
}

/// <summary>A model's own numerical flux, by axis and then component.</summary>
public sealed record DeclaredFlux(string Name, IReadOnlyList<IReadOnlyList<Expr>> Values);
