namespace SpecializedDG.Language.Semantics;

/// <summary>The binary operators on scalars, vectors and tensors.</summary>
internal static class Operators
{
    public static Value Apply(ChainNode chain, Scope scope) => chain.Level switch
    {
        Precedence.Or => Value.Of(scope.Graph.Any(chain.Operands.Select(scope.Test))),
        Precedence.And => Value.Of(scope.Graph.All(chain.Operands.Select(scope.Test))),
        Precedence.Comparison => Compare(chain, scope),
        Precedence.Power => Power(chain.Operands[0], chain.Operands[1], scope),
        _ => Fold(chain, scope),
    };

    /// <summary>Contracts the last index of one value with the first of the other.</summary>
    public static Value Dot(Value a, Value b, Scope scope)
    {
        var d = scope.Dimension;
        var (rows, columns) = (a.Items.Count / d, b.Items.Count / d);
        Expr Entry(int i) =>
            scope.Graph.Sum(Enumerable.Range(0, d).Select(k => a.Items[(i / columns * d) + k] * b.Items[(k * columns) + (i % columns)]));
        return new(a.Rank + b.Rank - 2, [.. Enumerable.Range(0, rows * columns).Select(Entry)]);
    }

    /// <summary>Combines two values of one kind component by component; null if their kinds differ.</summary>
    public static Value? Zip(Value a, Value b, Scope scope, Func<Expr, Expr, Expr> combine)
    {
        (a, b) = (a.Widened(b.Rank, scope.Dimension), b.Widened(a.Rank, scope.Dimension));
        return a.Rank == b.Rank ? new(a.Rank, [.. a.Items.Zip(b.Items, combine)]) : null;
    }

    private static Value Fold(ChainNode chain, Scope scope)
    {
        var value = scope.Bind(chain.Operands[0]);
        for (var i = 0; i < chain.Operators.Count; i++)
        {
            var (sign, next) = (chain.Operators[i], scope.Bind(chain.Operands[i + 1]));
            value = chain.Level == Precedence.Sum ? Sum(value, next, sign, scope) : Product(value.Numeric, next.Numeric, sign, scope);
        }

        return value;
    }

    private static Value Sum(Value a, Value b, Token sign, Scope scope)
    {
        var advice = (a.Rank + b.Rank) switch
        {
            1 => " A scalar times ex is a vector, and dot(v, ex) is a scalar.",
            2 => " A scalar times I is a tensor.",
            _ => "",
        };
        return Zip(a, b, scope, (p, q) => sign.Is("+") ? p + q : p - q)
            ?? throw Rule.WrongKind.Fault(sign.Span, $"The left of '{sign.Text}' is {a.Kind} and the right is {b.Kind}.{advice}");
    }

    private static Value Product(Value a, Value b, Token sign, Scope scope) =>
        b.Rank == 0 ? a.Map(item => sign.Is("*") ? item * b.Items[0] : item / b.Items[0])
        : sign.Is("/") ? throw Rule.WrongKind.Fault(sign.Span, $"Nothing can be divided by {b.Kind}.")
        : a.Rank == 0 ? b.Map(item => a.Items[0] * item)
        : a.Rank + b.Rank > 2 ? Dot(a, b, scope)
        : throw Rule.WrongKind.Fault(sign.Span, "Two vectors have two products. Write dot(a, b) or outer(a, b).");

    // a < b < c means a < b and b < c.
    private static Value Compare(ChainNode chain, Scope scope)
    {
        Expr[] sides = [.. chain.Operands.Select(operand => scope.Bind(operand).Scalar(operand, "Each side of a comparison"))];
        return Value.Of(scope.Graph.All(chain.Operators.Select((sign, i) => sign.Text switch
        {
            "<" => sides[i] < sides[i + 1],
            "<=" => sides[i] <= sides[i + 1],
            ">" => sides[i] > sides[i + 1],
            ">=" => sides[i] >= sides[i + 1],
            "==" => Functions.Equal(sides[i], sides[i + 1]),
            _ => !Functions.Equal(sides[i], sides[i + 1]),
        })));
    }

    // In a model, e is Euler's number only before '^': anywhere else it is more likely an energy that was never defined.
    private static Value Power(Node radix, Node exponent, Scope scope)
    {
        var number = radix is NameNode { Name: "e" } name && scope.Find(name) is null ? null
            : scope.Bind(radix).Scalar(radix, "The base of a power");
        var power = scope.Bind(exponent).Scalar(exponent, "An exponent");
        return Value.Of(number is null ? Functions.Exp(power) : Functions.Pow(number, power));
    }
}
