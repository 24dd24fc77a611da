namespace SpecializedDG.Language.Algebra;

/// <summary>Puts expressions in ascending order at every point.</summary>
internal static class Ordering
{
    /// <summary>The values themselves if their form shows the order, as in u − √h, u, u + √h; otherwise a network of min and max.</summary>
    public static Expr[] Sorted(IReadOnlyList<Expr> values)
    {
        Expr[] sorted = [.. values];
        for (var last = 1; last < sorted.Length; last++)
        {
            for (var i = last; i > 0 && !IsAtMost(sorted[i - 1], sorted[i]); i--)
            {
                (sorted[i - 1], sorted[i]) = (Functions.Min(sorted[i - 1], sorted[i]), Functions.Max(sorted[i - 1], sorted[i]));
            }
        }

        return sorted;
    }

    private static bool IsAtMost(Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? a.Value <= b.Value : Raisings(a).Intersect(Lowerings(b)).Any();

    // The value, and what is plainly no less.
    private static IEnumerable<Expr> Raisings(Expr value) => value.Op switch
    {
        Op.Subtract when IsNeverNegative(value.Operands[1]) => [value, value.Operands[0]],
        _ when IsNeverNegative(-value) => [value, value.Graph.Zero],
        _ => [value],
    };

    // The value, and what is plainly no greater.
    private static IEnumerable<Expr> Lowerings(Expr value) => value.Op switch
    {
        Op.Add => value.Operands.Where((_, i) => IsNeverNegative(value.Operands[1 - i])).Append(value),
        _ when IsNeverNegative(value) => [value, value.Graph.Zero],
        _ => [value],
    };

    private static bool IsNeverNegative(Expr value) => value.Op switch
    {
        Op.Constant => value.Value >= 0,
        Op.Sqrt or Op.Abs or Op.Exp => true,
        Op.Power => value.Operands[1].IsConstant && Math.Abs(value.Operands[1].Value % 2) != 1,
        Op.Multiply or Op.Divide => value.Operands[0] is { IsConstant: true, Value: >= 0 } && IsNeverNegative(value.Operands[1]),
        _ => false,
    };
}
