using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Evaluation;
using static SpecializedDG.Language.Tests.Models;

namespace SpecializedDG.Language.Tests;

public sealed class RootAndProductTests
{
    [Theory]
    [InlineData("solve r from r^3 = h between 0, 1e30", 8, 2, 1.0 / 12)]
    [InlineData("solve r from h = exp(-r) between -700, 700", 1e-200, 460.51701859880916, -1e200)]
    [InlineData("solve r from log(r) = h between 0, 1e9", -20, 2.061153622438558e-9, 2.061153622438558e-9)]
    [InlineData("solve r from sqrt(4 - r) = h between 0, 9", 1, 3, -2)]
    [InlineData("solve r from atan(r) = h between -1e6, 1e9", 0, 0, 1)]
    [InlineData("solve r from 3 * r = h between 0, h / 3", 0.3, 0.1, 1.0 / 3)]
    [InlineData("let w = r * r\nsolve r from w = h\n  between 0, h + 1", 9, 3, 1.0 / 6)]
    [InlineData("solve r from r^2 = s between 0, 100\nsolve s from s^2 = h between 0, 100", 16, 2, 1.0 / 32)]
    public void A_root_has_its_value_and_its_derivative(string lines, double h, double value, double slope)
    {
        var law = Read(Water.Edit("let c", lines + "\nlet c")).Expand(1);
        var root = law.Variables.Single(variable => variable.Name == "r").Components[0];
        Expr[] both = [root, root.Derivative(law.State[0])];
        var runner = new Tape([law.State[0]], both).CreateRunner();
        Array.Fill(runner.Input(0), h);
        runner.Run(11);

        AssertClose([value, slope], both.At(("h", h)), 1e-13);
        AssertClose([value, slope], [runner.Output(0)[10], runner.Output(1)[3]], 1e-13);
    }

    [Fact]
    public void Without_a_root_there_is_no_number()
    {
        var law = Read(Water.Edit("let c", "solve r from r^2 = h between 0, 2\nlet c")).Expand(1);

        Assert.Equal([double.NaN], law.Variables.Single(variable => variable.Name == "r").Components.At(("h", 5)));
    }

    [Theory]
    [InlineData("solve r from h = 1 between 0, 1", "SDG033")]
    [InlineData("solve r from r = h between 0, r", "SDG014")]
    [InlineData("solve r from r = h between 0", "SDG002")]
    [InlineData("solve r from r = h", "SDG002")]
    [InlineData("solve r from r * q = q between 0, 2", "SDG020")]
    [InlineData("components 2", "SDG002")]
    [InlineData("let r = curl(q)", "SDG020")]
    public void Faulty_lines_are_refused(string line, string code) =>
        Assert.Equal(code, Check(Water.Edit("let c", line + "\nlet c"))[0].Code);

    [Theory]
    [InlineData("dt(q) + div(outer(q, u)) + g * h * grad(surface) = 0")]
    [InlineData("dt(q) + h * grad(u) * u + u * div(q) + c^2 * grad(h) = -g * h * grad(b)")]
    public void A_product_gives_the_matrix_of_the_flux_that_it_stands_for(string equation)
    {
        var text = Water.Edit("dt(q) + div(outer(q, u) + g * h^2 / 2 * I) = -g * h * grad(b)", equation);
        static double[] Terms(Laws.Law law) =>
            law.Matrix(1).SelectMany(row => row).Concat(law.Source).ToArray().At(("h", 2), ("q_x", 3), ("q_y", -1), ("grad_b_y", 0.5));

        Assert.Empty(Check(text));
        AssertClose(Terms(Read(Water).Expand(2)), Terms(Read(text).Expand(2)));
    }

    [Fact]
    public void A_value_may_still_be_called_between() =>
        Assert.Empty(Check("model m\ndimensions 1\nstate u\ndt(u) + dx(u) = 0\nwaves between - 1\nparameter between = 2"));

    [Fact]
    public void The_curl_along_x_turns_the_other_components()
    {
        // D_y has the flux H_z, and D_z has −H_y.
        var flux = Read(Text("maxwell")).Expand(1).Flux[0];

        AssertClose([0, 3, -2, 0, -6, 5], flux.At(("B_x", 1), ("B_y", 2), ("B_z", 3), ("D_x", 4), ("D_y", 5), ("D_z", 6)));
    }
}
