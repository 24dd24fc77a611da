namespace SpecializedDG.Language.Algebra;

/// <summary>Local rewrites that keep an expression's value, to round-off, wherever it is finite.</summary>
internal static class Simplifier
{
    /// <summary>A simpler equal of the operation, or null. Commutative operands arrive with the constant first.</summary>
    public static Expr? Simplify(Graph graph, Op op, Expr[] operands)
    {
        var a = operands[0];
        var b = operands.Length > 1 ? operands[1] : a;
        if (op < Op.Select && a.IsConstant && b.IsConstant)
        {
            var value = Arithmetic.Evaluate(op, a.Value, b.Value);
            return op is Op.Less or Op.LessOrEqual or Op.Equal ? graph.Truth(value != 0) : graph.Constant(value);
        }

        return op switch
        {
            Op.Add => Sum(a, b),
            Op.Subtract => Difference(a, b),
            Op.Multiply => Product(a, b),
            Op.Divide => Quotient(a, b),
            Op.Negate when a.Op == Op.Negate => a.Operands[0],
            Op.Negate when IsScaled(a) => -a.Operands[0].Value * a.Operands[1],
            Op.Power when b.IsZero => graph.One,
            Op.Power when b.Is(1) => a,
            Op.Power when b.Is(0.5) => graph.Apply(Op.Sqrt, a),
            Op.Abs when a.Op is Op.Abs or Op.Sqrt => a,
            Op.Abs when a.Op == Op.Negate => graph.Apply(Op.Abs, a.Operands[0]),
            Op.Min or Op.Max or Op.And or Op.Or when a == b => a,
            Op.And => Logic(a, b, Op.True, Op.False),
            Op.Or => Logic(a, b, Op.False, Op.True),
            Op.Not when a.Op == Op.Not => a.Operands[0],
            Op.Not when a.Op is Op.True or Op.False => graph.Truth(a.Op == Op.False),
            Op.Select when a.Op == Op.True || b == operands[2] => b,
            Op.Select when a.Op == Op.False => operands[2],
            Op.Select when b.IsTruth => (a & b) | (!a & operands[2]),
            Op.Select when a.Op == Op.Not => graph.Apply(Op.Select, a.Operands[0], operands[2], b),
            _ => null,
        };
    }

    private static bool IsScaled(Expr e) => e.Op == Op.Multiply && e.Operands[0].IsConstant;

    private static Expr? Sum(Expr a, Expr b) =>
        a.IsZero ? b
        : b.Op == Op.Negate ? a - b.Operands[0]
        : a.Op == Op.Negate ? b - a.Operands[0]
        : null;

    private static Expr? Difference(Expr a, Expr b) =>
        b.IsZero ? a
        : a.IsZero ? -b
        : a == b ? a.Graph.Zero
        : b.Op == Op.Negate ? a + b.Operands[0]
        : null;

    private static Expr? Product(Expr a, Expr b) =>
        a.IsZero ? a
        : a.Is(1) ? b
        : a.Is(-1) ? -b
        : a.IsConstant && IsScaled(b) ? a.Value * b.Operands[0].Value * b.Operands[1]
        : a.Op == Op.Negate ? -(a.Operands[0] * b)
        : b.Op == Op.Negate ? -(a * b.Operands[0])
        : null;

    private static Expr? Quotient(Expr a, Expr b) =>
        a.IsZero || b.Is(1) ? a
        : b.IsConstant && IsScaled(a) && !b.IsZero ? a.Operands[0].Value / b.Value * a.Operands[1]
        : a.Op == Op.Negate ? -(a.Operands[0] / b)
        : null;

    private static Expr? Logic(Expr a, Expr b, Op neutral, Op decisive) =>
        a.Op == neutral || b.Op == decisive ? b : b.Op == neutral || a.Op == decisive ? a : null;
}
