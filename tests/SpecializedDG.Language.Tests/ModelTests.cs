using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Diagnostics;
using static SpecializedDG.Language.Tests.Models;

namespace SpecializedDG.Language.Tests;

public class ModelTests
{
    private const string Momentum = "dt(q) + div(outer(q, u) + g * h^2 / 2 * I) = -g * h * grad(b)";

    private static readonly (string, double)[] Point =
        [("h", 2), ("q_x", 3), ("q_y", -1), ("b", 0.5), ("grad_b_x", 0.1), ("grad_b_y", 0.2), ("x", 5), ("t", 7)];

    [Fact]
    public void A_model_expands_to_its_equations()
    {
        var law = Read(Water).Expand(2, new Dictionary<string, double> { ["g"] = 10 });
        Assert.Equal(["h", "q_x", "q_y"], law.State.Select(symbol => symbol.Name));
        Assert.Equal(["h", "q", "u", "c", "surface", "energy"], law.Variables.Select(variable => variable.Name));
        AssertClose([3, 24.5, -1.5, -1, -1.5, 20.5, 0, -2, -4, 0, 0, 0], law.Terms().At(Point));
        AssertClose([-0.5 - Math.Sqrt(20), -0.5, -0.5 + Math.Sqrt(20)], law.Waves[1].At(Point));
    }

    [Theory]
    [InlineData(Momentum, "dt(q) + div(outer(q, u)) + grad(g * h^2 / 2) + g * h * grad(b) = 0")]
    [InlineData(Momentum, "dt(q) = -div(outer(q, u)) - g / 2 * div(h^2 * I) - h * grad(g * b)")]
    [InlineData(Momentum, "-dt(q) / g - div(outer(q, u) / g) = grad(h^2) / 2 + h * grad(b^2) / (2 * b)")]
    [InlineData(Momentum, "dt(q) + dx(q * u.x) + dy(q * u_y) + dz(q * u.z) + grad(c^2 * h / 2) = -c^2 * [dx(b), dy(b), dz(b)]")]
    [InlineData(Momentum, "dt(q) + div(stress) = force\nlet stress = outer(q, u) + p * I\n"
        + "let p = g * h² / 2\nlet force = −g × h · grad(b)")]
    [InlineData(Momentum, "dt(q) + div(outer(q, u)   # advection\n\n  + g * h^2 / 2 * I) =\n  -g *\n h * grad(b)")]
    [InlineData(Momentum, "dt(q)\n  + div(outer(q, u) + g * h^2 / 2 * I)\n  = 0\n  - g * h * grad(b)")]
    [InlineData("state h, vector q", "state scalar h,\n  vector q")]
    [InlineData("state h, vector q", "state h\r\nstate vector q\r")]
    [InlineData("parameter g = 9.81", "parameter half = 9.81 / 2,\n  g = 2 * half")]
    [InlineData("# Shallow", "\uFEFF# Shallow")]
    public void Other_ways_to_write_a_model_give_the_same_law(string phrase, string replacement) =>
        AssertClose(Read(Water).Expand(2).Terms().At(Point), Read(Water.Edit(phrase, replacement)).Expand(2).Terms().At(Point));

    [Theory]
    [InlineData("left")]
    [InlineData("flux")]
    [InlineData("critical")]
    [InlineData("solve")]
    [InlineData("state")]
    [InlineData("positive")]
    [InlineData("vector")]
    [InlineData("fastest")]
    [InlineData("each")]
    [InlineData("from")]
    [InlineData("step")]
    [InlineData("dt")]
    [InlineData("e")]
    [InlineData("pi")]
    [InlineData("class")]
    [InlineData("η")]
    public void Clause_words_and_built_ins_are_free_as_names(string name)
    {
        var text = System.Text.RegularExpressions.Regex.Replace(Text("ripa"), @"\bh\b", name).Replace("- fastest * delta", "- 10 * delta");
        var law = Read(text).Expand(1);
        Assert.Equal(name, law.State[0].Name);
        AssertClose([3, 4.5 + (9.812 * 4), 6], law.Flux[0].At((name, 2), ("q_x", 3), ("htheta", 4)));
    }

