namespace SpecializedDG.Language.Syntax;

/// <summary>Parses one formula by precedence climbing.</summary>
internal sealed class FormulaParser(TokenCursor cursor)
{
    private int depth;

    public static Node Parse(TokenCursor cursor) => new FormulaParser(cursor).Chains(Precedence.Or);

    private static Precedence? LevelOf(Token token) => token.Text switch
    {
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => Precedence.Comparison,
        "+" or "-" => Precedence.Sum,
        "*" or "/" => Precedence.Product,
        _ => null,
    };

    private Node Nested(Precedence least)
    {
        if (++depth > Limits.Nesting)
        {
            throw Rule.TooLarge.Fault(
                cursor.Previous.Span, $"The formula is nested more than {Limits.Nesting} deep. Give its parts names of their own.");
        }

        var node = Chains(least);
        depth--;
        return node;
    }

    private Node Chains(Precedence least)
    {
        var start = cursor.Current.Span;
        var node = Prefixed(least);
        while (LevelOf(cursor.Current) is { } level && level >= least)
        {
            List<Node> operands = [node];
            List<Token> operators = [];
            while (LevelOf(cursor.Current) == level)
            {
                operators.Add(cursor.Take());
                operands.Add(Chains(level + 1));
            }

            node = new ChainNode(level, operands, operators, From(start));
        }

        return node;
    }

    private Node Prefixed(Precedence least)
    {
        var first = cursor.Current;
        if (first.Text is "-" or "+" || (first.Is("not") && least <= Precedence.Not))
        {
            cursor.Take();
            return new PrefixNode(first.Text, Nested(first.Is("not") ? Precedence.Not : Precedence.Sign), From(first.Span));
        }

        var node = Atom();
        for (var rank = 0; rank < 2 && cursor.Accept("."); rank++)
        {
            var axis = cursor.Current.Text is "x" or "y" or "z" ? cursor.Take().Text[0] - 'x'
                : throw cursor.Unexpected("the component x, y or z");
            node = new ComponentNode(node, axis, From(first.Span));
        }

        if (!cursor.Current.Is("^"))
        {
            return node;
        }

        var caret = cursor.Take();
        return new ChainNode(Precedence.Power, [node, Nested(Precedence.Sign)], [caret], From(first.Span));
    }

    private Node Atom()
    {
        var first = cursor.Current;
        if (first.Kind == TokenKind.Number)
        {
            return double.TryParse(cursor.Take().Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && !double.IsInfinity(value)
                ? new NumberNode(value, first.Span)
                : throw Rule.NotFinite.Fault(first.Span, "The number is too large for double precision.");
        }

        if (first.IsName)
        {
            var name = cursor.Name();
            return cursor.Current.Is("(") ? new CallNode(name.Name, Bracketed(")", several: true), From(first.Span)) : name;
        }

        return first.Is("(") ? Bracketed(")", several: false)[0]
            : first.Is("[") ? new ListNode(Bracketed("]", several: true), From(first.Span))
            : throw cursor.Unexpected("a value");
    }

    private List<Node> Bracketed(string closing, bool several)
    {
        var opening = cursor.Take();
        List<Node> items = !several ? [Nested(Precedence.Or)]
            : cursor.Current.Is(closing) ? [] : cursor.Separated(() => Nested(Precedence.Or));
        if (cursor.Accept(closing))
        {
            return items;
        }

        throw cursor.LeavesBracketOpen && (cursor.AtEnd || cursor.Current.Is("=") || cursor.Current.Span.Line > cursor.Previous.Span.Line)
            ? Rule.UnclosedBracket.Fault(opening.Span, $"This '{opening.Text}' is never closed. Add the missing '{closing}'.")
            : cursor.Unexpected($"'{closing}'");
    }

    private SourceSpan From(SourceSpan start) => start.Through(cursor.Previous.Span);
}
