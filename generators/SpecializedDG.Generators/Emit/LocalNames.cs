namespace SpecializedDG.Generators.Emit;

/// <summary>Names the values of a routine for its reader: as the model does, or as the kernel's writer does, or by their use.</summary>
internal sealed class LocalNames
{
    private readonly Dictionary<Expr, string> given = [];

    // The named value that each value serves; empty if it serves several.
    private readonly Dictionary<Expr, string> wholes = [];

    public void Give(Expr symbol, string name) => given[symbol] = name;

    /// <summary>The value's own name, or an empty one.</summary>
    public string Own(Expr value) => given.TryGetValue(value, out var name) ? name : value.Name.Length > 0 ? value.Name : value.Label;

    public string Of(Expr value) => Own(value) is { Length: > 0 } name ? name
        : wholes.TryGetValue(value, out var whole) && whole.Length > 0 ? whole + "_part"
        : "t";

    /// <summary>Derives names from those of operands and users. The nodes come operands first.</summary>
    public void Derive(List<Expr> nodes)
    {
        foreach (var node in nodes.Where(node => node.Operands.Count > 0))
        {
            var (first, last, own) = (node.Operands[0], node.Operands[node.Operands.Count - 1], Own(node));
            if (own.Length > 0 && node.Op == Op.Multiply && first.IsConstant)
            {
                Suggest(last, $"unscaled_{own}");
            }
            else if (Own(node.Op == Op.Select ? node.Operands[1] : last) is { Length: > 0 } name)
            {
                Suggest(node, node.Op switch
                {
                    Op.Divide when first.Is(1) => $"per_{name}",
                    Op.Multiply when first == last => $"{name}_squared",
                    Op.Abs => $"abs_{name}",
                    Op.Sqrt => $"sqrt_{name}",
                    Op.Not => $"not_{name}",
                    Op.Select => name,
                    _ => "",
                });
            }
        }

        foreach (var node in Enumerable.Reverse(nodes))
        {
            var whole = Own(node) is { Length: > 0 } own ? own : wholes.TryGetValue(node, out var served) ? served : "";
            foreach (var operand in node.Operands)
            {
                wholes[operand] = wholes.TryGetValue(operand, out var other) && other != whole ? "" : whole;
            }
        }
    }

    /// <summary>Names a value that has no name yet.</summary>
    public void Suggest(Expr value, string name) => Give(value, Own(value) is { Length: > 0 } own ? own : name);
}
