namespace SpecializedDG.Language.Expansion;

/// <summary>What all blocks share: local <c>let</c> values, and lines that give one value for each state variable.</summary>
internal sealed class BlockBody(Workspace space, Block block, Scope scope)
{
    private readonly HashSet<string> lets = [];

    /// <summary>The values given so far, by state variable.</summary>
    public Dictionary<string, Value> Assigned { get; } = [];

    /// <summary>Binds the lets, and hands every other line on. All lines are checked before a fault ends the block.</summary>
    public void Bind(Action<BlockLine> bindLine)
    {
        var sound = true;
        foreach (var line in block.Lines)
        {
            if (!space.Diagnostics.Try(() => (line.Kind == LineKind.Let ? Let : bindLine)(line)))
            {
                scope.Values[line.Name.Name] = Value.Faulty;
                sound = false;
            }
        }

        if (!sound)
        {
            throw new FollowOnException();
        }
    }

    public Quantity Target(NameNode name) => space.FindVariable(name.Name) ?? throw Rule.BadAssignment.Fault(
        name.Span,
        $"'{name.Name}' is not a state variable.{Spelling.Suggest(name.Name, space.Variables.Select(variable => variable.Name))} "
        + $"A line assigns one of {string.Join(", ", space.Variables.Select(variable => variable.Name))}. For an "
        + $"intermediate value, write 'let {name.Name} = ...'.");

    public void Assign(Quantity variable, Value value, SourceSpan span)
    {
        var rank = variable.IsVector ? 1 : 0;
        value = value.Widened(rank, space.VectorLength);
        Assigned[variable.Name] = value.Rank == rank ? value
            : throw Rule.WrongKind.Fault(span, $"'{variable.Name}' is {Value.KindOf(rank)}, but this is {value.Kind}.");
    }

    /// <summary>The assigned values in the order of the state.</summary>
    public IReadOnlyList<Expr> Result() =>
    [
        .. space.Variables.SelectMany(variable => Assigned.TryGetValue(variable.Name, out var value)
            ? value.Items
            : throw Rule.BadAssignment.Fault(block.Name.Span,
                $"The block '{block.Name.Name}' gives no value for '{variable.Name}'. Add a line '{variable.Name} = ...'.")),
    ];

    private void Let(BlockLine line)
    {
        Declarations.RequireFree(line.Name, space.Syntax);
        scope.Values[line.Name.Name] = lets.Add(line.Name.Name)
            ? scope.BindLet(line.Name, line.Formula)
            : throw Rule.Duplicate.Fault(line.Name.Span, $"'{line.Name.Name}' is already defined in this block. Choose another name.");
    }
}
