namespace SpecializedDG.Cli;

/// <summary>Picks the one thing to say about a command line that does not parse.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = command is RootCommand ? "sdg" : $"sdg {command.Name}";
        return $"{name}: {Cause(parsed, command)} See '{name} --help'.";
    }

    private static string Cause(ParseResult parsed, Command command)
    {
        if (parsed.UnmatchedTokens.Count == 0)
        {
            return parsed.Errors[0].Message;
        }

        // An unknown option may have been taken for an argument, which leaves the real argument unmatched.
        var words = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value);
        var word = words.Concat(parsed.UnmatchedTokens).FirstOrDefault(token => token.StartsWith('-')) ?? parsed.UnmatchedTokens[0];
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(subcommand => subcommand.Name));
        var kind = word.StartsWith('-') ? "unknown option" : command is RootCommand ? "unknown command" : "unexpected argument";
        return $"{kind} '{word}'.{Spelling.Suggest(word, known)}";
    }
}
