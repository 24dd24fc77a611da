namespace SpecializedDG.Tests.Runs;

public class ResultFileTests
{
    [Theory]
    [InlineData(1, "x,rho,m_x,E,phi,u_x,")]
    [InlineData(2, "x,y,rho,m_x,m_y,E,phi,u_x,u_y,")]
    [InlineData(3, "x,y,z,rho,m_x,m_y,m_z,E,phi,u_x,u_y,u_z,")]
    public void Rows_hold_cell_means_with_x_fastest(int dimension, string header)
    {
        using var work = new Workspace(SmallCases.Polynomial(dimension));
        work.Run("a");

        Assert.StartsWith(header, work.Text("a/initial.csv"), StringComparison.Ordinal);
        var (x, rho) = (work.Column("a/initial.csv", "x"), work.Column("a/initial.csv", "rho"));
        Assert.Equal(new[] { 3, 6, 24 }[dimension - 1], rho.Length);
        for (var row = 0; row < rho.Length; row++)
        {
            var (y, z) = (dimension > 1 ? 0.25 + (row / 3 % 2 * 0.5) : 0, dimension > 2 ? 0.25 + (row / 6 * 0.5) : 0);
            Assert.Equal(1.5 + (row % 3), x[row]);
            Assert.Equal(3 + (x[row] * x[row]) + (1.0 / 12) + (2 * y) + (4 * z), rho[row], 1e-13);
        }

        Assert.All(work.Column("a/initial.csv", "p"), p => Assert.Equal(2, p, 1e-13));
        Assert.Equal(new[] { 30.0, 33, 90 }[dimension - 1], work.Number("a", "totals.rho.initial"), 1e-12);
    }

    [Fact]
    public void An_exact_solution_needs_values_only_where_errors_are_taken()
    {
        const string Fan = "max(-1, min(1, x / t))";
        using var work = new Workspace($$"""
            { "model": "burgers", "mesh": { "x": [-1, 1], "cells": 21 }, "initial": { "u": "sign(x)" }, "exact": { "u": "{{Fan}}" },
              "boundaries": { "all": "outflow" }, "time": { "end": 0.5 } }
            """);

        work.Run("a");
        var refused = work.Try("b", "exact.u=sin(x)/x", "scheme.degree=1");

        Assert.Equal(work.Column("a/initial.csv", "x").Select(x => Math.Round(21 * x)).Select(x => (double)Math.Sign(x)),
            work.Column("a/initial.csv", "exact_u").Select(u => Math.Round(u, 12)));
        Assert.Contains("exact.u: this is not finite (NaN) at x = 0, t = 0.5", refused.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(work.PathOf("b")));
    }

    [Theory]
    [InlineData(1, "{file: a/final.csv}")]
    [InlineData(2, "[{file: a/final.csv}, {file: a/final.csv}]")]
    public void A_run_can_start_from_the_table_of_another(int dimension, string velocity)
    {
        using var work = new Workspace(SmallCases.Polynomial(dimension));
        work.Run("a", $"initial={{rho: 3, u: [{"0.5,-2"[..(3 * dimension)]}], p: 2}}", "boundaries.all=periodic");

        work.Run("b", $"initial={{rho: {{file: a/final.csv}}, u: {velocity}, p: 2}}", "time.end=0", "mesh.cells=5");

        Assert.All(work.Column("b/initial.csv", dimension == 1 ? "m_x" : "m_y"), m => Assert.Equal(dimension == 1 ? 1.5 : -6, m, 1e-12));
    }

