namespace SpecializedDG.Tests.Verification;

/// <summary>Scalar laws whose speed is not monotone, against their entropy solutions.</summary>
public sealed class NonConvexTests : WholeRuns
{
    /// <summary>The share of the range by which a mean may leave it.</summary>
    private const double Slack = 1e-5;

    private const string Oil = "s^2 / (s^2 + (1 - s)^2 / 2)";

    public static TheoryData<int> Degrees => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Degrees))]
    public void Water_that_drives_oil_ends_in_the_shock_of_Welges_tangent(int degree)
    {
        var means = Run(Oil, "s * (1 - s) / (s^2 + (1 - s)^2 / 2)^2", degree,
            "mesh.cells=200", "initial.s=0", "boundaries={left: {s: 1}, right: outflow}");

        // Neither end of the jump has a speed. The tangent touches at s = 1/√3, and has the slope (1 + √3)/2.
        var front = (int)(200 * 0.5 * (1 + Math.Sqrt(3)) / 2);
        Assert.All(means, s => Assert.InRange(s, -Slack, 1 + Slack));
        Assert.Equal(0.5, means.Average(), 2e-3);
        Assert.Equal(0, means[front + 3], 1e-3);
        Assert.InRange(means[front - 5] - Math.Sqrt(1.0 / 3), 0, 0.012);
    }

    [Theory]
    [MemberData(nameof(Degrees))]
    public void A_slug_of_water_stays_in_bounds(int degree) => Assert.All(
        Run(Oil, "s * (1 - s) / (s^2 + (1 - s)^2 / 2)^2", degree, "mesh.cells=100",
            "initial.s=if(0.1 < x < 0.5, 1, 0)", "boundaries.all=periodic"),
        s => Assert.InRange(s, -Slack, 1 + Slack));

    [Theory]
    [MemberData(nameof(Degrees))]
    public void A_cubic_flux_gives_a_shock_with_a_fan_attached(int degree)
    {
        var means = Run("s^3", "3 * s^2", degree, "mesh={x: [-0.5,2], cells: 100}", "initial.s=if(x < 0, 1, -1)", "boundaries.all=initial");
        static double Exact(double x) => x < 0.375 ? 1 : -Math.Sqrt(Math.Min(x / 1.5, 1));

        // The limit is the shock of 1.5 misplaced by half a cell. One shock from 1 to -1 would be ten times as far off.
        Assert.InRange(means.Select((s, i) => Math.Abs(s - Exact(-0.5 + ((i + 0.5) * 0.025)))).Sum(), 0, 0.75);
        Assert.All(means, s => Assert.InRange(s, -1 - Slack, 1 + Slack));
    }

    [Fact]
    public void The_rotating_wave_of_KPP_stays_in_bounds()
    {
        Save("kpp.law", "model kpp\ndimensions 2\nstate s\ndt(s) + div([sin(s), cos(s)]) = 0\nwaves dot([cos(s), -sin(s)], n)\n");
        var source = Read(Gas, "model=kpp.law", "mesh={x: [-2,2], y: [-2.5,1.5], cells: 24}",
            "initial={s: if(x^2 + y^2 < 1, 14, 1)*pi/4}", "boundaries.all=initial");

        Assert.All(Solve(source).Means, cell => Assert.InRange(cell[0] * 4 / Math.PI, 1 - Slack, 14 + Slack));
    }

    private double[] Run(string flux, string speed, int degree, params string[] settings)
    {
        Save("scalar.law", $"model scalar\ndimensions 1\nstate s\ndt(s) + dx({flux}) = 0\nwaves {speed}\n");
        var source = Read(Gas, ["model=scalar.law", "initial={}", "time.end=0.5", $"scheme.degree={degree}", .. settings]);
        return [.. Solve(source).Means.Select(cell => cell[0])];
    }
}
