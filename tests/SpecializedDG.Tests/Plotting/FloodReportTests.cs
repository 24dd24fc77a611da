using System.Text.Json.Nodes;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Plotting;

public class FloodReportTests
{
    [Fact]
    public void The_report_opens_on_the_depth_over_a_hill_that_is_lit_from_the_north_west()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("a", "fields.b=exp(-((x - 107)^2 + (y - 53)^2) / 4)", "time.end=0", "output={formats: html, maps: true}");

        var report = new Report(work.PathOf("a"));
        var relief = report.Record(0)["relief"]!;
        var (light, across) = (report.Values(relief["cells"]), (int)relief["columns"]!);
        double At(double x, double y) => light[(int)((x - 100) / 11 * across) + (across * (int)((y - 50) / 11 * across))];

        Assert.Equal("h", (string?)report.Page["opening"]);
        Assert.InRange(At(106, 54), 0.9, 1);
        Assert.InRange(At(108, 52), 0, 0.1);
        Assert.Equal(0.5, At(100.5, 50.5), 0.01);
    }

    [Fact]
    public void The_budget_shows_what_does_not_add_up()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("a", "time.end=0", "output=null");
        var summary = JsonNode.Parse(work.Text("a/summary.json"))!;
        summary["totals"]!["h"] = new JsonObject { ["initial"] = 9, ["final"] = 20, ["entered"] = -3, ["added"] = 12.5 };
        File.WriteAllText(work.PathOf("a/summary.json"), summary.ToJsonString());

        Assert.Equal(0, Sdg.Run("plot", work.PathOf("a"), "--format", "html").Status);

        Assert.Contains("<th>h</th><td>9</td><td>-3</td><td>12.5</td><td>20</td><td>1.5</td>", work.Text("a/report.html"),
            StringComparison.Ordinal);
    }
}
