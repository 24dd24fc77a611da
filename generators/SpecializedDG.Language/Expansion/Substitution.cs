using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Language.Expansion;

/// <summary>Replaces symbols in many expressions, rebuilding each shared node once. The suffix tells the new nodes' names from the old.</summary>
internal sealed class Substitution(IEnumerable<Expr> symbols, IEnumerable<Expr> values, string suffix = "")
{
    private readonly Dictionary<Expr, Expr> rebuilt = symbols.Zip(values, (symbol, value) => (symbol, value)).ToDictionary(pair => pair.symbol, pair => pair.value);

    public Expr Apply(Expr root)
    {
        foreach (var node in Traversal.PostOrder([root], rebuilt.ContainsKey))
        {
            Expr[] operands = [.. node.Operands.Select(operand => rebuilt[operand])];
            rebuilt[node] = operands.SequenceEqual(node.Operands) ? node : node.Graph.Apply(node.Op, operands).Named(node.Name.Length > 0 ? node.Name + suffix : "");
        }

        return rebuilt[root];
    }
}
