namespace SpecializedDG.Language.Syntax;

/// <summary>Steps through the tokens of one statement or formula.</summary>
internal sealed class TokenCursor(List<Token> tokens)
{
    private readonly Token end = new(TokenKind.End, "", tokens.Count > 0 ? tokens[^1].Span.After : SourceSpan.Start);
    private int position;

    public Token Current => Peek(0);

    public Token Previous => position > 0 ? tokens[position - 1] : end;

    public bool AtEnd => position >= tokens.Count;

    public bool LeavesBracketOpen => tokens.Sum(token => token.Nesting) > 0;

    public Token Peek(int ahead) => position + ahead < tokens.Count ? tokens[position + ahead] : end;

    public Token Take() => tokens[position++];

    public void SkipRest() => position = tokens.Count;

    public bool Accept(string text)
    {
        var found = Current.Is(text);
        position += found ? 1 : 0;
        return found;
    }

    public void Expect(string text)
    {
        if (!Accept(text))
        {
            throw Unexpected($"'{text}'");
        }
    }

    public void ExpectEnd()
    {
        if (!AtEnd)
        {
            throw Unexpected("nothing more");
        }
    }

    public NameNode Name(string what = "a name") =>
        !Current.IsName ? throw Unexpected(what)
        : Current.Text.Length <= Limits.NameLength ? new(Current.Text, Take().Span)
        : throw Rule.TooLarge.Fault(Current.Span, $"A name may have at most {Limits.NameLength} characters.");

    public List<T> Separated<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Accept(","))
        {
            items.Add(item());
        }

        return items;
    }

    public LanguageException Unexpected(string expected)
    {
        var found = Current.Text.Length > 20 ? Current.Text[..20] + "..." : Current.Text;
        if (Current.Kind != TokenKind.Invalid)
        {
            return Rule.BadSyntax.Fault(
                Current.Span, $"Expected {expected}, but {(AtEnd ? "nothing follows" : $"found '{found}'")}.{Hint()}");
        }

        var visible = char.IsPunctuation(found, 0) || char.IsSymbol(found, 0) || char.IsNumber(found, 0) || char.IsLetter(found, 0);
        return Rule.BadCharacter.Fault(
            Current.Span, $"The character {(visible ? $"'{found}'" : $"U+{(int)found[0]:X4}")} has no meaning here.{Hint()}");
    }

    private string Hint() => Current.Text switch
    {
        "," when Previous.Kind == TokenKind.Number && Peek(1).Kind == TokenKind.Number => " Write decimals with a point, as in 1.5.",
        _ when Current.Kind == TokenKind.Number && Previous.Is(",") => " Write decimals with a point, as in 1.5.",
        "=" when position > 0 => " To compare two values, write '=='.",
        ")" or "]" when Previous.Kind != TokenKind.Sign || Previous.Text is ")" or "]" => " Check that the brackets pair up.",
        "/" when Previous.Is("/") => " A comment begins with '#'.",
        "|" => " Write abs(a), norm(v) or 'or'.",
        "&" => " Write 'and'.",
        "%" => " Write mod(a, b).",
        "?" => " Write if(test, a, b).",
        "√" => " Write sqrt(a).",
        "{" or "}" => " Group with round brackets.",
        ";" or ":" => " Leave it out: a statement ends with its line.",
        _ when (Previous.Kind == TokenKind.Number || Previous.Is(")") || Previous.IsName)
            && (Current.IsName || Current.Kind == TokenKind.Number || Current.Is("(")) => " Is a '*' or a ',' missing?",
        _ => "",
    };
}
