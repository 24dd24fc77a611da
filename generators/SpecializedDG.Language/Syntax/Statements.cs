namespace SpecializedDG.Language.Syntax;

/// <summary>Joins the lines of a model into statements.</summary>
internal static class Statements
{
    public static List<List<Token>> Split(List<Token> tokens)
    {
        var statements = new List<List<Token>>();
        var (depth, hasEquals) = (0, false);
        foreach (var line in tokens.GroupBy(token => token.Span.Line).Select(group => group.ToList()))
        {
            if (statements.Count == 0 || !Continues(statements[^1], line, depth, hasEquals))
            {
                statements.Add([]);
                (depth, hasEquals) = (0, false);
            }

            statements[^1].AddRange(line);
            depth += line.Sum(token => token.Nesting);
            hasEquals |= line.Any(token => token.Is("="));
        }

        return statements;
    }

    /// <summary>Where <c>dt(</c> stands, or -1.</summary>
    public static int TimeDerivative(List<Token> tokens) =>
        Enumerable.Range(0, tokens.Count - 1).Where(i => tokens[i].Is("dt") && tokens[i + 1].Is("(")).DefaultIfEmpty(-1).First();

    /// <summary>Whether the word <c>between</c> follows a formula, where it cannot be a name.</summary>
    public static bool HasInterval(List<Token> tokens) => tokens
        .Where((token, i) => i > 3 && token.Is("between") && (tokens[i - 1].Kind != TokenKind.Sign || tokens[i - 1].Nesting < 0)).Any();

    /// <summary>Whether the statement gives a value of the model this name.</summary>
    public static bool Declares(List<Token> tokens, string name) => tokens[0].Text switch
    {
        "state" or "field" => tokens.Any(token => token.Is(name)),
        "let" or "parameter" => tokens.Where((token, i) => token.Is("=") && tokens[i - 1].Is(name)).Any(),
        _ => false,
    };

    private static bool Continues(List<Token> statement, List<Token> line, int depth, bool hasEquals)
    {
        if (statement[0].Is("solve") && line[0].Is("between") && !HasInterval(statement) && !line.Any(token => token.Is("=")))
        {
            return true;
        }

        // A line that can only begin a statement does so, which keeps a forgotten bracket from swallowing the file.
        var twoWords = line.Count > 1 && line[0].IsName && line[1].IsName && line[0].Text is not ("vector" or "scalar");
        var inList = depth <= 0 && statement[^1].Is(",");
        if (twoWords || (hasEquals && !inList && line.Any(token => token.Is("="))))
        {
            return false;
        }

        var endsOpen = statement[^1] is { Kind: TokenKind.Sign, Text: not (")" or "]") };
        var beginsOpen = line[0].Text is "+" or "-" or "*" or "/" or "=" && TimeDerivative(line) < 0;
        return depth > 0 || endsOpen || beginsOpen;
    }
}
