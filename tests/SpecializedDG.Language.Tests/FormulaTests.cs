using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Language.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("-a^2", -4)]
    [InlineData("a^3^2", 512)]
    [InlineData("a^-1", 0.5)]
    [InlineData("12 / a / 3", 2)]
    [InlineData("1 - a - 3", -4)]
    [InlineData("-a * -3 + +1", 7)]
    [InlineData("a ** 3 − 2 × 3 ÷ a · 1e−1", 7.7)]
    [InlineData("θ² + a³", 17)]
    [InlineData(".5e1 + 5.", 10)]
    [InlineData("1 < a <= 2", 1)]
    [InlineData("3 > a > 2", 0)]
    [InlineData("not a == 2 or a != 2 and 1 < 2", 0)]
    [InlineData("a ≥ 2 && !(a ≠ 2) || a ≤ 0", 1)]
    [InlineData("(a > 1) * 5", 5)]
    [InlineData("if(a - 2, 1, 7)", 7)]
    [InlineData("if(a > 1, 4, 1 / 0)", 4)]
    [InlineData("min(4, a, 3) + max(1, θ, a)", 5)]
    [InlineData("sign(-a) + sign(0) + step(0) + heaviside(-1)", 0)]
    [InlineData("floor(-2.5) + 10 * ceil(2.1) + 100 * round(-2.5)", -273)]
    [InlineData("mod(-1, θ) + clamp(7, 0, a)", 4)]
    [InlineData("cbrt(-8) + pow(a, 3) + hypot(θ, 4)", 11)]
    [InlineData("log10(1000) + log2(8) + ln(e) + log(e^a)", 9)]
    [InlineData("atan2(1, -1) / pi + asin(1) / π + acos(0) / pi + atan(1) / pi", 2)]
    [InlineData("asinh(sinh(-a)) + acosh(cosh(θ)) + atanh(tanh(0.5)) + sech(0)", 2.5)]
    [InlineData("sin(pi / 6) + cos(pi / 3) + tan(pi / 4)", 2)]
    [InlineData("norm(v) + v.x + v_y + v.z + dot(v, [1, 10])", 55)]
    [InlineData("dot(perp(v), ey) + trace(outer(v, v) + I)", 30)]
    [InlineData("(transpose([[1, 2], [3, 4]]) * v).x + dot(v, [[1, 2], [3, 4]]).y", 37)]
    public void A_formula_has_its_value(string text, double expected) => Models.AssertClose([expected], Evaluate(text));

    // From Python's math module.
    [Theory]
    [InlineData("erf(0.01)", 0.011283415555849618)]
    [InlineData("erf(-1)", -0.8427007929497149)]
    [InlineData("erf(2.4)", 0.999311486103355)]
    [InlineData("erfc(2.5)", 0.0004069520174449589)]
    [InlineData("erfc(6)", 2.1519736712498913e-17)]
    [InlineData("erfc(-3)", 1.9999779095030015)]
    [InlineData("erf(1e200)", 1)]
    public void The_error_function_is_accurate(string text, double expected) => Assert.Equal(1, Evaluate(text)[0] / expected, 1e-14);

    [Fact]
    public void A_name_of_the_scope_hides_a_constant_and_leaves_a_function()
    {
        var graph = new Graph();
        var value = Formula.Parse("pi + step * step(1)").Bind(graph, 1, name => new(name, false, [graph.Constant(3)]));
        Assert.True(value.Components[0].Is(6));
    }

    [Fact]
    public void Names_are_those_of_values() => Assert.Equal(["x", "A", "pi"], Formula.Parse("if(x < A, sin(pi * x), A)").Names);

    [Fact]
    public void A_long_sum_is_not_nesting() => Assert.Equal([20_000], Evaluate(string.Join(" + ", Enumerable.Repeat("a", 10_000))));

    [Fact]
    public void A_formula_that_expands_too_far_is_refused() => Assert.Equal(
        "SDG005", Assert.Throws<LanguageException>(
            () => Evaluate(string.Join(" + ", Enumerable.Range(0, 2000).Select(i => $"erf(a + {i})")))).Diagnostic.Code);

    [Theory]
    [InlineData("", 1, "Expected a value")]
    [InlineData("2a", 2, "'*'")]
    [InlineData("1,5", 2, "point")]
    [InlineData("a(1 + 2)", 1, "a * (...)")]
    [InlineData("sin(a", 4, "never closed")]
    [InlineData("sin a", 5, "'*'")]
    [InlineData("a = 2", 3, "'=='")]
    [InlineData("1 + sqr(a)", 5, "'sqrt'")]
    [InlineData("1 + A", 5, "'a'")]
    [InlineData("a % 2", 3, "mod(a, b)")]
    [InlineData("[1, 2, 3]", 1, "2 components")]
    [InlineData("1e999", 1, "too large")]
    [InlineData("grad(a)", 1, "in a model")]
    [InlineData("I", 1, "tensor")]
    public void A_fault_has_a_place_and_advice(string text, int column, string advice)
    {
        var fault = Assert.Throws<LanguageException>(() => Evaluate(text)).Diagnostic;
        Assert.Equal(column, fault.Column);
        Assert.Contains(advice, fault.Message);
    }

    private static double[] Evaluate(string text)
    {
        var graph = new Graph();
        Quantity[] scope = [new("a", false, [graph.Symbol("a")]), new("θ", false, [graph.Symbol("θ")]),
            new("v", true, [graph.Symbol("v0"), graph.Symbol("v1")])];
        return Formula.Parse(text)
            .Bind(graph, 2, name => scope.FirstOrDefault(value => value.Name == name), scope.Select(value => value.Name))
            .Components.At(("a", 2), ("θ", 3), ("v0", 3), ("v1", 4));
    }
}
