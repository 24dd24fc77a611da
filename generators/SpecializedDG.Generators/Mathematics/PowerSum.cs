using Terms = System.Collections.Generic.List<(double E, SpecializedDG.Language.Algebra.Expr C)>;

namespace SpecializedDG.Generators.Mathematics;

/// <summary>Reads an expression as Σ coefficient × x^exponent, for a positive x.</summary>
internal static class PowerSum
{
    private const int MostTerms = 12; // A longer sum costs more than the formula that it came from.
    private const int Digits = 12; // Exponents that agree this far differ by round-off.

    /// <summary>The terms in rising order, or null if the expression is not such a sum.</summary>
    public static List<(double Exponent, Expr Coefficient)>? Of(Expr root, Expr x)
    {
        var sums = new Dictionary<Expr, List<(double, Expr)>?> { [x] = [(1, x.Graph.One)] };
        foreach (var node in Traversal.PostOrder([root], sums.ContainsKey).Where(node => node.Operands.Any(sums.ContainsKey)))
        {
            var operands = node.Operands.Select(operand => sums.TryGetValue(operand, out var sum) ? sum : [(0, operand)]).ToArray();
            var terms = operands.Contains(null) ? null : Combine(node, operands[0]!, operands[operands.Length - 1]!);
            var collected = terms?.GroupBy(term => Math.Round(term.Exponent, Digits)).OrderBy(like => like.Key)
                .Select(like => (like.First().Exponent, x.Graph.Sum(like.Select(term => term.Coefficient)))).ToList();
            sums[node] = collected?.Count <= MostTerms ? collected : null;
        }

        return sums.TryGetValue(root, out var result) ? result : null;
    }

    private static IEnumerable<(double Exponent, Expr Coefficient)>? Combine(Expr node, Terms a, Terms b) => node.Op switch
    {
        Op.Add => a.Concat(b),
        Op.Subtract => a.Concat(b.Select(term => (term.E, -term.C))),
        Op.Negate => a.Select(term => (term.E, -term.C)),
        Op.Multiply => a.SelectMany(left => b.Select(right => (left.E + right.E, left.C * right.C))),
        Op.Divide when b.Count == 1 => a.Select(term => (term.E - b[0].E, term.C / b[0].C)),
        Op.Sqrt when a.Count == 1 => [(a[0].E / 2, Sqrt(a[0].C))],
        Op.Power when a.Count == 1 && node.Operands[1].IsConstant => [(a[0].E * node.Operands[1].Value, Pow(a[0].C, node.Operands[1]))],
        _ => null,
    };
}
