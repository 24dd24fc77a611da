namespace SpecializedDG.Language.Semantics;

/// <summary>The constants and functions that every formula has.</summary>
internal static class BuiltIns
{
    private static readonly string[] FunctionNames =
        [.. ScalarFunctions.Names, "if", "dot", "outer", "cross", "perp", "norm", "trace", "transpose"];

    public static IReadOnlyList<string> ConstantNames { get; } = ["pi", "ex", "ey", "ez", "I"];

    public static bool IsFunction(string name) => FunctionNames.Contains(name);

    public static Value? Constant(string name, Scope scope) => name switch
    {
        "pi" or "π" => Value.Of(scope.Graph.Constant(Math.PI)),
        "e" when scope.IsCase => Value.Of(scope.Graph.Constant(Math.E)),
        "ex" or "ey" or "ez" => Value.Vector(UnitVector(scope, name[1] - 'x')),
        "I" => Value.Tensor(scope.Dimension, (i, j) => scope.Graph.Constant(i == j ? 1 : 0)),
        _ => null,
    };

    public static Expr[] UnitVector(Scope scope, int axis) =>
        [.. Enumerable.Range(0, scope.Dimension).Select(i => scope.Graph.Constant(i == axis ? 1 : 0))];

    public static Value Call(CallNode call, Scope scope) =>
        call.Name == "if" ? Choice(call, scope)
        : ScalarFunctions.Names.Contains(call.Name) ? OfScalars(call, scope)
        : IsFunction(call.Name) ? OfTensors(call, scope)
        : throw Unknown(call, scope);

    private static Value Choice(CallNode call, Scope scope)
    {
        var test = scope.Test(call.Expect(3)[0]);
        var (a, b) = (scope.Bind(call.Arguments[1]), scope.Bind(call.Arguments[2]));
        return Operators.Zip(a, b, scope, (p, q) => Functions.If(test, p, q))
            ?? throw Rule.WrongKind.Fault(call.Arguments[2].Span, $"One branch of 'if' is {a.Kind} and the other is {b.Kind}.");
    }

    private static Value OfScalars(CallNode call, Scope scope)
    {
        var arguments = ScalarFunctions.Arity(call.Name) is { } arity ? call.Expect(arity)
            : call.Arguments.Count >= 2 ? call.Arguments
            : throw Rule.WrongArguments.Fault(call.Span, $"'{call.Name}' takes two or more arguments.");
        Expr Scalar(Node argument) => scope.Bind(argument).Scalar(argument, $"An argument of '{call.Name}'");
        return Value.Of(ScalarFunctions.Apply(call.Name, [.. arguments.Select(Scalar)]));
    }

    private static Value OfTensors(CallNode call, Scope scope)
    {
        var d = scope.Dimension;
        Value[] values =
            [.. call.Expect(call.Name is "dot" or "outer" or "cross" ? 2 : 1).Select(argument => TensorArgument(call, argument, scope))];
        var (a, b) = (values[0].Items, values[^1].Items);
        return call.Name switch
        {
            "dot" => Operators.Dot(values[0], values[1], scope),
            "outer" => Value.Tensor(d, (i, j) => a[i] * b[j]),
            "cross" when d == 3 =>
                Value.Vector(Enumerable.Range(0, 3).Select(i => (a[(i + 1) % 3] * b[(i + 2) % 3]) - (a[(i + 2) % 3] * b[(i + 1) % 3]))),
            "cross" => throw Rule.WrongKind.Fault(
                call.NameSpan, "'cross' needs three dimensions, or a model with 'components 3'. For ez × v, write perp(v)."),
            "perp" => Value.Vector(Enumerable.Range(0, d).Select(i => d == 1 || i == 2 ? scope.Graph.Zero : i == 0 ? -a[1] : a[0])),
            "norm" => Value.Of(a.Count == 1 ? Functions.Abs(a[0]) : ScalarFunctions.Apply("hypot", [.. a])),
            "trace" => Value.Of(scope.Graph.Sum(Enumerable.Range(0, d).Select(i => a[(i * d) + i]))),
            _ => Value.Tensor(d, (i, j) => a[(j * d) + i]),
        };
    }

    private static Value TensorArgument(CallNode call, Node argument, Scope scope)
    {
        var (least, most) = call.Name switch
        {
            "norm" => (0, 2),
            "dot" => (1, 2),
            "trace" or "transpose" => (2, 2),
            _ => (1, 1),
        };
        var value = scope.Bind(argument).Numeric;
        return value.Rank >= least && value.Rank <= most
            ? value
            : throw Rule.WrongKind.Fault(argument.Span, $"'{call.Name}' needs {Value.KindOf(least)} here, but this is {value.Kind}.");
    }

    private static LanguageException Unknown(CallNode call, Scope scope)
    {
        var home = call.Name switch
        {
            "dt" => "in an equation of a model",
            "div" or "grad" or "curl" or "dx" or "dy" or "dz" or "stiff" => "in a model",
            "along" or "across" => "in an equilibrium block",
            "left" or "right" => "in a flux or roe block",
            "flux" => "in a flux block",
            _ => null,
        };
        if (home is not null)
        {
            return Rule.NotAllowedHere.Fault(call.NameSpan, $"'{call.Name}' can be used only {home}.");
        }

        string[] known = scope.IsCase ? FunctionNames
            : [.. FunctionNames, "dt", "div", "grad", "curl", "stiff", "along", "across", "left", "right", "flux"];
        var advice = scope.Names.Contains(call.Name) ? $" To multiply, write {call.Name} * (...)." : Spelling.Suggest(call.Name, known);
        return Rule.UnknownFunction.Fault(call.NameSpan, $"Unknown function '{call.Name}'.{advice}");
    }
}
