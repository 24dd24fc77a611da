namespace SpecializedDG.Language.Expansion;

/// <summary>A model's own flux Jacobian times <paramref name="Variation"/>, by axis and then component.</summary>
internal sealed record DeclaredJacobian(IReadOnlyList<Expr> Variation, IReadOnlyList<IReadOnlyList<Expr>> Values);

/// <summary>Binds the blocks that give values at a face: <c>flux</c>, <c>roe</c>, <c>jacobian</c>, <c>wall</c>.</summary>
internal sealed class FaceBinder(Workspace space, Expr[][] physicalFlux)
{
    private const string BareState = "the state without a side. Write left(...) or right(...) around it";

    private readonly Expr[] left = Symbols(space, "_left");
    private readonly Expr[] right = Symbols(space, "_right");
    private readonly Expr fastest = space.Symbol("fastest", Uses.Local);

    // The variable that an 'each' line is being bound for, and the name it goes by.
    private (string Name, Quantity Variable)? each;

    public FaceRules BindRules() => new()
    {
        Left = left,
        Right = right,
        Fastest = fastest,
        RoeAverage = space.Syntax.BlocksOf(BlockKind.Roe)
            .Select(block => space.Diagnostics.Try(() => BindTwoSided(block))).FirstOrDefault(),
        Fluxes =
        [
            .. space.Syntax.BlocksOf(BlockKind.Flux)
                .Select(block => space.Diagnostics.Try(() => new DeclaredFlux(block.Name.Name, space.ByAxis(BindTwoSided(block)))))
                .OfType<DeclaredFlux>(),
        ],
    };

    public DeclaredJacobian BindJacobian(Block block)
    {
        var variation = Symbols(space, "_change");
        var scope = space.Scope.Child();
        scope.Forms["d"] = (call, _) => Slice(VariableIn(call), i => variation[i]);
        return new(variation, space.ByAxis(BindLines(block, new(space, block, scope), scope, Uses.Point | Uses.Local | Uses.Normal)));
    }

    /// <summary>By side. Where the block says nothing, or there is none, scalars stay and vectors are mirrored.</summary>
    public IReadOnlyList<IReadOnlyList<Expr>> BindWalls(Block? block)
    {
        var values = space.State;
        if (block is not null)
        {
            var scope = space.Scope.Child();
            var body = new BlockBody(space, block, scope);
            space.Variables.ToList().ForEach(variable => body.Assigned[variable.Name] = Value.Of(variable));
            values = BindLines(block, body, scope, Uses.Point | Uses.Normal);
        }

        bool IsGiven(Quantity variable) => block?.Lines.Any(line => line.Kind == LineKind.Each || line.Name.Name == variable.Name) == true;
        Expr[] Side(int axis, int outward)
        {
            var given = values.Substitute(space.Normal, BuiltIns.UnitVector(space.Scope, axis).Select(part => outward * part));
            return [.. space.Variables.SelectMany(variable => variable.Components.Select((own, i) =>
                IsGiven(variable) ? given[space.IndexOf(variable) + i] : variable.IsVector && i == axis ? -own : own))];
        }

        return [.. space.Axes.SelectMany(axis => new[] { Side(axis, -1), Side(axis, 1) })];
    }

    private static Expr[] Symbols(Workspace space, string suffix) =>
        [.. space.State.Select(symbol => space.Symbol(symbol.Name + suffix, Uses.Local))];

    private IReadOnlyList<Expr> BindTwoSided(Block block)
    {
        var scope = space.Scope.Child();
        var body = new BlockBody(space, block, scope);
        var sides = 0;
        scope.Resolver = name => sides == 0 && body.Assigned.TryGetValue(name.Name, out var assigned) ? assigned : null;
        Form Side(Substitution substitution) => (call, inner) =>
        {
            sides++;
            try
            {
                var value = inner.Bind(call.Expect(1)[0]);
                return new(value.Rank, [.. value.Items.Select(substitution.Apply)]);
            }
            finally
            {
                sides--;
            }
        };

        scope.Forms["left"] = Side(new(space.State, left, "_left"));
        scope.Forms["right"] = Side(new(space.State, right, "_right"));
        if (block.Kind == BlockKind.Roe)
        {
            return BindLines(block, body, scope, Uses.Field | Uses.Local);
        }

        scope.Forms["flux"] = (call, _) =>
            Slice(VariableIn(call), i => space.Graph.Sum(space.Axes.Select(axis => space.Normal[axis] * physicalFlux[axis][i])));
        if (!space.Scope.Values.ContainsKey("fastest"))
        {
            scope.Values["fastest"] = Value.Of(fastest);
        }

        return BindLines(block, body, scope, Uses.Field | Uses.Local | Uses.Normal);
    }

    private IReadOnlyList<Expr> BindLines(Block block, BlockBody body, Scope scope, Uses allowed)
    {
        var what = $"The result of the block '{block.Name.Name}'";
        body.Bind(line =>
        {
            Quantity[] targets = line.Kind == LineKind.Each ? [.. space.Variables] : [body.Target(line.Name)];
            Value BindFormula(Scope inner) => space.Bind(inner, line.Formula, allowed, what, BareState);
            Value[] values = [.. targets.Select(variable => BindFor(variable, line, scope, BindFormula))];
            for (var i = 0; i < targets.Length; i++)
            {
                body.Assign(targets[i], values[i], line.Formula.Span);
            }
        });
        return body.Result();
    }

    private Value BindFor(Quantity variable, BlockLine line, Scope scope, Func<Scope, Value> bind)
    {
        if (line.Kind != LineKind.Each)
        {
            return bind(scope);
        }

        var inner = scope.Child();
        inner.Values[line.Name.Name] = Value.Of(variable);
        each = (line.Name.Name, variable);
        try
        {
            return bind(inner);
        }
        finally
        {
            each = null;
        }
    }

    private Quantity VariableIn(CallNode call) =>
        each is var (name, variable) && call.Expect(1)[0] is NameNode argument && argument.Name == name ? variable : space.VariableIn(call);

    private Value Slice(Quantity variable, Func<int, Expr> component) =>
        new(variable.IsVector ? 1 : 0, [.. Enumerable.Range(space.IndexOf(variable), variable.Components.Count).Select(component)]);
}
