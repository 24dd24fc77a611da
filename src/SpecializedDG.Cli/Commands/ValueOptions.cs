using System.CommandLine.Parsing;

namespace SpecializedDG.Cli.Commands;

/// <summary>Options that take whole numbers within bounds, or words from a list, and say so when they get something else.</summary>
internal static class ValueOptions
{
    public static IReadOnlyDictionary<string, Space> Spaces { get; } =
        new Dictionary<string, Space> { ["collocated"] = Space.Collocated, ["modal"] = Space.Modal };

    public static Option<T> Plain<T>(string name, string description, string? helpName = null, Func<ArgumentResult, T>? parser = null) =>
        new(name) { Description = description, HelpName = helpName, CustomParser = parser };

    public static Option<int?> Number(string name, string description, int least, int greatest) =>
        Plain<int?>(name, description, "N", result => Number(result, name, result.Tokens[0].Value, least, greatest));

    public static Option<int[]> Numbers(string name, string description, int least, int greatest) =>
        Plain<int[]>(name, description, "N,...", result => [.. Items(result).Select(item => Number(result, name, item, least, greatest))]);

    public static Option<string> Word(string name, string description, IEnumerable<string> words) =>
        Plain(name, description, string.Join('|', words), result => Word(result, name, result.Tokens[0].Value, words));

    public static Option<string[]> Words(string name, string description, IEnumerable<string> words) =>
        Plain<string[]>(name, description, string.Join(',', words),
            result => [.. Items(result).Select(item => Word(result, name, item, words))]);

    private static IEnumerable<string> Items(ArgumentResult result) =>
        result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries));

    private static int Number(ArgumentResult result, string name, string text, int least, int greatest)
    {
        if (!int.TryParse(text, out var number) || number < least || number > greatest)
        {
            result.AddError($"{name} takes a whole number from {least} to {greatest}, not '{text}'.");
        }

        return number;
    }

    private static string Word(ArgumentResult result, string name, string text, IEnumerable<string> words)
    {
        var word = words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (word is null)
        {
            result.AddError($"{name} takes {string.Join(" or ", words)}, not '{text}'.");
        }

        return word ?? "";
    }
}
