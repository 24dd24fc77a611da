using System.Text.RegularExpressions;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Physics.Steadiness;
using static SpecializedDG.Language.Tests.Models;

namespace SpecializedDG.Language.Tests;

public partial class PhysicsTests
{
    public static TheoryData<string> Shipped => [.. ShippedNames];

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_shipped_model_is_sound_with_or_without_its_positive_clause(string name)
    {
        Assert.Empty(Check(Text(name)));
        Assert.Empty(Check(Text(name).Replace("\npositive ", "\n# ")));
    }

    [Theory]
    [InlineData("water", 0, 1, Moving)]
    [InlineData("water", 0, 2, MovingWithoutCrossFlow)]
    [InlineData("euler", 0, 3, Moving)]
    [InlineData("euler", 1, 2, AtRest)]
    [InlineData("ripa", 0, 2, Moving)]
    [InlineData("ripa", 1, 1, None)]
    [InlineData("ripa", 2, 3, AtRest)]
    [InlineData("shallow_water", 0, 2, Moving)]
    [InlineData("burgers", 0, 2, Moving)]
    [InlineData("nozzle", 0, 1, Moving)]
    public void A_block_is_classified_on_every_axis(string name, int block, int dimension, Steadiness expected)
    {
        var law = Read(Text(name)).Expand(dimension);
        Assert.All(law.Equilibria[block].Lines, (line, axis) => Assert.Equal(expected, PhysicsCheck.Classify(law, line, axis)));
    }

    [Theory]
    [InlineData("water", "", "", false)]
    [InlineData("water", "field b", "field depth\nlet b = -depth", true)]
    [InlineData("shallow_water", "", "", false)]
    [InlineData("euler", "", "", false)]
    [InlineData("ripa", "", "", false)]
    [InlineData("real_gas", "", "", false)]
    [InlineData("burgers", "", "", false)]
    [InlineData("acoustics", "", "", false)]
    [InlineData("nozzle", "", "", true)]
    public void The_obstacle_is_the_higher_bed_or_potential_and_the_narrower_duct(
        string name, string phrase, string replacement, bool isLower)
    {
        var model = Read(Text(name).Edit(phrase, replacement));
        foreach (var law in model.Dimensions.Select(dimension => model.Expand(dimension)))
        {
            Assert.All(law.Equilibria.Where(block => !block.NeedsFlatFields), block => Assert.All(block.Lines, (line, axis) =>
                Assert.Equal(isLower, Obstruction.Of(law, line, axis, PhysicsCheck.Classify(law, line, axis)).IsLower[0])));
        }
    }

    [Theory]
    [InlineData(1, 2, 0)]
    [InlineData(2, -1, 3)]
    [InlineData(-3, -2, -1)]
    public void Waves_that_cross_are_sorted_at_each_state(double a, double b, double c)
    {
        const string Text = "model three\ndimensions 1\nstate a, b, c\ndt(a) + dx(a^2 / 2) = 0\n"
            + "dt(b) + dx(b^2 / 2) = 0\ndt(c) + dx(c^2 / 2) = 0\nwaves a, b, c";
        Assert.Empty(Check(Text));
        Assert.Equal(new[] { a, b, c }.Order(), Read(Text).Expand(1).Waves[0].At(("a", a), ("b", b), ("c", c)));
    }

    [Theory]
    [InlineData("acoustics")]
    [InlineData("euler")]
    [InlineData("maxwell")]
    [InlineData("moments")]
    [InlineData("nozzle")]
    [InlineData("real_gas")]
    [InlineData("ripa")]
    [InlineData("shallow_water")]
    public void Waves_that_are_plainly_in_order_cost_no_sorting(string name) =>
        Assert.DoesNotContain(Read(Text(name)).Expand(1).Waves[0], wave => wave.Op is Op.Min or Op.Max);

    [Theory]
    [InlineData("inverse")]
    [InlineData("roe")]
    [InlineData("jacobian")]
    [InlineData("wall")]
    [InlineData("solve")]
    [InlineData("components")]
    [InlineData("nonnegative")]
    [InlineData("between")]
    public void A_block_may_list_a_variable_named_like_a_clause(string name) => Assert.Empty(Check(Regex.Replace(Water, @"\bq\b", name)));

