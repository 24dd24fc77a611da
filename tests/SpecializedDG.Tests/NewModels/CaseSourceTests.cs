using SpecializedDG.Tests.Runs;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

/// <summary>The key <c>sources</c>.</summary>
public sealed class CaseSourceTests : SolverRuns
{
    private const string Storm = "t,rain\n0,0\n400,0\n450,2e-5\n500,0\n1000,0\n";

    [Theory]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void A_manufactured_solution_has_its_order(string space)
    {
        var source = Read(
            Gas, "initial=null", "boundaries.all=periodic", $"scheme.space={space}", "define={k: 2*pi, s: sin(k*x)}", "time.end=0.3",
            "exact={rho: 2 + s*cos(t), u: 1, p: 4}", "scheme.flux=roe", "sources={rho: made, m: made*u, E: made*dot(u, u)/2}",
            "define.made=k*cos(k*x)*cos(t) - s*sin(t)");

        Assert.InRange(Math.Log2(Error(source.With("mesh.cells=20"), "rho") / Error(source.With("mesh.cells=40"), "rho")), 2.7, 3.5);
    }

    [Fact]
    public void A_source_may_use_the_state() => Passes(
        Save("case.json", Water), "mesh={x: [0,100], y: [0,100], cells: 2}", "boundaries.all=periodic", "initial=null", "scheme.cfl=0.001",
        "exact={h: 1, u: [cos(2*t), -sin(2*t)]}", "define.f=2", "sources.q=[f*q_y, -f*q_x]", "expect.errors.q_x.linf=1e-5");

    [Fact]
    public void A_late_storm_on_dry_land_delivers_its_volume_where_a_map_says()
    {
        using var work = new Workspace(Water);
        File.WriteAllText(work.PathOf("storm.csv"), Storm);
        File.WriteAllText(work.PathOf("share.csv"), "x,share\n0,0\n1000,2\n");
        work.Run(
            "a", "mesh={x: [0,1000], cells: 10}", "initial.surface=0", "fields={b: x/100, manning: 0.03}", "time.end=1000",
            "define={rain: {file: storm.csv, over: time}, share: {file: share.csv}}", "sources.h=rain*share");

        Assert.Equal(1, work.Number("a", "totals.h.final"), 1e-3);
    }

    [Fact]
    public void A_sink_stops_at_dry_ground()
    {
        using var work = new Workspace(Water);
        string[] pond = ["mesh={x: [-10,10], cells: 20}", "fields={b: abs(x)/10, manning: 0.03}", "initial.surface=0.5", "sources.h=-1e-3"];
        work.Run("half", [.. pond, "time.end=250"]);
        work.Run("all", [.. pond, "time.end=600"]);

        // The level sinks by 1e-3 a second, and a level of 0.25 holds 0.625.
        Assert.Equal(0.625, work.Number("half", "totals.h.final"), 0.02);
        Assert.InRange(work.Column("half/final.csv", "h").Min(), 0, 1e-12);
        Assert.InRange(work.Number("all", "totals.h.final"), 0, 1e-12);
    }

    [Fact]
    public void A_resumed_run_has_the_same_bits_and_needs_the_same_sources()
    {
        using var work = new Workspace(Water);
        File.WriteAllText(work.PathOf("storm.csv"), Storm);
        string[] settings = ["mesh.x=[0,1000]", "time.end=600", "sources.h={file: storm.csv, over: time}"];
        work.Run("whole", settings);
        work.RunUntilStep("parts", 20, resume: false, settings);

        Mentions(work.Try("parts", [.. settings, "sources.h=0.1", "--resume"]).Error, "another case", "sources.h");
        work.Run("parts", [.. settings, "--resume"]);
        work.AssertSameResults("whole", "parts");
    }

    [Theory]
    [InlineData("sources.u=1", "sources.u", "no state variable", "h, q")]
    [InlineData("sources.h=[1, 2]", "sources.h", "vector")]
    [InlineData("sources.h=sqrt(x - 0.5)", "sources.h", "not finite")]
    [InlineData("sources.h=rian", "sources.h", "Unknown name")]
    [InlineData("sources=3", "sources", "object")]
    public void Faulty_sources_are_refused(string setting, params string[] words) => Mentions(Refusal(Water, setting), words);
}
