namespace SpecializedDG.Language.Syntax;

/// <summary>Cuts text into tokens. Signs pasted from typeset text become their plain equals.</summary>
internal static class Lexer
{
    public static List<Token> Read(string text)
    {
        if (text.Length > Limits.Characters)
        {
            throw Rule.TooLarge.Fault(SourceSpan.Start, $"The text has {text.Length} characters; the limit is {Limits.Characters}.");
        }

        var tokens = new List<Token>();
        var lines = text.Replace("\r\n", "\n").Split('\n', '\r');
        for (var i = 0; i < lines.Length; i++)
        {
            ReadLine(lines[i], i + 1, tokens);
        }

        return tokens;
    }

    private static void ReadLine(string line, int number, List<Token> tokens)
    {
        for (var at = 0; at < line.Length && line[at] != '#';)
        {
            var first = line[at];
            if (char.IsWhiteSpace(first) || first is '\uFEFF' or '\u200B')
            {
                at++;
            }
            else if (first is '²' or '³')
            {
                var span = new SourceSpan(number, ++at, 1);
                tokens.AddRange([new(TokenKind.Sign, "^", span), new(TokenKind.Number, first == '²' ? "2" : "3", span)]);
            }
            else
            {
                var (kind, text, length) = Next(line, at);
                tokens.Add(new(kind, text, new(number, at + 1, length)));
                at += length;
            }
        }
    }

    private static (TokenKind Kind, string Text, int Length) Next(string line, int start)
    {
        char At(int i) => i < line.Length ? line[i] : '\0';
        int Skip(int i, Func<char, bool> test)
        {
            while (test(At(i)))
            {
                i++;
            }

            return i;
        }

        if (char.IsLetter(At(start)) || At(start) == '_')
        {
            var word = line[start..Skip(start, ContinuesName)];
            return (word is "and" or "or" or "not" ? TokenKind.Sign : TokenKind.Name, word, word.Length);
        }

        if (IsDigit(At(start)) || (At(start) == '.' && IsDigit(At(start + 1))))
        {
            var end = Skip(start, IsDigit);
            end = At(end) == '.' ? Skip(end + 1, IsDigit) : end;
            var exponent = At(end + 1) is '+' or '-' or '−' or '–' ? end + 2 : end + 1;
            end = At(end) is 'e' or 'E' && IsDigit(At(exponent)) ? Skip(exponent, IsDigit) : end;
            return (TokenKind.Number, line[start..end].Replace('−', '-').Replace('–', '-'), end - start);
        }

        var width = char.IsSurrogatePair(At(start), At(start + 1)) ? 2 : 1;
        return Pair(At(start), At(start + 1)) is { } pair ? (TokenKind.Sign, pair, 2)
            : Lone(At(start)) is { } sign ? (TokenKind.Sign, sign, 1)
            : (TokenKind.Invalid, line.Substring(start, width), width);
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    // Every name is also a C# identifier, so none can carry code into the generated kernels.
    private static bool ContinuesName(char c) =>
        char.IsLetterOrDigit(c) || c == '_' || CharUnicodeInfo.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    private static string? Pair(char first, char second) => (first, second) switch
    {
        ('*', '*') => "^",
        ('<' or '>' or '=' or '!', '=') => first + "=",
        ('&', '&') => "and",
        ('|', '|') => "or",
        _ => null,
    };

    private static string? Lone(char c) => c switch
    {
        '+' or '-' or '*' or '/' or '^' or '(' or ')' or '[' or ']' or ',' or '.' or '=' or '<' or '>' => c.ToString(),
        '−' or '–' or '‐' or '‑' => "-",
        '×' or '·' or '⋅' or '∗' => "*",
        '÷' or '∕' or '⁄' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '!' => "not",
        _ => null,
    };
}
