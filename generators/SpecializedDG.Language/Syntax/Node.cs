namespace SpecializedDG.Language.Syntax;

/// <summary>A formula as written. Runs of operators are flat, so the depth is bounded by <see cref="Limits.Nesting"/>.</summary>
internal abstract record Node(SourceSpan Span)
{
    public IEnumerable<Node> Children => this switch
    {
        CallNode call => call.Arguments,
        ListNode list => list.Items,
        ComponentNode component => [component.Target],
        PrefixNode prefix => [prefix.Operand],
        ChainNode chain => chain.Operands,
        _ => [],
    };

    /// <summary>The names of values in the formula, in order of appearance.</summary>
    public List<string> Names() => this is NameNode name ? [name.Name] : [.. Children.SelectMany(child => child.Names()).Distinct()];
}

internal sealed record NumberNode(double Value, SourceSpan Span) : Node(Span);

internal sealed record NameNode(string Name, SourceSpan Span) : Node(Span);

internal sealed record CallNode(string Name, IReadOnlyList<Node> Arguments, SourceSpan Span) : Node(Span)
{
    public SourceSpan NameSpan => Span with { Length = Name.Length };
}

internal sealed record ListNode(IReadOnlyList<Node> Items, SourceSpan Span) : Node(Span);

internal sealed record ComponentNode(Node Target, int Axis, SourceSpan Span) : Node(Span);

internal sealed record PrefixNode(string Operator, Node Operand, SourceSpan Span) : Node(Span);

/// <summary>Operands joined by operators of one precedence.</summary>
internal sealed record ChainNode(Precedence Level, IReadOnlyList<Node> Operands, IReadOnlyList<Token> Operators, SourceSpan Span)
    : Node(Span);

/// <summary>Stands for a formula whose syntax error has been reported.</summary>
internal sealed record FaultyNode(SourceSpan Span) : Node(Span);

internal enum Precedence
{
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}
