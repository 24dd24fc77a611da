namespace SpecializedDG.Language.Semantics;

/// <summary>Checks a formula and expands it to scalar expressions.</summary>
internal static class Binder
{
    public static Value Bind(this Scope scope, Node node)
    {
        var value = node switch
        {
            NumberNode number => Value.Of(scope.Graph.Constant(number.Value)) with { IsPlainZero = number.Value == 0 },
            NameNode name => Name(scope, name),
            CallNode call => scope.FindForm(call.Name) is { } form ? form(call, scope) : BuiltIns.Call(call, scope),
            ListNode list => List(scope, list),
            ComponentNode component => Component(scope, scope.Bind(component.Target), component.Axis, component.Span),
            PrefixNode { Operator: "not" } prefix => Value.Of(!scope.Test(prefix.Operand)),
            PrefixNode { Operator: "-" } prefix => scope.Bind(prefix.Operand).Map(item => -item),
            PrefixNode prefix => scope.Bind(prefix.Operand),
            ChainNode chain => Operators.Apply(chain, scope),
            _ => throw new FollowOnException(),
        };
        scope.CheckSize(node.Span);
        return value;
    }

    public static Value BindLet(this Scope scope, NameNode name, Node formula) =>
        scope.Bind(formula).Named(name.Name) with { Definition = (scope, formula) };

    public static Expr Test(this Scope scope, Node node)
    {
        var value = scope.Bind(node);
        var item = value.Items[0];
        return value.IsTruth ? item
            : value.Rank == 0 && item.Op == Op.Select && item.Operands[1].Is(1) && item.Operands[2].IsZero ? item.Operands[0]
            : value.Rank == 0 && (scope.IsCase || item.IsConstant) ? !Functions.Equal(item, scope.Graph.Zero)
            : throw Rule.WrongKind.Fault(node.Span, $"Expected a test such as 'a > 0', but this is {value.Kind}.");
    }

    /// <summary>The arguments of a call, which must be as many as <paramref name="count"/>.</summary>
    public static IReadOnlyList<Node> Expect(this CallNode call, int count) => call.Arguments.Count == count
        ? call.Arguments
        : throw Rule.WrongArguments.Fault(
            call.Span, $"'{call.Name}' takes {count} argument{(count == 1 ? "" : "s")}, but has {call.Arguments.Count}.");

    /// <summary>The vector and the axis that a name such as <c>q_x</c> may stand for.</summary>
    public static (string Vector, int Axis)? SplitComponent(string name) =>
        name.Length > 2 && name[^2] == '_' && name[^1] is >= 'x' and <= 'z' ? (name[..^2], name[^1] - 'x') : null;

    private static Value Name(Scope scope, NameNode name)
    {
        if ((scope.Find(name) ?? BuiltIns.Constant(name.Name, scope)) is { } value)
        {
            return value;
        }

        if (SplitComponent(name.Name) is var (stem, axis) && scope.Find(name with { Name = stem }) is { Rank: 1 } vector)
        {
            return Component(scope, vector, axis, name.Span);
        }

        var advice = BuiltIns.IsFunction(name.Name) ? $" It is a function: write {name.Name}(...)."
            : Spelling.Suggest(name.Name, scope.Names);
        throw Rule.UnknownName.Fault(name.Span, $"Unknown name '{name.Name}'.{advice}");
    }

    private static Value Component(Scope scope, Value value, int axis, SourceSpan span)
    {
        if (value.Rank == 0)
        {
            throw Rule.WrongKind.Fault(span, "A scalar has no components.");
        }

        var width = value.Items.Count / scope.Dimension;
        return new(value.Rank - 1, [.. Enumerable.Range(axis * width, width)
            .Select(i => axis < scope.Dimension ? value.Items[i] : scope.Graph.Zero)]);
    }

    private static Value List(Scope scope, ListNode list)
    {
        Value[] items = [.. list.Items.Select(item => scope.Bind(item).Numeric)];
        if (items.Length is 0 or > 3 || items.Any(item => item.Rank != items[0].Rank || item.Rank == 2))
        {
            throw Rule.WrongKind.Fault(
                list.Span, "Square brackets hold one to three scalars (a vector) or as many vectors (the rows of a tensor).");
        }

        if (scope.IsCase && items.Length != scope.Dimension)
        {
            throw Rule.WrongKind.Fault(list.Span, $"A vector has {scope.Dimension} component{(scope.Dimension == 1 ? "" : "s")} "
                + $"here, but this has {items.Length}. Group with round brackets.");
        }

        var zero = items[0].Map(_ => scope.Graph.Zero);
        return new(items[0].Rank + 1, [.. Enumerable.Range(0, scope.Dimension)
            .SelectMany(axis => (axis < items.Length ? items[axis] : zero).Items)]);
    }
}