    [Fact]
    public void No_two_columns_share_a_name()
    {
        const string TwoCells = """{ "x": [0, 1], "cells": 2 }""";
        using var work = new Workspace($$"""
            { "model": "names.law", "mesh": {{TwoCells}}, "initial": { "p": 3, "u_x": 0.5 }, "boundaries": { "all": "periodic" },
              "time": { "end": 0.1 }, "output": { "formats": ["csv", "hdf5"], "changes": "p" } }
            """);
        File.WriteAllText(work.PathOf("names.law"), """
            model names
            dimensions 1
            state p, vector q
            let u_x = dot(q, ex) / 4
            let u = q / 4
            let change_p = 2 * p
            dt(p) + div(q) = 0
            dt(q) + div(p * I) = 0
            waves -1, 1
            """);

        var warning = Assert.Single(work.Run("a", "--quiet").Error.Trim().Split('\n'));

        Assert.Contains("leave out 'change_p'", warning, StringComparison.Ordinal);
        Assert.Equal("x,p,q_x,u_x,change_p", work.Text("a/final.csv").Split('\n')[0]);
        Assert.All(work.Column("a/final.csv", "q_x"), q => Assert.Equal(2, q, 1e-14));
        Assert.All(work.Column("a/final.csv", "change_p"), change => Assert.Equal(0, change, 1e-14));
    }

