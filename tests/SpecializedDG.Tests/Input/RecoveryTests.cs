using System.Globalization;
using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Input;

public sealed class RecoveryTests : CaseFolder
{
    private const string Plane = "mesh={x:[0,1], y:[0,1], cells:1}";

    /// <summary>Each row gives a state, the variables to describe it by, and whether the flow is supersonic.</summary>
    [Theory]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "rho u p", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "T u p", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "c u p", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "K m p", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "K u eps", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "T m potential", false)]
    [InlineData("euler", "{rho: 1.3, m: [0.2, -0.3], E: 3}", "K m eps", false)]
    [InlineData("euler", "{rho: 1.3, m: [0, 0], E: 3}", "K m eps", false)]
    [InlineData("euler", "{rho: 1.3, u: [2, -2], p: 1}", "K m eps", true)]
    [InlineData("euler", "{rho: 1, u: [0.9, 0.9], p: 1}", "K m eps", true)]
    [InlineData("euler", "{rho: 1.2, u: [30, 0], p: 1e5}", "K m eps", false)]
    [InlineData("euler", "{rho: 1e-24, u: [1e5, 0], p: 1e-12}", "K m eps", false)]
    [InlineData("euler", "{rho: 1e14, u: [1e8, 0], p: 1e32}", "K m eps", false)]
    [InlineData("ripa", "{h: 2, q: [1, 0.5], htheta: 3}", "h u theta", false)]
    [InlineData("ripa", "{h: 2, q: [1, 0.5], htheta: 3}", "theta u p", false)]
    [InlineData("ripa", "{h: 2, q: [1, 0.5], htheta: 3}", "h q potential", false)]
    [InlineData("ripa", "{h: 2, q: [1, 0.5], htheta: 3}", "energy q theta", false)]
    [InlineData("ripa", "{h: 0.3, q: [2, 0], htheta: 0.3}", "energy q theta", true)]
    [InlineData("shallow_water", "{h: 0.02, q: [0.001, 0]}", "q energy", false)]
    [InlineData("shallow_water", "{h: 4000, q: [1e-9, 0]}", "q energy", false)]
    [InlineData("shallow_water", "{h: 30, q: [900, 0]}", "q energy", true)]
    [InlineData("real_gas", "{rho: 4, u: [0.3, 0.1], p: 2}", "K m eps", false)]
    [InlineData("real_gas", "{rho: 0.5, u: [4, 0], p: 2}", "K m eps", true)]
    [InlineData("acoustics", "{p: -2, u: [1, 3]}", "head u", false)]
    public void The_state_comes_back_from_any_sufficient_variables(string model, string state, string names, bool supersonic)
    {
        var known = Read(Gas, Plane, $"model={model}", $"initial={state}");
        known = known.With($"fields.{known.Law.Fields[0].Name}=0.01*x");
        var data = string.Join(", ", names.Split(' ').Select(name => $"{name}: {Literal(VariableAt(known, name, 0.5))}"));
        var rough = $"guess={{{known.Law.State[0].Name}: {Literal([0.7 * InitialAt(known, 0.5)[0]])}}}";

        var recovered = known.With($"fields.{known.Law.Fields[0].Name}=0.005", $"initial={{{data}}}", supersonic ? rough : "guess=null");

        Close(InitialAt(known, 0.5), InitialAt(recovered, 0.5), 3e-14);
    }

    [Fact]
    public void The_guess_picks_the_root_at_each_point()
    {
        // With g = 1 and q² = 8/3, the depths 2 and 1 share the energy 7/3.
        var source = Read(Water, "parameters.g=1", "initial={q: sqrt(8/3), energy: 7/3}");
        var guessed = source.With("guess={h: if(x < 0.5, 100, 1.38), q: sqrt(8/3)}");

        Close([2, 2, 1], [InitialAt(source, 0.75)[0], InitialAt(guessed, 0.25)[0], InitialAt(guessed, 0.75)[0]], 4e-15);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("5e-14")]
    [InlineData("-5e-14")]
    public void Data_that_touch_the_sonic_point_give_the_critical_state(string excess) =>
        Close([4, 8], InitialAt(Read(Water, "parameters.g=1", $"initial={{q: 8, energy: 6*(1 + {excess})}}"), 0.5));

    [Theory]
    [InlineData("null", 1)]
    [InlineData("{h: 1}", -1)]
    public void Roots_just_beside_the_sonic_point_keep_their_side(string guess, int side)
    {
        // The energy is 6 + 3 (h - 4)² / 8 there.
        var depth = InitialAt(Read(Water, "parameters.g=1", "initial={q: 8, energy: 6 + 3/8*1e-10}", $"guess={guess}"), 0.5)[0];

        Assert.Equal(4 + (side * 1e-5), depth, 1e-9);
    }

    [Fact]
    public void Data_short_of_the_sonic_point_have_no_state() =>
        Mentions(Refusal(Water, "parameters.g=1", "initial={q: 8, energy: 6*(1 - 1e-10)}"), "initial", "no single admissible state");

    [Theory]
    [InlineData("null", 3)]
    [InlineData("{u: -1}", -3)]
    public void A_guess_picks_the_sign_in_a_law_without_vectors(string guess, double root)
    {
        Save("m.law", "model m\nfield b\nstate u\ndt(u) + div(u^2 / 2 * ex) = -dot(grad(b), ex)\n"
            + "waves u * dot(ex, n)\nequilibrium level\n  v = u^2 / 2 + b\n");

        Close([root], InitialAt(Read(Gas, "model=m.law", "fields.b=x", "initial={v: 5}", $"guess={guess}"), 0.5));
    }

    [Fact]
    public void Variables_that_cannot_be_untangled_are_solved_together()
    {
        Save("m.law", "model m\nstate a, b\nlet f = a^3 + a + sin(b)\nlet k = b^3 + 2 * b + sin(a)\n"
            + "dt(a) + div(a * ex) = 0\ndt(b) + div(b * ex) = 0\nwaves dot(ex, n)\n");

        Close([2, -3], InitialAt(Read(Gas, "model=m.law", "initial={f: 10 - sin(3), k: sin(2) - 33}"), 0.5));
    }

    [Fact]
    public void A_pulse_can_be_laid_on_a_flow_that_has_no_formula()
    {
        var steady = Read(Gas, "fields.phi=x", "initial={K: 1, m: 0.3, eps: 4}");
        var disturbed = steady.With("initial={K: 1 + 0.25/rho^gamma, m: 0.3, eps: 4 + gamma/(gamma - 1)*0.25/rho}");

        Close([VariableAt(steady, "rho", 0.5)[0], VariableAt(steady, "p", 0.5)[0] + 0.25],
            [VariableAt(disturbed, "rho", 0.5)[0], VariableAt(disturbed, "p", 0.5)[0]], 1e-14);
    }

    [Theory]
    [InlineData("shallow_water", "{surface: 0.5, q: 1}")]
    [InlineData("shallow_water", "{h: max(0, 0.5 - x), u: 4}")]
    [InlineData("shallow_water", "{energy: 0.5*g, q: 0}")]
    [InlineData("ripa", "{surface: 0.5, u: 4, theta: 2}")]
    [InlineData("ripa", "{h: max(0, 0.5 - x), u: 4, p: h^2}")]
    public void Dry_ground_holds_nothing(string model, string initial)
    {
        Case source = Read(Water, $"model={model}", "fields.b=x", $"initial={initial}");

        Assert.Equal(0.25, InitialAt(source, 0.25)[0], 1e-15);
        Assert.All(InitialAt(source, 0.75), component => Assert.Equal(0, component));
    }

    private static string Literal(double[] values) =>
        values.Length == 1 ? values[0].ToString(CultureInfo.InvariantCulture)
        : $"[{string.Join(", ", values.Select(value => Literal([value])))}]";
}
