using System.Text.RegularExpressions;
using CsCheck;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Evaluation;

namespace SpecializedDG.Language.Tests;

public partial class PropertyTests
{
    private static readonly Gen<double> Coordinate = Gen.Int[-1_000_000, 1_000_000].Select(i => (i + 0.5) / 499_979);
    private static readonly Gen<(RandomFormula Formula, double A, double B)> FormulaAtPoint =
        Gen.Select(RandomFormula.Any, Coordinate, Coordinate);

    [Fact]
    public void A_printed_formula_parses_back_to_the_same_expression() => Assert.All(RandomFormula.Draw(RandomFormula.Any, 1000), formula =>
    {
        var (a, b) = Symbols();
        var printed = Formula.Parse(formula.Text).ToString();
        Assert.Same(RandomFormula.Bind(formula.Text, a, b), RandomFormula.Bind(printed, a, b));
        Assert.Equal(printed, Formula.Parse(printed).ToString());
    });

    [Fact]
    public void Printing_keeps_only_the_brackets_that_matter() =>
        Assert.Equal("-a^2 + (-a)^(b * 2) - (a - b) / (a^b)^2", Formula.Parse("(−(a**2)) + ((-a)^(b×2)) - ((a-b)/((a^b)^(2)))").ToString());

    [Fact]
    public void Simplifying_keeps_the_value() => Assert.All(RandomFormula.Draw(FormulaAtPoint, 2000), sample =>
    {
        var (a, b) = Symbols();
        Expr[] value = [RandomFormula.Bind(sample.Formula.Text, a, b)];
        Models.AssertClose([sample.Formula.Value(sample.A, sample.B)], value.At(("a", sample.A), ("b", sample.B)), 1e-12);
    });

    [Fact]
    public void Derivatives_agree_with_finite_differences() => Assert.All(RandomFormula.Draw(FormulaAtPoint, 1000), sample =>
    {
        const double Step = 1e-6;
        var (a, b) = Symbols();
        Expr[] derivative = [RandomFormula.Bind(sample.Formula.Text, a, b).Derivative(a)];
        var difference = (sample.Formula.Value(sample.A + Step, sample.B) - sample.Formula.Value(sample.A - Step, sample.B)) / (2 * Step);
        Models.AssertClose([difference], derivative.At(("a", sample.A), ("b", sample.B)), 1e-7);
    });

    [Fact]
    public void A_tape_gives_every_output_at_every_point() =>
        Assert.All(RandomFormula.Draw(Gen.Select(RandomFormula.Any.Array[3], Coordinate.Array[14]), 300), sample =>
        {
            var (formulas, points) = sample;
            var (a, b) = Symbols();
            var runner = new Tape([a, b], [.. formulas.Select(formula => RandomFormula.Bind(formula.Text, a, b))]).CreateRunner(8);
            points[..7].CopyTo(runner.Input(0), 0);
            points[7..].CopyTo(runner.Input(1), 0);

            // The second run shows that the first left its inputs and constants alone.
            runner.Run(7);
            runner.Run(7);
            Assert.All(formulas, (formula, k) => Models.AssertClose(
                Enumerable.Range(0, 7).Select(i => formula.Value(points[i], points[7 + i])), runner.Output(k)[..7], 1e-12));
        });

    [Fact]
    public void A_tape_gives_the_same_bits_in_every_lane_also_for_special_values()
    {
        double[] special = [0, -0.0, 1, -2.5, double.PositiveInfinity, double.NaN, 3];
        (double A, double B)[] pairs = [.. special.SelectMany(p => special.Select(q => (p, q)))];
        var (a, b) = Symbols();
        string[] texts = ["-a", "abs(a)", "sqrt(a)", "min(a, b)", "max(a, b)", "a / b",
            "exp(a)", "a^b", "a <= b", "a == b or not a < 1 and b > 0", "if(a, b, 7)"];
        Expr[] outputs = [.. texts.Select(text => RandomFormula.Bind(text, a, b))];
        var runner = new Tape([a, b], outputs).CreateRunner(pairs.Length);
        pairs.Select(pair => pair.A).ToArray().CopyTo(runner.Input(0), 0);
        pairs.Select(pair => pair.B).ToArray().CopyTo(runner.Input(1), 0);
        runner.Run(pairs.Length);
        Assert.All(pairs, (pair, i) => Assert.Equal(
            outputs.Evaluate(new Dictionary<Expr, double> { [a] = pair.A, [b] = pair.B }).Select(Spelt),
            outputs.Select((_, k) => Spelt(runner.Output(k)[i]))));

        static string Spelt(double value) => value.ToString(System.Globalization.CultureInfo.InvariantCulture);
    }

    [Fact]
    public void Running_a_tape_allocates_nothing()
    {
        var (a, b) = Symbols();
        var tape = new Tape([a, b], [RandomFormula.Bind("if(a < 1, exp(-a^2), sin(a))", a, b)]);
        var runner = tape.CreateRunner();
        runner.Run(runner.Capacity);
        var before = GC.GetAllocatedBytesForCurrentThread();
        runner.Run(runner.Capacity);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal([true, false], tape.Reads);
    }

    [Fact]
    public void Mangled_text_yields_a_model_or_a_diagnostic() => Mangle(600);

    [Fact]
    [Trait("Category", "Slow")]
    public void Much_mangled_text_yields_a_model_or_a_diagnostic() => Mangle(6000);

    private static void Mangle(int count)
    {
        string[][] models = [.. Models.ShippedNames.Select(Models.Text).Append(Models.Water + Models.Jacobian)
            .Select(text => Pieces().Matches(text).Select(match => match.Value).ToArray())];
        var piece = Gen.Frequency(
            (6, Gen.OneOf([.. models.SelectMany(pieces => pieces).Distinct()])),
            (2, Gen.OneOf("", "\n", "0", "e", "[", "]", ".x", " < ", "1e308", "\nlet ", "\ud800", "\0", "\r")),
            (1, Gen.Char.Select(character => character.ToString())));
        var edits = Gen.Select(Gen.Int[0, 100_000], Gen.Int[0, 2], piece).Array[1, 3];
        var outcomes = new HashSet<string>();
        var texts = RandomFormula.Draw(Gen.Select(Gen.OneOf(models), edits), count).Select(sample => Apply(sample.Item1, sample.Item2));
        Assert.All(texts, text =>
        {
            var result = Model.Read(text);
            Assert.Equal(result.Model is null, result.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error));
            var diagnostics = result.Model is null ? result.Diagnostics : Physics.PhysicsCheck.Run(result.Model).Diagnostics;
            Assert.All(diagnostics, diagnostic => Assert.EndsWith("^", diagnostic.Render("m.law", text)));
            outcomes.UnionWith(diagnostics.Select(diagnostic => diagnostic.Code).DefaultIfEmpty("sound"));
        });
        Assert.Superset(new HashSet<string> { "sound", "SDG002", "SDG010", "SDG020" }, outcomes);
    }

    private static string Apply(string[] model, (int Place, int Removed, string Piece)[] edits)
    {
        List<string> pieces = [.. model];
        foreach (var (place, removed, piece) in edits)
        {
            var at = place % (pieces.Count - removed);
            pieces.RemoveRange(at, removed);
            pieces.Insert(at, piece);
        }

        return string.Concat(pieces);
    }

    private static (Expr A, Expr B) Symbols()
    {
        var graph = new Graph();
        return (graph.Symbol("a"), graph.Symbol("b"));
    }

    [GeneratedRegex(@"#.*| *\w+| *[^ ]")]
    private static partial Regex Pieces();
}
