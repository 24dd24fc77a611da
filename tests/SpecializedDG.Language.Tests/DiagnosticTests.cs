using SpecializedDG.Language.Diagnostics;
using static SpecializedDG.Language.Tests.Models;

namespace SpecializedDG.Language.Tests;

public class DiagnosticTests
{
    /// <summary>A model, an edit to it, and the one diagnostic that follows: its code, the text it marks, a part of its message.</summary>
    public static TheoryData<string, string, string, string, string, string> Faults => new()
    {
        { "water", "h + b", "h + b;", "SDG001", ";", "ends with its line" },
        { "water", "model water", "model water\"){", "SDG001", "\"", "no meaning" },
        { "water", "g * h)", "g h)", "SDG002", "h", "'*'" },
        { "water", "9.81", "9,81", "SDG002", "81", "point" },
        { "water", "q / h", "q /", "SDG002", "", "a value" },
        { "water", "field b", "dimensions 4", "SDG002", "4", "1, 2 or 3" },
        { "water", "g * h)", "g * h", "SDG003", "(", "never closed" },
        { "water", "div(q)", "div(q", "SDG003", "(", "never closed" },
        { "water", "grad(b)", "grad(b", "SDG003", "(", "never closed" },
        { "water", "parameter", "paramter", "SDG004", "paramter", "'parameter'" },
        { "water", "equilibrium", "equilibrum", "SDG004", "equilibrum", "'equilibrium'" },
        { "water", "let c", "c", "SDG004", "c", "'let c = ...'" },
        { "water", "", "  solve h from h = 1", "SDG004", "solve", "under 'inverse'" },
        { "water", "field b", "field b, " + string.Join(", ", Enumerable.Range(1, 16).Select(i => $"f{i}")), "SDG005", "f16", "16 fields" },
        { "water", "(h + b)", "(surfce)", "SDG010", "surfce", "'surface'" },
        { "euler", "(E - dot", "(e - dot", "SDG010", "e", "'E'" },
        { "ripa", "prefer flux hllc", "prefer flux rusanof", "SDG010", "rusanof", "'rusanov'" },
        { "water", "sqrt", "sqtr", "SDG011", "sqtr", "'sqrt'" },
        { "water", "let surface", "let u", "SDG012", "u", "line 8" },
        { "water", "", "dt(h) = 0", "SDG012", "h", "already an equation" },
        { "water", "energy =", "g =", "SDG012", "g", "a parameter" },
        { "water", "field b", "field b, q_x", "SDG012", "q_x", "component" },
        { "water", "field b", "field b, z", "SDG013", "z", "coordinate" },
        { "water", "moving_water", "none", "SDG013", "none", "ordinary DG" },
        { "water", "q / h", "q / h + ex * w\nlet w = u.x", "SDG014", "u", "u -> w -> u" },
        { "water", "dt(h) + div(q) = 0", "", "SDG015", "h", "no equation" },
        { "water", "waves", "# waves", "SDG015", "water", "wave speeds" },
        { "water", "model water", "", "SDG015", "#", "no name" },
        { "water", "/ 2 * I", "/ 2", "SDG020", "+", "times I" },
        { "water", "outer(q, u)", "q * u", "SDG020", "*", "outer(a, b)" },
        { "water", "div(q)", "div(h)", "SDG020", "h", "ex" },
        { "water", "dot(u, u)", "u^2", "SDG020", "u", "dot(a, b)" },
        { "water", "h + b", "if(h, 1, 0)", "SDG020", "h", "a test" },
        { "water", "grad(b)", "cross(ez, q)", "SDG020", "cross", "perp" },
        { "water", "dot(u, u)", "dot(u)", "SDG021", "dot(u)", "2 arguments" },
        { "water", "dt(q)", "dt(u)", "SDG021", "u", "h, q" },
        { "water", "div(q)", "div(q * (1 + x))", "SDG022", "x", "Declare a field" },
        { "water", "div(q)", "div(q - grad(h))", "SDG022", "grad(h)", "derivative" },
        { "water", "9.81", "9.81 * h", "SDG022", "h", "A parameter" },
        { "water", "-g * h * grad(b)", "h * n", "SDG022", "n", "direction" },
        { "water", "grad(b)", "stiff(grad(b))", "SDG022", "grad(b)", "A stiff term" },
        { "water", "h + b", "left(h)", "SDG022", "left", "flux or roe block" },
        { "euler", "weight * left(u)", "weight * u", "SDG022", "u", "left(...)" },
        { "ripa", "h = surface - b", "h = c^2 / g", "SDG022", "c", "not known yet" },
        { "water", "9.81", "sqrt(-1)", "SDG023", "sqrt(-1)", "undefined" },
        { "water", "grad(b)", "x * grad(surface)", "SDG030", "grad(surface)", "declare a field" },
        { "water", "div(q)", "dx(b) * div(u)", "SDG030", "div(u)", "no other derivative" },
        { "water", "dt(h)", "b * dt(h)", "SDG030", "h", "conserved quantity" },
        { "water", "div(q) = 0", "div(q) = stiff(h)^2", "SDG031", "h", "whole term" },
        { "water", "  q\n", "", "SDG032", "moving_water", "1 component in 1D" },
        { "water", "  q\n", "  j = q.x\n", "SDG032", "moving_water", "in 2D" },
        { "ripa", "    htheta = h * theta\n", "", "SDG033", "inverse", "'htheta'" },
        { "euler", "solve rho", "solve m", "SDG033", "m", "one scalar" },
        { "euler", "let un", "un", "SDG033", "un", "'let un = ...'" },
        { "ripa", "under surface", "under 2 * h + b", "SDG034", "2 * h + b", "plus a formula" },
        { "dyed_gas", "nonnegative dye", "nonnegative Y^2", "SDG035", "Y^2", "must be linear" },
        { "dyed_gas", "nonnegative dye", "nonnegative 0 <= Y <= 1", "SDG035", "0 <= Y <= 1", "not tests" },
        { "water", "positive h", "positive h\nnonnegative h", "SDG035", "h", "'dry'" },
        { "water", "(h + b)", "(h - b)", "SDG050", "moving_water", "dt(q_x) is" },
        { "water", "-g * h", "-1.000001 * g * h", "SDG050", "moving_water", "h = " },
        { "burgers", "u + b", "u^2 / 2 + b", "SDG050", "level", "u = " },
        { "burgers", "u + b", "u + b\n  v\nstate v\ndt(v) + dx(u * v) = 0", "SDG050", "level", "as a vector" },
        { "ripa", "  on flat fields\n", "", "SDG050", "isobaric", "not even at rest" },
        { "water", "dot(u, u) / 2 + g * (h + b)", "dot(u, u) * h^2 + b", "SDG051", "moving_water", "follows from the others" },
        { "water", "dot(u, n) + c", "dot(u, n) + 1.000001 * c", "SDG052", "dot(u, n) + 1.000001 * c", "h = " },
        { "water", "dot(u, n), ", "", "SDG052", "dot(u, n) - c, dot(u, n) + c", "in 2D" },
        { "water", "+ c", "+ c, dot(u, n) + 2 * c", "SDG052", "dot(u, n) + 2 * c", "not an eigenvalue" },
        { "water", "sqrt(g", "sqrt(-g", "SDG052", "dot(u, n) - c", "not real" },
        { "acoustics", "-c, 0, c", "0", "SDG052", "0", "does not list" },
        { "burgers", "waves u", "waves abs(u)", "SDG052", "abs(u) * dot(ex, n)", "u = -" },
        { "burgers", "u * dot(ex, n)", "u", "SDG052", "u", "in 2D along y" },
        { "nozzle", "- c, dot(u, n),", "- c, 2 * dot(u, n), dot(u, n),", "SDG052", "2 * dot(u, n)", "not an eigenvalue" },
        { "acoustics", "-c, 0, c", "c, 0, -c", "SDG053", "c, 0, -c", "slowest first" },
        { "euler", "+ phi = eps", "- phi = eps", "SDG054",
            "j2 / (2 * rho^2) + gamma / (gamma - 1) * K * rho^(gamma - 1) - phi = eps", "'adiabatic'" },
        { "euler", "+ rho * across(m)", "+ across(m)", "SDG054", "m", "in 2D" },
        { "ripa", "h = surface - b", "h = sqrt(-1 - surface^2)", "SDG054", "h", "no finite number" },
        { "shallow_water", "(1 / 3)\n    q", "(1 / 2)\n    q", "SDG055", "(j2 / g)^(1 / 2)", "branches" },
        { "euler", "push * contact", "push", "SDG056", "E", "'hllc'" },
        { "ripa", "(left(h) + right(h)) / 2", "left(h) + right(h)", "SDG057", "h", "equal states" },
        { "water", "", Jacobian.Replace("c^2", "c"), "SDG058", "q", "flux of q_x by h" },
        { "water", "positive h", "positive h, -h", "SDG059", "water", "no state" },
        { "real_gas", "across(u)", "across(m)", "SDG060", "adiabatic", "dt(m_y)" },
        { "exner", "0) + c", "0) + c / 2", "SDG061", "max(dot(u, n), 0) + c / 2", "above this bound" },
        { "drift", "- dx(a)", "+ dx(a)", "SDG062", "-2, 2", "0 ± 1i" },
        { "relativistic", "between 0, (gamma - 1) * tau", "between 9 * tau, 10 * tau", "SDG063", "9 * tau, 10 * tau", "no root" },
        { "water", "", "wall\n  q = q", "SDG064", "wall", "lets 'h' through" },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_gets_one_diagnostic_at_its_place(
        string model, string phrase, string replacement, string code, string marked, string advice)
    {
        var text = Text(model).Edit(phrase, replacement);
        var diagnostic = Assert.Single(Check(text));
        var shown = string.Concat(text.Split('\n')[diagnostic.Line - 1].Skip(diagnostic.Column - 1).Take(diagnostic.Length));
        Assert.Equal((code, marked), (diagnostic.Code, shown));
        Assert.Contains(advice, diagnostic.Message);
    }

    [Fact]
    public void Every_diagnostic_is_tested_and_documented()
    {
        Assert.Equal(Rule.All.Select(rule => rule.Code), Faults.Select(row => (string)row[3]).Distinct());
        Assert.All(Rule.All, rule => Assert.Contains($"| {rule.Code} | {rule.Title} |", Page("diagnostics.md")));
    }

    [Fact]
    public void Several_faults_are_reported_at_once_without_their_consequences()
    {
        var text = Water.Edit("q / h", "q / / h").Edit("g * h)", "G * h)").Edit("div(q)", "div(h)");
        Assert.Equal([(8, "SDG002"), (9, "SDG010"), (12, "SDG020")], Check(text).Select(diagnostic => (diagnostic.Line, diagnostic.Code)));
    }

    [Fact]
    public void A_diagnostic_shows_its_line_with_a_caret()
    {
        var text = Water.Edit("(h + b)", "surfce").ReplaceLineEndings("\r\n");
        Assert.Equal(
            """
            my.law(20,32): error SDG010: Unknown name 'surfce'. Did you mean 'surface'?
                  energy = dot(u, u) / 2 + g * surfce
                                               ^^^^^^
            """,
            Check(text)[0].Render("my.law", text));
    }

    [Theory]
    [InlineData("(", ")", 101)]
    [InlineData("(", ")", 40_000)]
    [InlineData("-", "", 40_000)]
    [InlineData("not ", "", 20_000)]
    [InlineData("h^", "", 40_000)]
    [InlineData("abs(", ")", 10_000)]
    [InlineData("[", "", 40_000)]
    [InlineData("h+", "", 30_000)]
    [InlineData(" ", "", 100_000)]
    [InlineData("h", "", 100)]
    public void Size_and_nesting_have_limits(string before, string after, int count)
    {
        var formula = string.Concat([.. Enumerable.Repeat(before, count), "h", .. Enumerable.Repeat(after, count)]);
        Assert.Equal("SDG005", Assert.Single(Check(Water.Edit("h + b", formula))).Code);
    }

    [Fact]
    public void The_deepest_formula_and_a_long_chain_of_lets_fit_a_small_stack()
    {
        var deep = string.Concat([.. Enumerable.Repeat("if(h > 1 or h > 2 and h < 1 + 2 * ", Limits.Nesting),
            "h", .. Enumerable.Repeat(", h, b)", Limits.Nesting)]);
        var chain = string.Concat(Enumerable.Range(0, 3000).Select(i => $"let a{i} = a{i + 1} * a{i + 1}\n"));
        ModelResult? result = null;
        var thread = new Thread(() => result = Model.Read($"{Water}{chain}let a3000 = {deep}"), maxStackSize: 512 * 1024);
        thread.Start();
        thread.Join();
        Assert.Empty(result!.Diagnostics);
    }

    [Fact]
    public void Work_that_grows_as_the_square_of_the_text_is_refused()
    {
        var chain = string.Concat(Enumerable.Range(0, 1500).Select(i => $"let a{i + 1} = sin(a{i})\nlet s{i} = grad(a{i})\n"));
        Assert.Equal("SDG005", Assert.Single(Check($"{Water}let a0 = b\n{chain}")).Code);
    }
}
