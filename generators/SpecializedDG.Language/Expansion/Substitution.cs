namespace SpecializedDG.Language.Expansion;

/// <summary>Replaces symbols in many expressions, rebuilding each shared node once. The suffix marks the new nodes' names.</summary>
internal sealed class Substitution(IEnumerable<Expr> symbols, IEnumerable<Expr> values, string suffix = "")
{
    private readonly Dictionary<Expr, Expr> rebuilt = Traversal.Pairs(symbols, values);

    public Expr Apply(Expr root)
    {
        foreach (var node in Traversal.PostOrder([root], rebuilt.ContainsKey))
        {
            Expr[] operands = [.. node.Operands.Select(operand => rebuilt[operand])];
            rebuilt[node] = operands.SequenceEqual(node.Operands) ? node
                : node.Graph.Apply(node.Op, operands).Named(node.Name.Length > 0 ? node.Name + suffix : "");
        }

        return rebuilt[root];
    }
}