    [Theory]
    [InlineData("ripa", "g", 1e-12)]
    [InlineData("ripa", "g", 1e12)]
    [InlineData("euler", "gamma", 1.0001)]
    [InlineData("euler", "gamma", 7.15)]
    [InlineData("acoustics", "c", 3e8)]
    [InlineData("acoustics", "density", 1e-9)]
    [InlineData("real_gas", "cohesion", 6e8)]
    [InlineData("real_gas", "covolume", 1e4)]
    public void Verdicts_do_not_depend_on_the_scale_of_a_parameter(string name, string parameter, double value)
    {
        var model = Read(Text(name));
        var report = PhysicsCheck.Run(model, new Dictionary<string, double> { [parameter] = value });
        Assert.Empty(report.Diagnostics);
        Assert.Equal(PhysicsCheck.Run(model).Equilibria, report.Equilibria);
    }

    [Theory]
    [InlineData("1e-12")]
    [InlineData("9.81")]
    [InlineData("1e12")]
    public void Faults_are_found_at_any_scale(string gravity)
    {
        var text = Water.Edit("9.81", gravity);
        Assert.Contains(Check(text.Edit("sqrt(g * h)", "sqrt(1.01 * g * h)")), diagnostic => diagnostic.Code == "SDG052");
        Assert.Contains(Check(text.Edit("(h + b)", "(h + 1.01 * b)")), diagnostic => diagnostic.Code == "SDG050");
        Assert.Equal(AtRest, PhysicsCheck.Run(Read(text.Edit("dot(u, u) / 2", "dot(u, u) / 2.01"))).Equilibria[0].Value);
    }

    [Theory]
    [InlineData(Water + Jacobian)]
    [InlineData(Water + "dimensions 1")]
    [InlineData("model relaxation\nstate u\ndt(u) = -stiff(u) + sin(t)\nwaves 0")]
    [InlineData("model dust\nstate rho, vector m\ndt(rho) + div(m) = 0\ndt(m) + div(outer(m, m / rho)) = 0\nwaves dot(m, n) / rho")]
    [InlineData("model pair\ndimensions 1\nstate a, b\ndt(a) + dx(a^2 / 2) = 0\ndt(b) + dx(b^2 / 2) = 0\nwaves min(a, b), max(a, b)")]
    [InlineData("model oil\nstate s\nlet w = s^2 + (1 - s)^2 / 2\n"
        + "dt(s) + dx(s^2 / w) = 0\nwaves s * (1 - s) / w^2 * n.x\npositive s, 1 - s")]
    [InlineData("""
        model maxwell
        parameter c = 299792458
        state vector E, vector B
        dimensions 3
        dt(E) - c^2 * (dx(cross(ex, B)) + dy(cross(ey, B)) + dz(cross(ez, B))) = 0
        dt(B) + dx(cross(ex, E)) + dy(cross(ey, E)) + dz(cross(ez, E)) = 0
        waves -c, 0, c
        """)]
    [InlineData("""
        model mhd
        parameter gamma = 5 / 3
        field phi
        state rho, vector m, vector B, E
        let u = m / rho
        let p = (gamma - 1) * (E - dot(m, u) / 2 - dot(B, B) / 2)
        let total = p + dot(B, B) / 2
        let both = (gamma * p + dot(B, B)) / rho
        let gap = sqrt(both^2 - 4 * gamma * p * dot(B, n)^2 / rho^2)
        let fast = sqrt((both + gap) / 2)
        let slow = sqrt((both - gap) / 2)
        let alfven = abs(dot(B, n)) / sqrt(rho)
        let un = dot(u, n)
        dimensions 3
        dt(rho) + div(m) = 0
        dt(m) + div(outer(m, u) - outer(B, B) + total * I) = -rho * grad(phi)
        dt(B) + div(outer(B, u) - outer(u, B)) = 0
        dt(E) + div((E + total) * u - dot(u, B) * B) = -dot(m, grad(phi))
        let least = min(un - fast, 0)
        waves least, clamp(0, un - fast, un - alfven), clamp(0, un - alfven, un - slow), clamp(0, un - slow, un),
          clamp(0, un, un + slow), clamp(0, un + slow, un + alfven), clamp(0, un + alfven, un + fast), max(un + fast, 0)
        positive rho, p
        equilibrium isothermal
          T = p / rho
          m, B
          potential = T * log(rho) + phi
        """)]
    public void A_correct_model_raises_no_alarm(string text) => Assert.Empty(Check(text));

    [Fact]
    public void The_models_in_the_reference_are_sound()
    {
        string[] examples = [.. Example().Matches(Page("language.md") + Page("more-laws.md")).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(examples);

        // An example without a model line adds clauses to the first.
        Assert.All(examples,
            example => Assert.Empty(Check(example.Contains("model ", StringComparison.Ordinal) ? example : examples[0] + example)));
    }

    [GeneratedRegex("```law\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
