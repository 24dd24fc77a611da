namespace SpecializedDG.Language.Expansion;

/// <summary>Binds the way back from equilibrium variables to the state, line by line.</summary>
internal sealed class InverseBinder
{
    private const Uses Allowed = Uses.Point | Uses.Local;

    private readonly Workspace space;
    private readonly Scope outer;
    private readonly Scope scope;
    private readonly BlockBody body;
    private readonly Quantity[] symbols;
    private RootProblem? root;

    public InverseBinder(Workspace space, Block block, Scope outer, List<Quantity> variables, Quantity[] symbols)
    {
        (this.space, this.outer, this.symbols) = (space, outer, symbols);
        scope = outer.Child();
        scope.Resolver = InKnownState;
        body = new(space, block, scope);
        for (var i = 0; i < symbols.Length; i++)
        {
            scope.Values[symbols[i].Name] = Value.Of(symbols[i]);
            if (space.FindVariable(symbols[i].Name)?.Components.SequenceEqual(variables[i].Components) == true)
            {
                body.Assigned[symbols[i].Name] = Value.Of(symbols[i]);
            }
        }
    }

    public Inverse Bind()
    {
        body.Bind(BindLine);
        var unassigned = symbols.Where(symbol => !body.Assigned.ContainsKey(symbol.Name));
        foreach (var symbol in unassigned.Where(symbol => space.FindVariable(symbol.Name)?.IsVector == symbol.IsVector))
        {
            body.Assigned[symbol.Name] = Value.Of(symbol);
        }

        return new(body.Result(), root);
    }

    private void BindLine(BlockLine line)
    {
        if (line.Kind == LineKind.Critical)
        {
            BindCritical(line);
            return;
        }

        var variable = body.Target(line.Name);
        if (line.Kind == LineKind.Solve)
        {
            BindSolve(line, variable);
            return;
        }

        if (root is not null && root.Component == space.IndexOf(variable))
        {
            throw Rule.BadAssignment.Fault(line.Name.Span, $"'{variable.Name}' is already given by 'solve'. Remove one of the two lines.");
        }

        body.Assign(variable, space.Bind(scope, line.Formula, Allowed, "An inverse"), line.Formula.Span);
        scope.Values[variable.Name] = body.Assigned[variable.Name].Named(variable.Name);
    }

    private void BindSolve(BlockLine line, Quantity unknown)
    {
        if (root is not null || unknown.IsVector)
        {
            throw Rule.BadAssignment.Fault(
                line.Name.Span, "An inverse may solve for one scalar only. Without an inverse, Newton's method finds the whole state.");
        }

        scope.Values[unknown.Name] = body.Assigned[unknown.Name] = Value.Of(unknown);
        var residual = space.Bind(scope, line.Formula, Allowed, "An inverse").Scalar(line.Formula, "The equation to solve");
        root = space.UsesOf([residual]).HasFlag(Uses.State)
            ? new(space.IndexOf(unknown), residual, null)
            : throw Rule.BadAssignment.Fault(line.Formula.Span, $"The equation does not hold its unknown '{unknown.Name}'.");
    }

    private void BindCritical(BlockLine line)
    {
        if (root is not { Critical: null })
        {
            throw scope.Values.Values.Any(value => ReferenceEquals(value, Value.Faulty))
                ? new FollowOnException()
                : Rule.BadAssignment.Fault(line.Name.Span, "'critical' stands once, after 'solve'.");
        }

        var critical = space.Bind(scope, line.Formula, Allowed & ~Uses.State, "The critical value", "the unknown");
        root = root with { Critical = critical.Scalar(line.Formula, "The critical value") };
    }

    /// <summary>A name from outside the inverse can be used once the part of the state that it needs is known.</summary>
    private Value? InKnownState(NameNode name)
    {
        var value = outer.Find(name);
        if (value is null || !space.UsesOf(value.Items).HasFlag(Uses.State))
        {
            return value;
        }

        space.Spend(value.Items, 2, name.Span);
        var nodes = new HashSet<Expr>(Traversal.PostOrder(value.Items));
        Quantity[] needed = [.. space.Variables.Where(variable => variable.Components.Any(nodes.Contains))];
        if (needed.FirstOrDefault(variable => !body.Assigned.ContainsKey(variable.Name)) is { } unknown)
        {
            throw scope.Values.TryGetValue(unknown.Name, out var failed) && ReferenceEquals(failed, Value.Faulty)
                ? new FollowOnException()
                : Rule.NotAllowedHere.Fault(name.Span,
                    $"'{name.Name}' is not known yet at this line of the inverse. Assign '{unknown.Name}' first, or solve for it.");
        }

        var known = needed.SelectMany(variable => body.Assigned[variable.Name].Items);
        return new(value.Rank, value.Items.Substitute(needed.SelectMany(variable => variable.Components), known));
    }
}
