namespace SpecializedDG.Generators.Mathematics;

/// <summary>Arithmetic on rows of expressions, and labels for them.</summary>
internal static class Rows
{
    public static Expr[] Plus(Expr[] a, Expr[] b) => [.. a.Zip(b, (x, y) => x + y)];

    public static Expr[] Minus(Expr[] a, Expr[] b) => [.. a.Zip(b, (x, y) => x - y)];

    public static Expr[] Mean(Expr[] a, Expr[] b) => a.Zip(b, (x, y) => 0.5 * (x + y)).Labelled("mean");

    public static Expr Dot(Expr[] a, IEnumerable<Expr> b) => a[0].Graph.Sum(a.Zip(b, (x, y) => x * y));

    public static Expr[][] Transpose(this IReadOnlyList<IReadOnlyList<Expr>> rows) =>
        [.. rows[0].Select((_, column) => rows.Select(row => row[column]).ToArray())];

    public static Expr[] Labelled(this IEnumerable<Expr> values, string label) => [.. values.Select(value => value.Labelled(label))];

    /// <summary>Labels each value after its own symbol too, as in <c>flux_rho</c>.</summary>
    public static Expr[] Labelled(this IEnumerable<Expr> values, string label, IReadOnlyList<Expr> symbols) =>
        [.. values.Select((value, i) => value.Labelled($"{label}_{symbols[i].Name}"))];

    /// <summary>Substitutes values for symbols, and keeps the labels of the formulas.</summary>
    public static Expr[] With(this IReadOnlyList<Expr> formulas, IEnumerable<Expr> symbols, IEnumerable<Expr> values)
    {
        var map = symbols.Zip(values, (symbol, value) => (symbol, value)).ToDictionary(pair => pair.symbol, pair => pair.value);
        return formulas.Rewrite((node, operands) => map.TryGetValue(node, out var value) ? value
            : node.Label.Length > 0 ? node.Graph.Apply(node.Op, operands).Labelled(node.Label)
            : null);
    }
}
