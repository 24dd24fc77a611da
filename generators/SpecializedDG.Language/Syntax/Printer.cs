namespace SpecializedDG.Language.Syntax;

/// <summary>Writes a formula in plain signs, with just the brackets it needs.</summary>
internal static class Printer
{
    public static string Print(Node node) => node switch
    {
        NumberNode number => number.Value.ToString("R", CultureInfo.InvariantCulture),
        NameNode name => name.Name,
        CallNode call => $"{call.Name}({string.Join(", ", call.Arguments.Select(Print))})",
        ListNode list => $"[{string.Join(", ", list.Items.Select(Print))}]",
        ComponentNode component => $"{Within(component.Target, Precedence.Atom)}.{"xyz"[component.Axis]}",
        PrefixNode { Operator: "not" } prefix => "not " + Within(prefix.Operand, Precedence.Not),
        PrefixNode prefix => prefix.Operator + Within(prefix.Operand, Precedence.Sign),
        ChainNode { Level: Precedence.Power } power =>
            $"{Within(power.Operands[0], Precedence.Atom)}^{Within(power.Operands[1], Precedence.Sign)}",
        ChainNode chain => string.Concat(
            chain.Operands.Select((operand, i) => (i > 0 ? $" {chain.Operators[i - 1].Text} " : "") + Within(operand, chain.Level + 1))),
        _ => "?",
    };

    private static string Within(Node node, Precedence least)
    {
        var level = node switch
        {
            ChainNode chain => chain.Level,
            PrefixNode prefix => prefix.Operator == "not" ? Precedence.Not : Precedence.Sign,
            _ => Precedence.Atom,
        };
        return level < least ? $"({Print(node)})" : Print(node);
    }
}