    [Fact]
    public void Norms_are_integrals_and_maxima_over_gauss_points()
    {
        // The gas stays as it is, so the errors are x^4 in the density and t in the pressure.
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a", """initial={"rho": 1, "u": 1, "p": 1}""", "exact.rho=1 + x^4", "exact.p=1 + t");

        var outermostOfFivePoints = Math.Sqrt(5 + (2 * Math.Sqrt(10.0 / 7))) / 3;
        Assert.Equal(32.0 / 5, work.Number("a", "errors.rho.l1"), 1e-12);
        Assert.Equal(Math.Pow(1.9 + (0.1 * outermostOfFivePoints), 4), work.Number("a", "errors.rho.linf"), 1e-12);
        Assert.Equal(0.2, work.Number("a", "errors.p.l1"), 1e-12);
        Assert.Equal(0, work.Number("a", "errors.u_x.linf"), 1e-13);
        Assert.Equal(0, work.Number("a", "drift.K.linf"), 1e-13);
        Assert.Equal(1.1, work.Column("a/final.csv", "exact_p")[3], 1e-13);
    }

    [Fact]
    public void Drift_and_changes_measure_how_far_a_wave_has_moved()
    {
        // After half a period the density has changed by -0.4 sin(pi x).
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a", "time.end=1", "mesh.cells=[40]", """output={"variables": ["p"], "changes": ["rho", "u"]}""");

        Assert.Equal(1.6 / Math.PI, work.Number("a", "drift.rho.l1"), 1e-4);
        Assert.StartsWith("x,rho,m_x,E,phi,p,change_rho,change_u_x,exact_rho,", work.Text("a/final.csv"), StringComparison.Ordinal);
        Assert.All(work.Column("a/final.csv", "x").Zip(work.Column("a/final.csv", "change_rho")),
            row => Assert.Equal(-0.4 * Math.Sin(Math.PI * row.First), row.Second, 1e-3));
    }

    [Fact]
    public void The_summary_tells_the_course_of_the_run_and_the_whole_case()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        var result = work.Run("a", "output.formats=[]");

        Assert.Equal(["summary.json"], work.Files("a"));
        Assert.Equal("finished", work.Summary("a").GetProperty("status").GetString());
        Assert.Equal((0.1, 10, 2), (work.Number("a", "time"), work.Number("a", "cells"), work.Number("a", "case.scheme.degree")));
        Assert.Equal(4 * work.Number("a", "steps"), work.Number("a", "stages"));
        Assert.Equal(work.Number("a", "timing.steppingSeconds") * 1e9 / 10 / work.Number("a", "stages"),
            work.Number("a", "timing.nsPerCellStage"), 1e-3);
        Assert.Contains("L1 error", result.Out, StringComparison.Ordinal);
        Assert.Contains(work.PathOf("a"), result.Out, StringComparison.Ordinal);
        Assert.Equal(new(0, "", ""), work.Run("a", "output.formats=[]", "--quiet"));
    }

    [Fact]
    public void Threads_change_no_digit()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("one", "mesh.cells=[3001]", "time.end=0.0002", "--threads", "1");
        work.Run("two", "mesh.cells=[3001]", "time.end=0.0002", "--threads", "2");

        work.AssertSameResults("one", "two");
        Assert.Equal(work.Summary("one").GetProperty("errors").GetRawText(), work.Summary("two").GetProperty("errors").GetRawText());
    }

    [Theory]
    [InlineData("0.3", """{"every": 0.1}""", new[] { 0, 0.1, 0.2, 0.3 })]
    [InlineData("1", """{"every": 0.1}""", new[] { 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1 })]
    [InlineData("0.25", """{"every": 0.1, "times": [0, 0.05, 0.2]}""", new[] { 0, 0.05, 0.1, 0.2, 0.25 })]
    [InlineData("1", """{"every": 0.3333333333}""", new[] { 0, 0.3333333333, 0.6666666666, 1 })]
    public void Frames_fall_on_their_times(string end, string output, double[] times)
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a", $"time.end={end}", $"output={output}");

        Assert.Equal(times, work.Column("a/frames.csv", "t"));
        Assert.Equal(times.Length, work.Files("a/frames").Length);
        Assert.Equal(work.Text("a/final.csv"), work.Text($"a/frames/frame-{times.Length - 1:D4}.csv"));
    }

    [Fact]
    public void Times_that_differ_by_round_off_cost_no_extra_step()
    {
        using var work = new Workspace(SmallCases.DensityWave);
        work.Run("a", "time.end=1", """output={"every": "1/30"}""");
        work.Run(
            "b", "time.end=1", """output={"every": "1/30", "checkpointEvery": 0.07, "gauges": {"every": 0.1, "points": {"p": [1]}}}""");

        Assert.Equal(work.Number("a", "steps"), work.Number("b", "steps"));
    }

    [Fact]
    public void Gauges_read_the_polynomial_and_their_names_stay_text()
    {
        using var work = new Workspace(SmallCases.Polynomial(2));
        work.Run("a", "time.end=1", """output.gauges={"every": 0.25, "points": {"inside": [2.2, 0.3], "corner": [4, 1]}}""");
        work.Run("b", """output.gauges={"points": {"=1+1, \"é\"": [2, 0.5]}}""");

        Assert.Equal([0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1], work.Column("a/gauges.csv", "t"));
        Assert.Equal(8.44, work.Column("a/gauges.csv", "rho")[0], 1e-13);
        Assert.Equal(21, work.Column("a/gauges.csv", "rho")[1], 1e-13);
        Assert.Contains("\n0,\"'=1+1, \"\"é\"\"\",", work.Text("b/gauges.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_breakdown_names_time_and_place_and_leaves_the_last_good_state()
    {
        using var work = Workspace.FromFixture("Format1");
        var result = work.Try("a", "fields.growth=1", """exact={"w": 1, "v": 0}""",
            "boundaries.all=periodic", "time.end=2", "output.formats=[]");

        // w = 1 / (1 - t), which steps of finite length follow a little late.
        Assert.Equal(3, result.Status);
        Assert.Matches(@"broke down: the time step has collapsed .* under a stiff source at t = 1\.\d*, x = ", result.Error);
        Assert.Equal("failed", work.Summary("a").GetProperty("status").GetString());
        Assert.All(work.Column("a/final.csv", "w"), w => Assert.InRange(w, 10, double.MaxValue));
    }

    [Fact]
    public void A_step_that_collapses_under_a_wave_ends_the_run_and_names_the_place()
    {
        using var work = new Workspace(SmallCases.DensityWave);

        // The given speed has a pole at t = 1, which ever shorter steps would never reach.
        var result = work.Try("a", "model=burgers", "exact={u: 1/(1 - t)^2}", "boundaries={left: exact, right: outflow}", "time.end=2.1");

        Assert.Equal(3, result.Status);
        Assert.Matches(@"has collapsed .* under a fast wave at t = 0\.99\d*, x = 0\.1\b", result.Error);
        Assert.All(work.Column("a/final.csv", "u"), u => Assert.InRange(u, 1e5, 1e9));
    }

    [Fact]
    public void An_unstable_cfl_draws_a_warning()
    {
        using var work = new Workspace(SmallCases.DensityWave);

        Assert.Contains("scheme.cfl: 0.5 exceeds the stable", work.Run("a", "scheme.cfl=0.5", "--quiet").Error, StringComparison.Ordinal);
        Assert.Empty(work.Run("a", "scheme.cfl=0.1", "--quiet").Error);
    }
}
