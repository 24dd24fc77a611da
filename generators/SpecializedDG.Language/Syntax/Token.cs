namespace SpecializedDG.Language.Syntax;

/// <summary>A stretch of one line.</summary>
internal readonly record struct SourceSpan(int Line, int Column, int Length)
{
    public static SourceSpan Start => new(1, 1, 1);

    public SourceSpan After => new(Line, Column + Length, 1);

    public SourceSpan Through(SourceSpan last) => last.Line == Line ? this with { Length = last.Column + last.Length - Column } : this;
}

internal enum TokenKind
{
    Name,
    Number,

    /// <summary>An operator or punctuation, in its plain spelling.</summary>
    Sign,
    Invalid,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, SourceSpan Span)
{
    public bool IsName => Kind == TokenKind.Name;

    /// <summary>1 for an opening bracket, −1 for a closing one.</summary>
    public int Nesting => Text is "(" or "[" ? 1 : Text is ")" or "]" ? -1 : 0;

    public bool Is(string text) => Text == text;
}
