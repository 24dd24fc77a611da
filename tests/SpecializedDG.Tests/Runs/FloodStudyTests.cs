using System.Text.RegularExpressions;
using SpecializedDG.Tests.Input;

namespace SpecializedDG.Tests.Runs;

/// <summary>What the flood tutorial shows, and the slips of someone who follows it.</summary>
public sealed class FloodStudyTests : CaseFolder
{
    [Fact]
    public void The_tutorial_quotes_the_shipped_case()
    {
        var page = File.ReadAllText(Checkout.PathOf("docs/flood-tutorial.md"));
        var blocks = Regex.Matches(page, "```json\n(.*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(blocks);
        Mentions(
            File.ReadAllText(Checkout.PathOf("cases/flood/town.json")), [.. blocks.SelectMany(block => block.Groups[1].Value.Split('\n'))]);
    }

    [Fact]
    public void A_run_ends_with_the_budget_of_its_water()
    {
        var result = Sdg.Run(
            "run", Save("case.json", Water), "--out", Path.Combine(Folder, "out"),
            "--set", "boundaries.left={discharge: 0.25}", "--set", "inflows.brook={at: [0.6], discharge: 0.5}");

        Mentions(result.Out, "Water: 1 at first + 0.25 entered + 0.5 added = 1.75 at the end (off by ");
    }

    [Fact]
    public void A_time_series_that_is_read_as_a_profile_is_pointed_out()
    {
        const string Rain = "sources.h={\"file\": \"rain.csv\"}", Advice = "\"over\": \"time\"";
        Save("rain.csv", "t,rain\n0,4\n1,2\n");

        Mentions(Assert.Single(Read(Water, Rain).Warnings), "rain.csv", Advice);
        Mentions(Refusal(Water, Rain, "mesh.x=[500, 600]"), "falls short", Advice);
        Assert.Empty(Read(Water, Rain, "sources.h.over=space").Warnings);
    }
}
