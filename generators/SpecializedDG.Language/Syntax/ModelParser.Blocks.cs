namespace SpecializedDG.Language.Syntax;

internal sealed partial class ModelParser
{
    private static readonly string[] BlockClauses = ["inverse", "on", "prefer", "critical", "each"];

    // Unindented lets that end a block are of no use to it: they are the model's.
    private int trailingLets;
    private int headerColumn;
    private Block? block;

    private static string? HomeOf(string word) => word switch
    {
        "inverse" or "on" or "prefer" => "in an equilibrium block",
        "solve" => "under 'inverse', or needs 'between low, high'",
        "critical" => "under 'inverse'",
        "each" => "in a flux, roe, jacobian or wall block",
        _ => null,
    };

    private static BlockKind? KindOf(string header) => header switch
    {
        "equilibrium" => BlockKind.Equilibrium,
        "flux" => BlockKind.Flux,
        "roe" => BlockKind.Roe,
        "jacobian" => BlockKind.Jacobian,
        "wall" => BlockKind.Wall,
        _ => null,
    };

    private void OpenBlock(NameNode keyword)
    {
        var kind = KindOf(keyword.Name)!.Value;

        // Opened before its name is read, so that a faulty header does not orphan its lines.
        (block, headerColumn) = (new(kind, keyword), keyword.Span.Column);
        var name = kind is BlockKind.Equilibrium or BlockKind.Flux ? cursor.Name("the block's name") : keyword;
        if (model.BlocksOf(kind).Any(other => other.Name.Name == name.Name))
        {
            throw Rule.Duplicate.Fault(name.Span, $"There is already a block '{name.Name}'. Rename or remove one.");
        }

        model.Blocks.Add(block = new(kind, name));
    }

    private void CloseBlock()
    {
        if (block is not null)
        {
            var lines = (block.Inverse ?? block).Lines;
            model.Definitions.AddRange(
                lines.Skip(lines.Count - trailingLets).Select(line => new Definition(line.Name, line.Formula, IsParameter: false)));
            lines.RemoveRange(lines.Count - trailingLets, trailingLets);
        }

        (block, trailingLets) = (null, 0);
    }

    private void BlockStatement()
    {
        var (owner, first, second) = (block!, cursor.Current, cursor.Peek(1));
        var target = owner.Inverse ?? owner;
        var unindentedLets = trailingLets;
        trailingLets = 0;
        if (first.IsName && second.Is("="))
        {
            target.Lines.Add(new(LineKind.Assign, Assigned(), LastFormula()));
        }
        else if (cursor.Accept("let"))
        {
            target.Lines.Add(new(LineKind.Let, Assigned(), LastFormula()));
            trailingLets = first.Span.Column <= headerColumn ? unindentedLets + 1 : 0;
        }
        else if (owner.Kind == BlockKind.Equilibrium)
        {
            EquilibriumStatement(owner);
        }
        else if (cursor.Accept("each"))
        {
            target.Lines.Add(new(LineKind.Each, Assigned(), LastFormula()));
        }
        else
        {
            throw UnknownBlockStatement();
        }
    }

    private void EquilibriumStatement(Block owner)
    {
        var (first, alone) = (cursor.Current, cursor.Peek(1).Kind == TokenKind.End);
        if (first.Is("inverse") && !IsDeclared(first.Text))
        {
            var keyword = cursor.Name();
            RequireFirst(owner.Inverse, keyword);
            owner.Inverse = new(BlockKind.Inverse, keyword);
        }
        else if (owner.Inverse is null && first.IsName && (alone || cursor.Peek(1).Is(",")))
        {
            owner.Lines.AddRange(cursor.Separated(() => cursor.Name()).Select(name => new BlockLine(LineKind.Assign, name, name)));
        }
        else if (cursor.Accept("on"))
        {
            cursor.Expect("flat");
            cursor.Expect("fields");
            owner.OnFlatFields = true;
        }
        else if (first.Is("prefer"))
        {
            RequireFirst(owner.PreferredFlux, cursor.Name());
            cursor.Expect("flux");
            var name = cursor.Name("the name of a flux");
            owner.PreferredFlux =
                cursor.Accept("-") ? new($"{name.Name}-{cursor.Name().Name}", name.Span.Through(cursor.Previous.Span)) : name;
        }
        else if (owner.Inverse is not null && cursor.Accept("solve"))
        {
            var unknown = cursor.Name("the unknown");
            cursor.Expect("from");
            owner.Inverse.Lines.Add(new(LineKind.Solve, unknown, Formulas(() => [Balance()])[0]));
        }
        else if (owner.Inverse is not null && first.Is("critical"))
        {
            owner.Inverse.Lines.Add(new(LineKind.Critical, cursor.Name(), LastFormula()));
        }
        else
        {
            throw UnknownBlockStatement();
        }
    }

    private LanguageException UnknownBlockStatement()
    {
        string[] words = [.. Clauses, .. BlockClauses];
        var first = cursor.Current;
        return first.Kind == TokenKind.Invalid || HomeOf(first.Text) is not null
            || (cursor.Peek(1).IsName && Spelling.Nearest(first.Text, words) is not null)
            ? UnknownStatement(words)
            : Rule.UnknownStatement.Fault(
                first.Span, $"Expected a line of the block '{block!.Name.Name}'. Write it as 'name = formula', for a vector as a whole.");
    }
}
