using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Models with <c>solve</c>.</summary>
public sealed class RootTests : SolverRuns
{
    // The root is the total enthalpy here, and the interval is far wider than it need be.
    private const string ByEnthalpy = """
        model other
        state D, vector S, E
        solve Z from Z - p = E between norm(S), 1e3 * E
        let v = S / Z
        let rho = D * sqrt(1 - dot(v, v))
        let p = 2 / 5 * (Z * (1 - dot(v, v)) - rho)
        dt(D) + div(D * v) = 0
        dt(S) + div(outer(S, v) + p * I) = 0
        dt(E) + div(S) = 0
        waves between -1, 1
        positive D, p
        """;

    [Theory]
    [InlineData(false, "scheme.degree=2")]
    [InlineData(false, "scheme.space=modal")]
    [InlineData(true, "scheme.degree=2")]
    public void The_relativistic_shock_tube_has_its_plateau(bool byEnthalpy, string setting)
    {
        using var work = new Workspace(File.ReadAllText(Shipped("relativistic/shock-tube")));
        work.Run("a", "expect=null", setting, byEnthalpy ? $"model={Save("other.law", ByEnthalpy)}" : "output.formats=[csv, html]");

        // From x = 0.625 to 0.75, between the fan and the contact.
        Assert.All(work.Column("a/final.csv", "p")[125..150], p => Assert.Equal(1.448, p, 0.01 * 1.448));
        Assert.All(work.Column("a/final.csv", "v_x")[125..150], v => Assert.Equal(0.714, v, 0.01 * 0.714));
    }

    [Theory]
    [InlineData(1, 0, 1e-12)]
    [InlineData(1e-8, 0.5, 1e3)]
    [InlineData(10, -0.9999, 1)]
    [InlineData(1e20, 0.99, 1e17)]
    public void The_state_follows_from_the_root(double rho, double v, double p)
    {
        var source = Read(Gas, "model=relativistic", FormattableString.Invariant($"initial={{rho: {rho}, v: {v}, p: {p}}}"));
        var factor = 1 / Math.Sqrt(1 - (v * v));

        Close([rho * factor, (rho + (2.5 * p)) * factor * factor * v], InitialAt(source, 0.5)[..2], 1e-9);
        Close([p], VariableAt(source, "p", 0.5), 1e-7);
    }

    [Fact]
    public void A_speed_beyond_light_is_refused() =>
        Mentions(Refusal(Gas, "model=relativistic", "initial={rho: 1, v: 1.5, p: 1}"), "initial", "no single admissible state");

    // Gas at the Lorentz factor W is compressed by (γ W + 1) / (γ − 1) where it is stopped.
    [Fact]
    public void A_fast_stream_stops_at_a_wall()
    {
        var (_, means) = Solve(CaseReader.Read(
            Shipped("relativistic/shock-tube"),
            ["initial={rho: 1, v: -sqrt(0.99), p: 1e-6}", "boundaries={left: wall, right: initial}", "mesh.cells=100", "time.end=1"]));

        Assert.Equal(26.5, means[20..50].Average(cell => cell[0]), 0.3);
    }
}
