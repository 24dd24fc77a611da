using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Emit;

/// <summary>
/// Writes lowered expressions as C#. A value gets a local if it is shared, named or long; the rest is written in place,
/// which keeps a method within the number of locals that the JIT holds in registers.
/// </summary>
internal sealed class ExpressionPrinter
{
    private const int LongestInline = 110;

    private readonly CodeWriter code;
    private readonly ConstantPool constants;
    private readonly Dictionary<Expr, Leaf> leaves;
    private readonly Dictionary<Expr, int> uses = [];
    private readonly HashSet<Expr> fusable;
    private Dictionary<Expr, (string Text, bool IsLocal)> printed = [];
    private int locals;

    public ExpressionPrinter(CodeWriter code, ConstantPool constants, Dictionary<Expr, Leaf> leaves, IReadOnlyList<Expr> roots)
    {
        (this.code, this.constants, this.leaves) = (code, constants, leaves);
        var nodes = Traversal.PostOrder(roots);
        foreach (var node in nodes.SelectMany(user => user.Operands).Concat(roots))
        {
            uses[node] = uses.TryGetValue(node, out var count) ? count + 1 : 1;
        }

        // In a + c b and a - c b, two fused operations beat a product and two sums.
        var summands = nodes.Where(node => node.Op is Op.Add or Op.Subtract).SelectMany(sum => sum.Operands)
            .Where(term => term.Op == Op.Multiply).ToList();
        foreach (var product in summands.Where(term => uses[term] == 2).GroupBy(term => term).Where(both => both.Count() == 2).Select(both => both.Key).ToList())
        {
            uses[product] = 1;
            uses[product.Operands[0]]++;
            uses[product.Operands[1]]++;
        }

        // These stay in place however long they are, so that rounding never depends on the length of a name.
        fusable = [.. summands.Where(product => uses[product] == 1)];
    }

    /// <summary>The nodes under the roots that have not been written yet, operands first.</summary>
    public List<Expr> Missing(IEnumerable<Expr> roots) => Traversal.PostOrder(roots, printed.ContainsKey);

    /// <summary>Writes whatever the value needs, and returns its text.</summary>
    public string Text(Expr value)
    {
        Missing([value]).ForEach(Prepare);
        return printed[value].Text;
    }

    /// <summary>Gives the values locals, taking steps from each of the equal chains in turn.</summary>
    public void Hold(IReadOnlyList<Expr> values, int chains = 1)
    {
        var length = values.Count / Math.Max(chains, 1);
        var steps = Enumerable.Range(0, chains)
            .SelectMany(chain => Missing(values.Skip(chain * length).Take(length)).Select((node, turn) => (node, turn)))
            .OrderBy(step => step.turn)
            .ToList();
        foreach (var node in steps.Select(step => step.node).Concat(values))
        {
            Text(node);
            if (values.Contains(node) && !printed[node].IsLocal && !node.IsConstant)
            {
                Bind(node, Declare(node.Name, printed[node].Text));
            }
        }
    }

    /// <summary>Declares a local. Its number keeps it apart from keywords and from every other name.</summary>
    public string Declare(string name, string text)
    {
        var local = $"{CodeWriter.Identifier(name)}_{locals++}";
        code.Line($"var {local} = {text};");
        return local;
    }

    public void Bind(Expr value, string local) => printed[value] = (local, true);

    /// <summary>Forgets afterwards the locals that a nested block declares.</summary>
    public void InBlock(Action write)
    {
        var outer = printed;
        printed = new(outer);
        write();
        printed = outer;
    }

    private void Prepare(Expr node)
    {
        var text = Format(node);
        var inline = node.IsConstant || node.Op is Op.True or Op.False || fusable.Contains(node)
            || (uses[node] == 1 && text.Length < LongestInline && (node.Name.Length == 0 || node.Op is Op.Symbol or Op.Multiply));
        printed[node] = inline ? (text, false) : (Declare(node.Name, text), true);
    }

    private string Format(Expr node)
    {
        string Operand(int i) => printed[node.Operands[i]].Text;
        string Arguments() => string.Join(", ", node.Operands.Select((_, i) => Operand(i)));
        return node.Op switch
        {
            Op.Constant => node.IsZero ? "V.Zero" : constants.Text(node.Value),
            Op.Symbol => leaves[node].Text,
            Op.True => "V.AllBitsSet",
            Op.False => "V.Zero",
            Op.Add => Fused("MultiplyAddEstimate", node, 1) ?? Fused("MultiplyAddEstimate", node, 0) ?? $"({Operand(0)} + {Operand(1)})",
            Op.Subtract => Fused("Lanes.SubtractProduct", node, 1) ?? Fused("Lanes.ProductMinus", node, 0) ?? $"({Operand(0)} - {Operand(1)})",
            Op.Multiply => $"({Operand(0)} * {Operand(1)})",
            Op.Divide => $"({Operand(0)} / {Operand(1)})",
            Op.Negate => $"(-{Operand(0)})",
            Op.And => $"({Operand(0)} & {Operand(1)})",
            Op.Or => $"({Operand(0)} | {Operand(1)})",
            Op.Not => $"(~{Operand(0)})",
            Op.Less => $"LessThan<double>({Arguments()})",
            Op.LessOrEqual => $"LessThanOrEqual<double>({Arguments()})",
            Op.Equal => $"S.Equals<double>({Arguments()})",
            Op.Select when node.Operands[2].IsZero => $"({Operand(0)} & {Operand(1)})",
            Op.Select => $"ConditionalSelect({Arguments()})",
            Op.Abs => $"({Operand(0)} & {constants.AllButSign})",
            Op.Min or Op.Max => $"{node.Op}Native({Arguments()})",
            Op.Floor or Op.Exp or Op.Log or Op.Sin or Op.Cos => $"{node.Op}({Arguments()})",
            Op.Power => $"Lanes.RoughPower({Operand(0)}, {CodeWriter.Literal(node.Operands[1].Value)})",
            Op.Sqrt => $"Lanes.Sqrt({Arguments()})",
            _ => $"Lanes.Each(&Math.{node.Op}, {Arguments()})",
        };
    }

    // A product that nothing else needs joins its sum in one instruction.
    private string? Fused(string function, Expr sum, int side)
    {
        var product = sum.Operands[side];
        return product.Op == Op.Multiply && !printed[product].IsLocal
            ? $"{function}({printed[product.Operands[0]].Text}, {printed[product.Operands[1]].Text}, {printed[sum.Operands[1 - side]].Text})"
            : null;
    }
}
