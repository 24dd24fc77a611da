using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Language.Semantics;

/// <summary>The functions of scalars, in terms of the graph's operations.</summary>
internal static class ScalarFunctions
{
    /// <summary>Where erf passes from its series to its continued fraction.</summary>
    private const double ErfSeam = 2.5;

    // With this many terms each reaches round-off on its side of the seam.
    private const int SeriesTerms = 38;
    private const int FractionTerms = 45;

    public static IReadOnlyList<string> Names { get; } =
    [
        "sqrt", "cbrt", "exp", "log", "ln", "log2", "log10", "pow", "sin", "cos", "tan", "asin", "acos", "atan", "atan2",
        "sinh", "cosh", "tanh", "sech", "asinh", "acosh", "atanh", "erf", "erfc",
        "abs", "sign", "step", "heaviside", "floor", "ceil", "round", "mod", "clamp", "min", "max", "hypot",
    ];

    /// <summary>The number of arguments; null for two or more.</summary>
    public static int? Arity(string name) => name switch
    {
        "min" or "max" or "hypot" => null,
        "clamp" => 3,
        "pow" or "atan2" or "mod" => 2,
        _ => 1,
    };

    public static Expr Apply(string name, Expr[] arguments)
    {
        var (a, graph) = (arguments[0], arguments[0].Graph);
        return name switch
        {
            "sqrt" => Sqrt(a),
            "cbrt" => Odd(a, size => Pow(size, 1.0 / 3)),
            "exp" => Exp(a),
            "log" or "ln" => Log(a),
            "log2" => Log(a) / Math.Log(2),
            "log10" => Log(a) / Math.Log(10),
            "pow" => Pow(a, arguments[1]),
            "sin" => graph.Apply(Op.Sin, a),
            "cos" => graph.Apply(Op.Cos, a),
            "tan" => graph.Apply(Op.Tan, a),
            "asin" => graph.Apply(Op.Asin, a),
            "acos" => graph.Apply(Op.Acos, a),
            "atan" => graph.Apply(Op.Atan, a),
            "atan2" => graph.Apply(Op.Atan2, a, arguments[1]),
            "sinh" => graph.Apply(Op.Sinh, a),
            "cosh" => graph.Apply(Op.Cosh, a),
            "tanh" => graph.Apply(Op.Tanh, a),
            "sech" => 1 / graph.Apply(Op.Cosh, a),
            "asinh" => Odd(a, size => Log(size + Sqrt((size * size) + 1))),
            "acosh" => Log(a + Sqrt((a * a) - 1)),
            "atanh" => 0.5 * Log((1 + a) / (1 - a)),
            "erf" => Odd(a, size => If(size < ErfSeam, ErfSeries(size), 1 - ErfcFraction(size))),
            "erfc" => If(a < ErfSeam, 1 - Apply("erf", arguments), ErfcFraction(Abs(a))),
            "abs" => Abs(a),
            "sign" => If(a > 0, 1, 0) - If(a < 0, 1, 0),
            "step" or "heaviside" => If(a >= 0, 1, 0),
            "floor" => Floor(a),
            "ceil" => -Floor(-a),
            "round" => Odd(a, size => Floor(size + 0.5)),
            "mod" => a - (arguments[1] * Floor(a / arguments[1])),
            "clamp" => Min(Max(a, arguments[1]), arguments[2]),
            "min" => Min(arguments),
            "max" => Max(arguments),
            "hypot" => Sqrt(graph.Sum(arguments.Select(side => side * side))),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such function."),
        };
    }

    private static Expr Floor(Expr a) => a.Graph.Apply(Op.Floor, a);

    private static Expr Odd(Expr a, Func<Expr, Expr> ofSize) => If(a < 0, -ofSize(Abs(a)), ofSize(Abs(a)));

    // erf x = 2x e^(−x²) / √π · Σ (2x²)^k / (3·5···(2k + 1))
    private static Expr ErfSeries(Expr size)
    {
        var x = Min(size, ErfSeam);
        var sum = x.Graph.One;
        for (var k = SeriesTerms; k > 0; k--)
        {
            sum = 1 + (2.0 / ((2 * k) + 1) * (x * x * sum));
        }

        return 2 / Math.Sqrt(Math.PI) * x * Exp(-(x * x)) * sum;
    }

    // erfc x = e^(−x²) / √π / (x + (1/2) / (x + (2/2) / (x + ...)))
    private static Expr ErfcFraction(Expr size)
    {
        var x = Max(size, ErfSeam);
        var tail = x;
        for (var k = FractionTerms; k > 0; k--)
        {
            tail = x + (k / 2.0 / tail);
        }

        return Exp(-(x * x)) / (Math.Sqrt(Math.PI) * tail);
    }
}
