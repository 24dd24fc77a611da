using System.Globalization;
using CsCheck;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Language.Tests;

/// <summary>A fully bracketed formula in a and b, with its value computed directly: no parser, no graph.</summary>
internal sealed record RandomFormula(string Text, Func<double, double, double> Value)
{
    private static readonly Gen<RandomFormula> Leaf = Gen.OneOf(
        Gen.OneOf(new RandomFormula("a", (a, _) => a), new RandomFormula("b", (_, b) => b)),
        Gen.OneOf(0, 1, 2, 0.5, 3.7).Select(number => new RandomFormula(number.ToString(CultureInfo.InvariantCulture), (_, _) => number)));

    // Each form is smooth and bounded on bounded arguments, so that round-off stays small.
    private static readonly (string Pattern, Func<double, double, double> Value)[] SmoothForms =
    [
        ("({0} + {1})", (p, q) => p + q), ("({0} - {1})", (p, q) => p - q), ("({0} * {1})", (p, q) => p * q), ("(-{0})", (p, _) => -p),
        ("({0} / (2 + sin({1})))", (p, q) => p / (2 + Math.Sin(q))), ("({0} / 3)", (p, _) => p / 3), ("({0} ^ 1)", (p, _) => p),
        ("(tanh({0}) ^ 3)", (p, _) => Math.Pow(Math.Tanh(p), 3)), ("((2 + cos({0})) ^ (-2))", (p, _) => Math.Pow(2 + Math.Cos(p), -2)),
        ("((2 + cos({0})) ^ sin({1}))", (p, q) => Math.Pow(2 + Math.Cos(p), Math.Sin(q))),
        ("((1 + ({0} ^ 2)) ^ 0.5)", (p, _) => Math.Sqrt(1 + (p * p))), ("log(1 + ({0} * {0}))", (p, _) => Math.Log(1 + (p * p))),
        ("exp(atan({0}))", (p, _) => Math.Exp(Math.Atan(p))), ("tan(sin({0}))", (p, _) => Math.Tan(Math.Sin(p))),
        ("(asin(sin({0}) / 2) * acos(cos({1}) / 2))", (p, q) => Math.Asin(Math.Sin(p) / 2) * Math.Acos(Math.Cos(q) / 2)),
        ("(sinh(sin({0})) - cosh(cos({1})))", (p, q) => Math.Sinh(Math.Sin(p)) - Math.Cosh(Math.Cos(q))),
        ("atan2({0}, 2 + sin({1}))", (p, q) => Math.Atan2(p, 2 + Math.Sin(q))),
    ];

    // Their kinks and jumps lie where a random point does not.
    private static readonly (string Pattern, Func<double, double, double> Value)[] KinkedForms =
    [
        ("abs({0})", (p, _) => Math.Abs(p)), ("min({0}, {1})", Math.Min), ("max({0}, {1})", Math.Max),
        ("if((not ({0} < 0.31)) and ({1} <= 1.73), {0}, {1})", (p, q) => p >= 0.31 && q <= 1.73 ? p : q),
        ("if(({0} > 0.77) or (-0.4 < {1} < 0.6), 1, {0})", (p, q) => p > 0.77 || q is > -0.4 and < 0.6 ? 1 : p),
    ];

    public static Gen<RandomFormula> Any { get; } = Gen.Recursive<RandomFormula>((depth, inner) => depth >= 4 ? Leaf : Gen.Frequency(
        (1, Leaf),
        (4, Gen.Select(Gen.OneOf([.. SmoothForms, .. SmoothForms[..4], .. KinkedForms]), inner, inner, (form, p, q) =>
            new RandomFormula(string.Format(CultureInfo.InvariantCulture, form.Pattern, p.Text, q.Text),
                (a, b) => form.Value(p.Value(a, b), q.Value(a, b)))))));

    /// <summary>The same values on every run: CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 2025);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    public static Expr Bind(string text, Expr a, Expr b) =>
        Formula.Parse(text).Bind(a.Graph, 1, name => new(name, false, [name == "a" ? a : b])).Components[0];
}
