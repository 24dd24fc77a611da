namespace SpecializedDG.Language.Expansion;

/// <summary>The symbols and names of one model in one dimension, and what each value depends on.</summary>
internal sealed class Workspace
{
    // A model of the greatest size may be walked this many times.
    private const int WorkLimit = 25 * Limits.Operations;

    private readonly Dictionary<Expr, Uses> uses = [];
    private readonly Substitution[] normals;
    private int work;

    public Workspace(ModelSyntax syntax, int dimension, Geometry geometry, DiagnosticBag diagnostics, Graph graph)
    {
        (Syntax, Diagnostics, Dimension, Geometry) = (syntax, diagnostics, dimension, geometry);
        Scope = new(graph, Math.Max(syntax.Components ?? dimension, geometry.Components ?? 0));
        Variables = [.. syntax.State.Select(variable => Variable(variable.Name.Name, variable.IsVector, Uses.State))];
        State = [.. Variables.SelectMany(variable => variable.Components)];
        Fields = [.. syntax.Fields.Select(name => Symbol(name.Name, Uses.Field))];
        FieldGradients = [.. Fields.Select(symbol => Components("grad_" + symbol.Name, Dimension, Uses.FieldGradient))];
        Position = [.. Axes.Select(axis => Symbol("xyz"[axis].ToString(), Uses.Position))];
        Time = Symbol("t", Uses.Time);
        Normal = Variable("n", isVector: true, Uses.Normal).Components;
        normals = [.. Axes.Select(axis => new Substitution(Normal, BuiltIns.UnitVector(Scope, axis)))];

        foreach (var variable in Variables)
        {
            Scope.Values[variable.Name] = Value.Of(variable);
        }

        foreach (var symbol in (Expr[])[.. Fields, .. Position, Time])
        {
            Scope.Values[symbol.Name] = Value.Of(symbol);
        }

        foreach (var lacking in "xyz".Skip(dimension))
        {
            Scope.Values[lacking.ToString()] = Value.Of(Graph.Zero);
        }

        Scope.Values["n"] = Value.Vector(Normal);
    }

    public ModelSyntax Syntax { get; }

    public DiagnosticBag Diagnostics { get; }

    /// <summary>The names of the model itself, outside any block.</summary>
    public Scope Scope { get; }

    public Graph Graph => Scope.Graph;

    public int Dimension { get; }

    public Geometry Geometry { get; }

    public int VectorLength => Scope.Dimension;

    public IEnumerable<int> Axes => Enumerable.Range(0, Dimension);

    public IReadOnlyList<Quantity> Variables { get; }

    public IReadOnlyList<Expr> State { get; }

    public IReadOnlyList<Expr> Fields { get; }

    public IReadOnlyList<IReadOnlyList<Expr>> FieldGradients { get; }

    public IReadOnlyList<Expr> Position { get; }

    public Expr Time { get; }

    public IReadOnlyList<Expr> Normal { get; }

    public Expr Symbol(string name, Uses kind)
    {
        var symbol = Graph.Symbol(name);
        uses[symbol] = kind;
        return symbol;
    }

    public Quantity Variable(string name, bool isVector, Uses kind) =>
        new(name, isVector, isVector ? Components(name, VectorLength, kind) : [Symbol(name, kind)]);

    public Quantity? FindVariable(string name) => Variables.FirstOrDefault(variable => variable.Name == name);

    public int IndexOf(Quantity variable) => State.TakeWhile(symbol => symbol != variable.Components[0]).Count();

    /// <summary>The state variable that is the one argument of a call such as <c>dt(h)</c>.</summary>
    public Quantity VariableIn(CallNode call) => call.Expect(1)[0] is NameNode name && FindVariable(name.Name) is { } variable
        ? variable
        : throw Rule.WrongArguments.Fault(call.Arguments[0].Span,
            $"'{call.Name}' takes the name of a state variable: {string.Join(", ", Variables.Select(known => known.Name))}.");

    /// <summary>The values with <c>n</c> as the unit vector of each axis in turn.</summary>
    public IReadOnlyList<IReadOnlyList<Expr>> ByAxis(IReadOnlyList<Expr> values) =>
        [.. normals.Select(normal => values.Select(normal.Apply).ToArray())];

    public Uses UsesOf(IReadOnlyList<Expr> roots)
    {
        foreach (var node in Traversal.PostOrder(roots, uses.ContainsKey))
        {
            var undefined = double.IsNaN(node.Value) || double.IsInfinity(node.Value) || (node.Op == Op.Divide && node.Operands[1].IsZero);
            uses[node] = node.Operands.Aggregate(undefined ? Uses.NonFinite : Uses.None, (all, operand) => all | uses[operand]);
        }

        return roots.Aggregate(Uses.None, (all, root) => all | uses[root]);
    }

    /// <summary>Accounts for walks over whole expressions, whose total could otherwise grow as the square of the model's size.</summary>
    public void Spend(IEnumerable<Expr> roots, int walks, SourceSpan span)
    {
        work += walks * Traversal.PostOrder(roots).Count;
        if (work > WorkLimit)
        {
            throw Rule.TooLarge.Fault(span, $"Expanding the model takes more than {WorkLimit} steps. Simplify it.");
        }
    }

    /// <summary>Binds a formula that may use only some kinds of symbol. <paramref name="what"/> is the subject of a message.</summary>
    public Value Bind(Scope scope, Node node, Uses allowed, string what, string stateAdvice = "the state")
    {
        var value = scope.Bind(node);
        var forbidden = UsesOf(value.Items) & ~allowed;
        if (forbidden == Uses.None)
        {
            return value;
        }

        var first = (Uses)((int)forbidden & -(int)forbidden);
        var culprit = Culprit(scope, node, first);
        throw first == Uses.NonFinite
            ? Rule.NotFinite.Fault(culprit.Span, $"This is infinite or undefined in {Dimension}D with these parameter values.")
            : Rule.NotAllowedHere.Fault(culprit.Span, $"{what} cannot depend on {(first == Uses.State ? stateAdvice : Describe(first))}.");
    }

    private Expr[] Components(string name, int count, Uses kind) => [.. "xyz".Take(count).Select(axis => Symbol($"{name}_{axis}", kind))];

    /// <summary>The innermost part of a formula that brings in a kind of symbol.</summary>
    private Node Culprit(Scope scope, Node node, Uses kind)
    {
        Uses UsesIn(Node part) =>
            part is NameNode { Name: "e" } name && scope.Find(name) is null ? Uses.None : UsesOf(scope.Bind(part).Items);
        for (var lets = 0; ; lets++)
        {
            while (node.Children.FirstOrDefault(child => UsesIn(child).HasFlag(kind)) is { } child)
            {
                node = child;
            }

            // A let that is undefined, or that mixes a side with the bare state, is itself at fault. Any other is merely misused.
            var suspect = kind == Uses.NonFinite || (kind == Uses.State && UsesIn(node).HasFlag(Uses.Local));
            if (!suspect || lets == Limits.Nesting || node is not NameNode let || scope.Find(let)?.Definition is not { } definition)
            {
                return node;
            }

            (scope, node) = definition;
        }
    }

    private static string Describe(Uses kind) => kind switch
    {
        Uses.Field => "a field",
        Uses.Position => "x, y or z. Declare a field and give its formula in the case",
        Uses.Time => "t",
        Uses.Normal => "the direction n",
        Uses.Stiff => "a stiff term",
        Uses.Local => "the symbols of this block",
        _ => "a derivative",
    };
}
