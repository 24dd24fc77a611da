using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Language.Tests;

/// <summary>Model texts for tests, and short ways to read them.</summary>
internal static class Models
{
    /// <summary>A model in the core language alone.</summary>
    public const string Water = """
        # Shallow water over a fixed bed.
        model water

        parameter g = 9.81
        field b
        state h, vector q

        let u = q / h
        let c = sqrt(g * h)
        let surface = h + b

        dt(h) + div(q) = 0
        dt(q) + div(outer(q, u) + g * h^2 / 2 * I) = -g * h * grad(b)

        waves dot(u, n) - c, dot(u, n), dot(u, n) + c
        positive h

        equilibrium moving_water
          q
          energy = dot(u, u) / 2 + g * (h + b)

        """;

    public const string Jacobian = """
        jacobian
          h = dot(d(q), n)
          q = dot(u, n) * d(q) + u * dot(d(q), n) + (c^2 * n - u * dot(u, n)) * d(h)
        """;

    public static IEnumerable<string> ShippedNames =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "models"), "*.law")
            .Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    public static string Text(string name) =>
        name == "water" ? Water
        : name == "drift" ? "model drift\ndimensions 1\nstate a, b\ndt(a) - dx(b) = 0\ndt(b) - dx(a) = 0\nwaves between -2, 2"
        : File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "models", name + ".law"));

    public static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", name));

    /// <summary>The text with the first occurrence of a phrase replaced; an empty phrase appends.</summary>
    public static string Edit(this string text, string phrase, string replacement)
    {
        Assert.Contains(phrase, text);
        var at = phrase.Length == 0 ? text.Length : text.IndexOf(phrase, StringComparison.Ordinal);
        return text[..at] + replacement + text[(at + phrase.Length)..];
    }

    public static Model Read(string text)
    {
        var result = Model.Read(text);
        Assert.Empty(result.Diagnostics);
        return result.Model!;
    }

    /// <summary>Everything that <c>sdg check</c> would report.</summary>
    public static IReadOnlyList<LawDiagnostic> Check(string text) =>
        Model.Read(text) is var result && result.Model is { } model ? [.. result.Diagnostics, .. PhysicsCheck.Run(model).Diagnostics]
        : result.Diagnostics;

    /// <summary>The values of expressions, with the symbols given by name; the others are 0.</summary>
    public static double[] At(this IReadOnlyList<Expr> values, params (string Name, double Value)[] symbols) => values.Evaluate(
        Traversal.PostOrder(values).Where(node => node.Op == Op.Symbol)
            .ToDictionary(node => node, node => symbols.FirstOrDefault(symbol => symbol.Name == node.Name).Value));

    public static IReadOnlyList<Expr> Terms(this Law law) => [.. law.Flux.SelectMany(flux => flux), .. law.Source, .. law.StiffSource];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-14) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Abs(a)));
}
