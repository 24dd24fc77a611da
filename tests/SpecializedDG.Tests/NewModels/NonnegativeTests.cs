using SpecializedDG.Cases.Running;
using SpecializedDG.Models;
using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

public sealed class NonnegativeTests : SolverRuns
{
    private const string Tube = "initial={rho: if(x < 0.5, 1, 0.125), u: 0, p: if(x < 0.5, 1, 0.1), Y: if(abs(x - 0.55) < 0.103, 1, 0)}";

    [Theory]
    [InlineData("scheme.degree=1")]
    [InlineData("scheme.degree=3")]
    [InlineData("scheme.limiter=tvb")]
    [InlineData("scheme.flux=roe")]
    [InlineData("fields.phi=2*x")]
    [InlineData("sources.dye=-3")]
    [InlineData("boundaries={left: {rho: 1, u: 0.5, Y: 0}, right: outflow}")]
    public void No_node_of_a_dye_is_ever_negative(string setting)
    {
        var source = Read(Gas, "model=dyed_gas", "mesh.cells=50", Tube, "time.end=0.6", setting);
        using var solver = Solvers.Create(source, new() { Threads = 1 });
        while (solver.Progress.Time < source.EndTime)
        {
            solver.Advance(source.EndTime);
            var nodes = Stored(solver).Chunk(solver.ValuesPerCell).SelectMany(cell => cell.Chunk(4)).Where(node => node.Length == 4);
            Assert.InRange(nodes.Min(node => node[3]), 0, 2);
        }

        Assert.Equal(0, solver.Progress.Retries);
    }

    [Fact]
    public void The_tails_of_a_dye_cost_the_gas_nothing()
    {
        string[] wave = ["mesh.cells=40", "boundaries.all=periodic", "initial=null", "exact={rho: 1 + 0.2*sin(2*pi*(x - t)), u: 1, p: 1}"];
        var dyed = Read(Gas, [.. wave, "model=dyed_gas", "exact.Y=exp(-60*(mod(x - t, 1) - 0.5)^2) - exp(-15)"]);

        Assert.Equal(1, Error(dyed, "rho") / Error(Read(Gas, wave), "rho"), 1e-6);
    }

    [Fact]
    public void A_share_stays_between_0_and_1()
    {
        var text = ShippedModels.Text("dyed_gas")!.Replace("nonnegative dye", "nonnegative Y, 1 - Y", StringComparison.Ordinal);

        Passes(
            Save("case.json", Gas), $"model={Save("share.law", text)}", "mesh.cells=50", Tube,
            "expect={bounds: {Y: {min: 0, max: 1 + 1e-13}}, conserved: {dye: 1e-12}}");
        Mentions(Refusal(Gas, "model=share.law", Tube, "boundaries.left={Y: 1.5}"), "boundaries.left", "1 - Y is -0.5");
    }

    [Fact]
    public void Dye_enters_gas_that_holds_next_to_none() => Passes(
        Save("case.json", Gas), "model=dyed_gas", "mesh.cells=20", "initial={rho: 1, u: 0.5, p: 1, Y: 1e-200}", "time.end=4",
        "boundaries={left: {rho: 1, u: 0.5, Y: 1}, right: outflow}", "expect.bounds.Y={min: 0.999, max: 1.001}");

    [Fact]
    public void A_dye_rides_a_flood_onto_dry_land() => Passes(
        Save("case.json", Water), "mesh={x: [0,10], cells: 50}", "fields.b=0.02*x", "time.end=10",
        "initial={h: if(x < 3, 0.3, 0), q: 0, dye: if(abs(x - 2) < 0.5, 0.3, 0)}",
        "model=" + Save("dye.law", """
            model dye
            field b
            state h, vector q, dye
            let u = q / h
            dt(h) + div(q) = 0
            dt(q) + div(outer(q, u) + 5 * h^2 * I) = -10 * h * grad(b)
            dt(dye) + div(dye * u) = 0
            waves dot(u, n) - sqrt(10 * h), dot(u, n), dot(u, n) + sqrt(10 * h)
            positive h
            nonnegative dye
            dry h under h + b
            """),
        "expect={bounds: {dye: {min: 0}}, conserved: {dye: 1e-12, h: 1e-12}}");

    [Fact]
    [Trait("Category", "Slow")]
    public void A_square_of_dye_crosses_a_plane() => Passes(
        Save("case.json", Gas), "model=dyed_gas", "mesh={x: [0,1], y: [0,1], cells: 16}", "boundaries.all=periodic",
        "initial={rho: 1, u: [1, 0.6], p: 0.01, Y: if(max(abs(x - 0.5), abs(y - 0.5)) < 0.2, 1, 0)}",
        "expect={bounds: {dye: {min: 0}}, conserved: {dye: 1e-12}, drift: {rho: {linf: 1e-12}}}");

    [Fact]
    public void Negative_data_are_refused() =>
        Mentions(Refusal(Gas, "model=dyed_gas", "initial.Y=x - 0.5"), "initial", "dye is -", "0 or more");

    [Fact]
    public void A_quantity_that_is_driven_below_0_ends_the_run_by_name()
    {
        using var work = new Workspace(Gas);
        File.WriteAllText(work.PathOf("m.law"), "model m\ndimensions 1\nstate a\ndt(a) + dx(a) = 1\nwaves 1\nnonnegative 1 - a");
        var result = work.Try("a", "model=m.law", "initial={a: 0.5}", "boundaries.all=periodic");

        Assert.Equal(3, result.Status);
        Mentions(result.Error, "1 - a is negative at t = 0.");
    }
}
