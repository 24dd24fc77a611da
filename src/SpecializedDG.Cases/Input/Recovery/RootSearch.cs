using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>The formulas of a Newton search, split so that whatever does not change while it iterates is computed once.</summary>
internal sealed class RootSearch
{
    /// <summary>A residual this small against its terms counts as 0, which lets data given to 14 digits touch the sonic point.</summary>
    public const double Tolerance = 1e-13;

    // Newton's method stalls this close to a double root, at the latest.
    private const double NearExtremum = 1e-5;

    public RootSearch(RootEquations equations, IReadOnlyList<Expr> inputs)
    {
        var (unknowns, residuals, graph) = (equations.Unknowns, equations.Residuals, equations.Admissible.Graph);
        var jacobian = residuals.Jacobian(unknowns);
        var determinant = RootEquations.Determinant(jacobian);
        Expr[][] Replaced(int column) =>
            [.. jacobian.Select((row, i) => row.Select((entry, j) => j == column ? residuals[i] : entry).ToArray())];
        var steps = unknowns.Select((_, column) => -RootEquations.Determinant(Replaced(column)) / determinant);
        Expr[] iteration = [.. steps, .. residuals, .. residuals.Select(Size)];

        var (critical, isCritical) = unknowns.Count == 1 ? Critical(residuals[0], unknowns[0]) : (graph.Zero, graph.Truth(false));
        var solves = graph.All(residuals.Select(Vanishes)) & (Abs(determinant) > 0);
        var merit = If(equations.Admissible & (solves | isCritical), If(equations.Wanted | isCritical, 2, 1), 0);
        Expr[] verdict = [.. unknowns.Select(unknown => If(isCritical, critical, unknown)), merit];

        var fixedParts = FixedParts([.. iteration, .. verdict], unknowns);
        Expr[] standIns = [.. fixedParts.Select(part => graph.Symbol(part.Name))];
        Prepare = new(inputs, [.. fixedParts, .. equations.Guess ?? []]);
        Iterate = new([.. unknowns, .. standIns], iteration.Substitute(fixedParts, standIns));
        Judge = new([.. unknowns, .. standIns], verdict.Substitute(fixedParts, standIns));
        (InputCount, FixedCount, Positive, HasGuess) =
            (inputs.Count, fixedParts.Count, [.. equations.Positive], equations.Guess is not null);
    }

    /// <summary>From the inputs of a point to the fixed parts, then the guess.</summary>
    public Tape Prepare { get; }

    /// <summary>From the unknowns and the fixed parts to Newton's steps, then the residuals, then their sizes.</summary>
    public Tape Iterate { get; }

    /// <summary>From the same to the final unknowns, then 2 for the wanted root, 1 for another and 0 for none.</summary>
    public Tape Judge { get; }

    public int InputCount { get; }

    public int FixedCount { get; }

    /// <summary>For each unknown, whether it must be positive.</summary>
    public bool[] Positive { get; }

    public bool HasGuess { get; }

    public RootRunner CreateRunner() => new(this);

    private static Expr Vanishes(Expr residual) =>
        (Abs(residual) <= Tolerance * Size(residual)) & (Size(residual) < double.PositiveInfinity);

    /// <summary>A double root is known to half the digits only, but the extremum beside it to all of them.</summary>
    private static (Expr Value, Expr IsRoot) Critical(Expr residual, Expr unknown)
    {
        var slope = residual.Derivative(unknown);
        var step = unknown - (slope / slope.Derivative(unknown));
        var extremum = step.Substitute([unknown], [step]);
        return (extremum, (Abs(extremum - unknown) <= NearExtremum * Abs(unknown)) & Vanishes(residual).Substitute([unknown], [extremum]));
    }

    /// <summary>The value with nothing cancelled: what its round-off is proportional to.</summary>
    private static Expr Size(Expr root)
    {
        var sizes = new Dictionary<Expr, Expr>();
        foreach (var node in Traversal.PostOrder([root]))
        {
            sizes[node] = node.Op switch
            {
                Op.Add or Op.Subtract => sizes[node.Operands[0]] + sizes[node.Operands[1]],
                Op.Multiply => sizes[node.Operands[0]] * sizes[node.Operands[1]],
                Op.Divide => sizes[node.Operands[0]] / Abs(node.Operands[1]),
                Op.Negate => sizes[node.Operands[0]],
                _ => node.IsTruth ? node : Abs(node),
            };
        }

        return sizes[root];
    }

    /// <summary>The largest subexpressions that are free of the unknowns.</summary>
    private static List<Expr> FixedParts(IReadOnlyList<Expr> roots, IReadOnlyList<Expr> unknowns)
    {
        var varying = new HashSet<Expr>(unknowns);
        var order = Traversal.PostOrder(roots);
        foreach (var node in order.Where(node => node.Operands.Any(varying.Contains)))
        {
            varying.Add(node);
        }

        return [.. order.Where(varying.Contains).SelectMany(node => node.Operands).Concat(roots).Distinct()
            .Where(node => !varying.Contains(node) && (node.Operands.Count > 0 || node.Op == Op.Symbol))];
    }
}
