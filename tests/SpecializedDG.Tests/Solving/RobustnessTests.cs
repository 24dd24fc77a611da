namespace SpecializedDG.Tests.Solving;

public sealed class RobustnessTests : SolverRuns
{
    private const string Layers = """
        model layers
        field density, stiffness
        state strain, vector m
        let u = m / density
        let stress = stiffness * strain
        dt(strain) - div(u) = 0
        dt(m) - grad(stress) = 0
        waves -sqrt(stiffness / density), sqrt(stiffness / density)
        dimensions 1
        equilibrium loaded
          stress
          u
        """;

    [Theory]
    [InlineData("collocated", "adiabatic")]
    [InlineData("collocated", "isothermal")]
    [InlineData("modal", "adiabatic")]
    [InlineData("modal", "isothermal")]
    public void A_pressure_ratio_of_a_billion_inside_a_cell_keeps_its_mass(string space, string equilibrium) => Passes(
        Save("case.json", Gas), "mesh={x: [0,9], cells: 50}", "time.end=2",
        "fields.phi=1e-3*x", $"scheme={{space: {space}, equilibrium: {equilibrium}}}",
        "initial={rho: if(x < 3, 1, 1e-3), u: 0, p: if(x < 3, 0.0667, 6.67e-11)}",
        "expect={conserved: {rho: 1e-13}, bounds: {rho: {min: 0, max: 1.01}}}");

    [Fact]
    public void A_smooth_wave_splits_at_a_jump_in_the_flux_as_the_impedances_say()
    {
        // From impedance 1 into 4, the stress is reflected by 3/5 and passed on by 8/5.
        Save("layers.law", Layers);
        var wave = Read(
            Gas, "model=layers.law", "mesh.cells=100", "time.end=0.5", "boundaries.all=outflow",
            "initial=null", "fields={density: if(x < 0.5, 1, 4), stiffness: if(x < 0.5, 1, 4)}",
            "define={f: exp(-400*(x - t - 0.25)^2), r: exp(-400*(0.75 - x - t)^2)}",
            "exact={stress: if(x < 0.5, f + 0.6*r, 1.6*f), u: if(x < 0.5, 0.6*r - f, -0.4*f)}");

        Assert.InRange(Error(wave, "stress"), 0, 1e-4);
    }

    [Fact]
    public void A_breakdown_leaves_the_last_good_state()
    {
        // The gas parts faster than it can expand, and nothing is there to keep it positive.
        var vacuum = Read(Gas, "mesh.cells=20", "initial={rho: 1, u: if(x < 0.5, -20, 20), p: 1}",
            "boundaries.all=outflow", "scheme={limiter: none, equilibrium: none}");
        using var solver = Cases.Running.Solvers.Create(vacuum, new());
        var breakdown = Assert.Throws<BreakdownException>(() => solver.Run(1));

        Assert.Equal(solver.Progress.Time, breakdown.Time);
        Assert.Equal(0.5, breakdown.Position[0], 0.1);
        Assert.All(Stored(solver).Chunk(3), node => Assert.True(node[0] > 0 && node[2] > node[1] * node[1] / (2 * node[0])));
    }
}
