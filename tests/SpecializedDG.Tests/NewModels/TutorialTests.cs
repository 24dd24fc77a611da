using System.Text.RegularExpressions;
using SpecializedDG.Tests.Input;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Follows the tutorial, with the text on its page.</summary>
public sealed class TutorialTests : CaseFolder
{
    private static readonly string Page = File.ReadAllText(Checkout.PathOf("docs/tutorial.md"));

    private static string Law => Blocks("").Aggregate((text, block) => $"{text}\n{block}");

    [Fact]
    public void The_page_shows_the_finished_files()
    {
        Assert.EndsWith(Law, Finished("gas.law"), StringComparison.Ordinal);
        Assert.Equal([Finished("wind.json"), Finished("rising.json")], Blocks("json"));
    }

    [Fact]
    public void Its_commands_succeed_and_print_what_it_shows()
    {
        string[] files = ["gas.law", "wind.json", "rising.json"];
        var paths = files.ToDictionary(name => name, name => Save(name, Finished(name)));
        string[] sessions = [.. Blocks("console").SelectMany(block => block.Split("$ sdg ", StringSplitOptions.RemoveEmptyEntries))];
        Assert.Equal(4, sessions.Length);
        Assert.All(sessions.Select(session => session.Split('\n', 2)), session =>
        {
            var result = Sdg.Run([.. session[0].Split(' ').Select(word => paths.GetValueOrDefault(word, word))]);
            Assert.True(result.Status == 0, result.Out + result.Error);
            Assert.EndsWith(session[1], result.Out.ReplaceLineEndings("\n"), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Its_mistakes_have_the_effects_it_describes()
    {
        var wrongSign = Sdg.Run("check", Save("gas.law", Finished("gas.law").Replace("+ phi", "- phi", StringComparison.Ordinal)));
        Assert.Equal(2, wrongSign.Status);
        Assert.Contains(Words(Blocks("text").Single()), Words(wrongSign.Error), StringComparison.Ordinal);
        Mentions(
            Sdg.Run("check", Save("gas.law", Law.Replace("dot(u, u) / 2 + ", "", StringComparison.Ordinal))).Out, "bernoulli: at rest");
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Ordinary_DG_does_not_hold_its_wind() =>
        Assert.Equal(1, Sdg.Run("verify", Checkout.PathOf("docs/tutorial/wind.json"), "--set", "scheme.equilibrium=none").Status);

    private static string Finished(string name) => File.ReadAllText(Checkout.PathOf("docs/tutorial/" + name));

    private static string Words(string text) => string.Join(' ', text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private static IEnumerable<string> Blocks(string language) =>
        Regex.Matches(Page, @"```(\w*)\n(.*?)```", RegexOptions.Singleline)
            .Where(match => match.Groups[1].Value == language).Select(match => match.Groups[2].Value);
}
