namespace SpecializedDG.Generators.Emit;

/// <summary>
/// Rewrites expressions into what the processor does quickly: shared reciprocals, products for whole powers and a
/// division-free iteration for rational ones. A <see cref="Op.Power"/> in the result stands for a rough guess of that power.
/// </summary>
internal sealed class Lowering
{
    // The guess of a root w has |1 - x w^q| < 0.22, so two series of these many terms reach round-off. The last needs one more for q > 5.
    private const int FirstTerms = 5, LastTerms = 3;

    private readonly Dictionary<Expr, Expr> lowered = [];
    private readonly Dictionary<Expr, int> divisors = [];

    /// <summary>The equations whose roots became calls, by the numbers in those.</summary>
    public List<RootEquation> Equations { get; } = [];

    public Expr[] Lower(IReadOnlyList<Expr> roots)
    {
        var nodes = Traversal.EvaluationOrder(roots, lowered.ContainsKey);
        foreach (var divisor in nodes.Where(node => node.Op == Op.Divide).Select(node => node.Operands[1]))
        {
            divisors[divisor] = divisors.TryGetValue(divisor, out var count) ? count + 1 : 1;
        }

        foreach (var node in nodes)
        {
            Expr[] operands = [.. node.Inputs.Select(operand => lowered[operand])];
            lowered[node] = operands.Length == 0 ? node : Lower(node, operands).Named(node.Name).Labelled(node.Label);
        }

        return [.. roots.Select(root => lowered[root])];
    }

    private Expr Lower(Expr node, Expr[] operands) => node.Op switch
    {
        // A sum that the model has not named, such as the slope in Newton's step, is seldom divided by twice.
        Op.Divide when node.Operands[1] is { Op: Op.Add or Op.Subtract, Name.Length: 0 } && divisors[node.Operands[1]] == 1 =>
            operands[0] / operands[1],
        Op.Divide when operands[0].Is(1) || !operands[0].IsConstant || node.Operands[1].Op == Op.Power =>
            operands[0] * Reciprocal(node.Operands[1]),
        Op.Power when operands[1].IsConstant => Power(operands[0], operands[1].Value),
        Op.Power => Exp(operands[1] * Log(operands[0])),

        // (a + b) - a: taking the kinetic energy out of an energy that was just put together.
        Op.Subtract when operands[0].Op == Op.Add && operands[0].Operands.Contains(operands[1]) =>
            operands[0].Operands[operands[0].Operands[0] == operands[1] ? 1 : 0],
        Op.Root => Call(node.Equation, operands),
        _ => node.Graph.Apply(node.Op, operands),
    };

    private Expr Call(RootEquation equation, Expr[] inputs)
    {
        var graph = inputs[0].Graph;
        var number = Equations.FindIndex(known => known.Shape == equation.Shape);
        Equations.AddRange(number < 0 ? [equation] : []);
        var list = inputs.Aggregate((first, next) => graph.Apply(Op.Pair, first, next));
        return graph.Apply(Op.Call, list, graph.Constant(number < 0 ? Equations.Count - 1 : number));
    }

    private Expr Reciprocal(Expr divisor) => divisor switch
    {
        { Op: Op.Power, Operands: [var x, { IsConstant: true, Value: var p }] } when p <= 2 || Fraction.Near(p)?.Denominator != 1 =>
            Power(lowered[x], -p),
        { Op: Op.Multiply, Operands: [{ IsConstant: true } factor, var rest] } => 1 / factor.Value * Reciprocal(rest),
        _ => 1 / lowered[divisor],
    };

    private static Expr Power(Expr x, double exponent)
    {
        if (Fraction.Near(exponent) is not var (numerator, root))
        {
            return Exp(exponent * Log(x));
        }

        if (root == 1)
        {
            return Whole(numerator < 0 ? 1 / x : x, Math.Abs(numerator));
        }

        if (root == 2)
        {
            var positive = Whole(x, Math.Abs(numerator) / 2) * Sqrt(x);
            return numerator < 0 ? 1 / positive : positive;
        }

        // x^(p/q) = x^n w^(nq - p) with w = x^(-1/q).
        var whole = Math.Max(0, (int)Math.Ceiling(exponent));
        return Whole(x, whole) * Whole(InverseRoot(x, root), (whole * root) - numerator);
    }

    private static Expr Whole(Expr x, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 0 ? x.Graph.One : x;
        }

        // Powers of two first, so that different exponents share them.
        var highest = 1 << (int)Math.Log(exponent + 0.5, 2);
        var half = highest == exponent ? exponent / 2 : highest;
        return Whole(x, half) * Whole(x, exponent - half);
    }

    // With e = 1 - x w^q the root is w (1 - e)^(-1/q).
    private static Expr InverseRoot(Expr x, int root)
    {
        var w = Pow(x, -1.0 / root).Labelled("root");
        var series = new double[FirstTerms + 1];
        series[0] = 1;
        for (var n = 1; n < series.Length; n++)
        {
            series[n] = series[n - 1] * ((1.0 / root) + n - 1) / n;
        }

        foreach (var terms in new[] { FirstTerms, root > 5 ? LastTerms + 1 : LastTerms })
        {
            // In this order nothing overflows at x = 0, where a positive power is 0.
            var e = (1 - (x * w * Whole(w, root - 1))).Labelled("defect");
            var sum = x.Graph.Zero;
            for (var n = terms - 1 + (terms % 2); n >= 1; n -= 2)
            {
                sum = (series[n] + ((n < terms ? series[n + 1] : 0) * e) + (e * e * sum)).Labelled("series");
            }

            w = (w + (w * e * sum)).Labelled("root");
        }

        return w;
    }
}
