namespace SpecializedDG.Language.Algebra;

/// <summary>Walks and rebuilds expressions without recursion, so depth is no hazard.</summary>
public static class Traversal
{
    /// <summary>Every node under the roots once, operands before their users, not entering <paramref name="known"/> nodes.</summary>
    public static List<Expr> PostOrder(IEnumerable<Expr> roots, Func<Expr, bool>? known = null) => Walk(roots, known, byInputs: false);

    /// <summary>The same for the nodes that have a value, which those inside the equation of a root do not.</summary>
    public static List<Expr> EvaluationOrder(IEnumerable<Expr> roots, Func<Expr, bool>? known = null) => Walk(roots, known, byInputs: true);

    private static List<Expr> Walk(IEnumerable<Expr> roots, Func<Expr, bool>? known, bool byInputs)
    {
        var order = new List<Expr>();
        var seen = new HashSet<Expr>();
        var pending = new Stack<(Expr Node, bool Expanded)>(roots.Reverse().Select(root => (root, false)));
        while (pending.Count > 0)
        {
            var (node, expanded) = pending.Pop();
            if (expanded)
            {
                order.Add(node);
            }
            else if (known?.Invoke(node) != true && seen.Add(node))
            {
                pending.Push((node, true));
                var parts = byInputs ? node.Inputs : node.Operands;
                for (var i = parts.Count - 1; i >= 0; i--)
                {
                    pending.Push((parts[i], false));
                }
            }
        }

        return order;
    }

    /// <summary>Rebuilds bottom-up. The rule sees a node and its rebuilt operands, and returns null to keep the operation.</summary>
    public static Expr[] Rewrite(this IReadOnlyList<Expr> roots, Func<Expr, Expr[], Expr?> rule)
    {
        var rebuilt = new Dictionary<Expr, Expr>();
        foreach (var node in PostOrder(roots))
        {
            Expr[] operands = [.. node.Operands.Select(operand => rebuilt[operand])];
            rebuilt[node] = (rule(node, operands) ?? (operands.Length == 0 ? node : node.Graph.Apply(node.Op, operands))).Named(node.Name);
        }

        return [.. roots.Select(root => rebuilt[root])];
    }

    public static Expr[] Substitute(this IReadOnlyList<Expr> roots, IEnumerable<Expr> symbols, IEnumerable<Expr> values)
    {
        var map = Pairs(symbols, values);
        return roots.Rewrite((node, _) => map.TryGetValue(node, out var value) ? value : null);
    }

    public static Expr Substitute(this Expr root, IEnumerable<Expr> symbols, IEnumerable<Expr> values) =>
        new[] { root }.Substitute(symbols, values)[0];

    public static bool DependsOn(this Expr root, IEnumerable<Expr> symbols) => PostOrder([root]).Intersect(symbols).Any();

    /// <summary>Plain evaluation at one point, for checks and tests; it is not fast.</summary>
    public static double[] Evaluate(this IReadOnlyList<Expr> roots, IReadOnlyDictionary<Expr, double> symbols)
    {
        var values = new Dictionary<Expr, double>();
        foreach (var node in EvaluationOrder(roots))
        {
            double Operand(int i) => i < node.Operands.Count ? values[node.Operands[i]] : 0;
            values[node] = node.Op == Op.Symbol ? symbols[node]
                : node.Operands.Count == 0 ? node.Value
                : node.Op == Op.Root ? node.Equation.Tapes.Solve([.. node.Inputs.Select(input => values[input])])
                : Arithmetic.Evaluate(node.Op, Operand(0), Operand(1), Operand(2));
        }

        return [.. roots.Select(root => values[root])];
    }

    internal static Dictionary<Expr, Expr> Pairs(IEnumerable<Expr> symbols, IEnumerable<Expr> values) =>
        symbols.Zip(values, (symbol, value) => (symbol, value)).ToDictionary(pair => pair.symbol, pair => pair.value);
}
