namespace SpecializedDG.Language.Algebra;

/// <summary>Creates expressions, simplifying them and sharing equal ones. Not safe for concurrent use.</summary>
public sealed class Graph
{
    private readonly Dictionary<(Op, long, int, int), Expr> shared = [];

    /// <summary>The number of nodes made so far.</summary>
    public int Count { get; private set; }

    public Expr Zero => Constant(0);

    public Expr One => Constant(1);

    // Adding 0 turns -0 into 0, so that zero is one node.
    public Expr Constant(double value) => Share((Op.Constant, BitConverter.DoubleToInt64Bits(value + 0.0), 0, 0), [], value + 0.0);

    public Expr Truth(bool value) => Share((value ? Op.True : Op.False, 0, 0, 0), [], value ? 1 : 0);

    /// <summary>A new unknown, distinct from every other whatever its name.</summary>
    public Expr Symbol(string name) => new(this, Count++, Op.Symbol, [], 0, name);

    public Expr Apply(Op op, params Expr[] operands)
    {
        if (op is Op.Add or Op.Multiply or Op.Min or Op.Max or Op.Equal or Op.And or Op.Or && ComesFirst(operands[1], operands[0]))
        {
            operands = [operands[1], operands[0]];
        }

        return Simplifier.Simplify(this, op, operands)
            ?? Share((op, operands[0].Id, operands.Length > 1 ? operands[1].Id : 0, operands.Length > 2 ? operands[2].Id : 0), operands, 0);
    }

    // Commutative operands stand in one order, constants first.
    private static bool ComesFirst(Expr a, Expr b) => a.IsConstant != b.IsConstant ? a.IsConstant : a.Id < b.Id;

    private Expr Share((Op Op, long, int, int) key, Expr[] operands, double value)
    {
        if (!shared.TryGetValue(key, out var node))
        {
            shared[key] = node = new Expr(this, Count++, key.Op, operands, value, "");
        }

        return node;
    }
}
