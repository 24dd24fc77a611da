using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Language.Algebra;

/// <summary>Symbolic derivatives, in forward mode.</summary>
public static class Calculus
{
    public static Expr Derivative(this Expr root, Expr symbol) => new[] { root }.Derivative([symbol], [symbol.Graph.One])[0];

    /// <summary>The matrix ∂roots[i] / ∂symbols[j].</summary>
    public static Expr[][] Jacobian(this IReadOnlyList<Expr> roots, IReadOnlyList<Expr> symbols)
    {
        var columns = symbols.Select(symbol => roots.Derivative([symbol], [symbol.Graph.One])).ToArray();
        return [.. roots.Select((_, i) => columns.Select(column => column[i]).ToArray())];
    }

    /// <summary>The Jacobian times <paramref name="direction"/>, without forming the matrix.</summary>
    public static Expr[] Derivative(this IReadOnlyList<Expr> roots, IReadOnlyList<Expr> symbols, IReadOnlyList<Expr> direction)
    {
        var rates = Traversal.Pairs(symbols, direction);
        foreach (var node in Traversal.PostOrder(roots, rates.ContainsKey))
        {
            Expr[] operandRates = [.. node.Operands.Select(operand => rates[operand])];
            rates[node] = node.IsTruth || operandRates.All(rate => rate.IsZero) ? node.Graph.Zero : ChainRule(node, operandRates);
        }

        return [.. roots.Select(root => rates[root])];
    }

    private static Expr ChainRule(Expr f, Expr[] rates)
    {
        var (a, da) = (f.Operands[0], rates[0]);
        var (b, db) = rates.Length > 1 ? (f.Operands[1], rates[1]) : (a, da);
        return f.Op switch
        {
            Op.Add => da + db,
            Op.Subtract => da - db,
            Op.Multiply => a == b ? 2 * (a * da) : (da * b) + (a * db),
            Op.Divide => (da - (f * db)) / b,
            Op.Negate => -da,
            Op.Power => (b * Pow(a, b - 1) * da) + (f * Log(a) * db),

            // A norm has a kink at 0; taking 0 there keeps the derivative of |q| q finite.
            Op.Sqrt => If(a > 0, 0.5 * da / f, 0),
            Op.Abs => If(a < 0, -da, da),
            Op.Min => If(a <= b, da, db),
            Op.Max => If(b <= a, da, db),
            Op.Floor => f.Graph.Zero,
            Op.Exp => f * da,
            Op.Log => da / a,
            Op.Sin => f.Graph.Apply(Op.Cos, a) * da,
            Op.Cos => -f.Graph.Apply(Op.Sin, a) * da,
            Op.Tan => (1 + (f * f)) * da,
            Op.Asin => da / Sqrt(1 - (a * a)),
            Op.Acos => -da / Sqrt(1 - (a * a)),
            Op.Atan => da / (1 + (a * a)),
            Op.Atan2 => ((b * da) - (a * db)) / ((a * a) + (b * b)),
            Op.Sinh => f.Graph.Apply(Op.Cosh, a) * da,
            Op.Cosh => f.Graph.Apply(Op.Sinh, a) * da,
            Op.Tanh => (1 - (f * f)) * da,
            Op.Select => If(a, rates[1], rates[2]),
            Op.Unknown => f.Graph.Zero,
            Op.Root => -f.Equation.AtRoot(da) / f.Equation.Slope,
            _ => throw new ArgumentOutOfRangeException(nameof(f), f.Op, "The operation has no derivative."),
        };
    }
}
