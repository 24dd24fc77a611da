namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>What is left of a state's equations after elimination.</summary>
/// <param name="Unknowns">Symbols.</param>
/// <param name="Positive">Whether each must be positive.</param>
/// <param name="Residuals">What must vanish, one for each unknown.</param>
/// <param name="Admissible">Whether a root is a state at all.</param>
/// <param name="Wanted">Whether it lies on the wanted side of the sonic point.</param>
/// <param name="Guess">The user's values of the unknowns, if any.</param>
internal sealed record RootEquations(
    IReadOnlyList<Expr> Unknowns, IReadOnlyList<bool> Positive,
    IReadOnlyList<Expr> Residuals, Expr Admissible, Expr Wanted, IReadOnlyList<Expr>? Guess)
{
    public IEnumerable<Expr> Expressions => [.. Residuals, Admissible, Wanted, .. Guess ?? []];

    /// <summary>Expansion by minors, each computed once. The matrices here are small and mostly zero.</summary>
    public static Expr Determinant(IReadOnlyList<IReadOnlyList<Expr>> matrix)
    {
        var graph = matrix[0][0].Graph;
        var minors = new Dictionary<UInt128, Expr>();
        Expr Minor(int row, UInt128 taken) =>
            row == matrix.Count ? graph.One
            : minors.TryGetValue(taken, out var known) ? known
            : minors[taken] = graph.Sum(Enumerable.Range(0, matrix.Count).Where(column => ((taken >> column) & 1) == 0)
                .Select((column, place) => matrix[row][column].IsZero ? graph.Zero
                    : (place % 2 == 0 ? 1 : -1) * matrix[row][column] * Minor(row + 1, taken | (UInt128.One << column))));
        return Minor(0, 0);
    }
}