    [Fact]
    public void Indentation_does_not_matter()
    {
        var law = Read(Text("ripa").Replace("\n  ", "\n") + "\nlet froude = norm(u) / c").Expand(2);
        Assert.Equal(4, law.Equilibria.Count);
        Assert.Contains("froude", law.Variables.Select(variable => variable.Name));
        Assert.DoesNotContain("j2", law.Variables.Select(variable => variable.Name));
    }

    [Fact]
    public void Stiff_terms_keep_their_sign_and_factor_and_what_a_dimension_lacks_is_0()
    {
        var law =
            Read(Water.Edit("-g * h * grad(b)", "x * t * ex + y * ex + ey - 2 * stiff(q * h) + drag\nlet drag = stiff(u) / 3")).Expand(1);
        AssertClose([0, 35], law.Source.At(Point));
        AssertClose([0, -11.5], law.StiffSource.At(Point));
        Assert.DoesNotContain("drag", law.Variables.Select(variable => variable.Name));
    }

    [Fact]
    public void A_parameter_follows_those_it_is_defined_from_unless_it_is_given()
    {
        var model = Read(Water.Edit("parameter g = 9.81", "parameter ratio = 0.5, g = 8 * ratio"));
        Assert.Equal([0.5, 4], model.Parameters.Select(parameter => parameter.Value));
        Assert.Equal(16, model.Expand(1, new Dictionary<string, double> { ["ratio"] = 2 }).Parameters[1].Value);
        Assert.Equal(3, model.Expand(1, new Dictionary<string, double> { ["ratio"] = 2, ["g"] = 3 }).Parameters[1].Value);
    }

    [Theory]
    [InlineData("euler", 1, "gamma", "SDG023")]
    [InlineData("euler", 1, "gama", "SDG010")]
    [InlineData("nozzle", 2, "gamma", "SDG022")]
    public void Expanding_refuses_what_the_model_cannot_do(string name, int dimension, string parameter, string code) => Assert.Equal(
        code, Assert.Throws<LanguageException>(
            () => Read(Text(name)).Expand(dimension, new Dictionary<string, double> { [parameter] = 1 })).Diagnostic.Code);

    [Fact]
    public void A_grid_line_has_variables_of_its_own()
    {
        var block = Read(Text("shallow_water")).Expand(2, new Dictionary<string, double> { ["g"] = 10 }).Equilibria[0];
        AssertClose([3, -1, 26.25], block.Cell.Values.At(Point));
        AssertClose([3, -0.5, 26.125], block.Lines[0].Values.At(Point));
        AssertClose([1.5, -1, 25.125], block.Lines[1].Values.At(Point));
        AssertClose([2, 3, -1], block.Lines[0].Inverse!.State.At(("h", 2), ("q_x", 3), ("q_y", -0.5)));
    }

    [Fact]
    public void An_inverse_may_use_a_let_once_its_state_is_known() =>
        Assert.Empty(Check(Water + "equilibrium lake\n  surface\n  u\n  inverse\n    h = surface - b\n    q = c^2 / g * u"));

    [Fact]
    public void An_assignment_in_a_flux_block_does_not_reach_inside_a_side()
    {
        var flux = Read(Water + "flux odd\n  h = left(h) + right(flux(h))\n  q = (h * left(h) + fastest) * n").Expand(2).Faces.Fluxes[0];
        AssertClose([7, 0, 24], flux.Values[1].At(("h_left", 2), ("q_y_right", 5), ("fastest", 10)));
    }

    [Fact]
    public void Expanding_twice_gives_the_same_graph()
    {
        var model = Read(Text("euler"));
        IEnumerable<object> Nodes() => Traversal.PostOrder(model.Expand(3).Faces.Fluxes[0].Values[2])
            .Select(node => (object)(node.Id, node.Op, node.Value, node.Name));
        Assert.Equal(Nodes(), Nodes());
    }
}
