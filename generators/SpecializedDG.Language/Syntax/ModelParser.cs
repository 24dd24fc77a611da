namespace SpecializedDG.Language.Syntax;

/// <summary>Parses a model, statement by statement. A clause word counts only at the start of one, so it is free as a name.</summary>
internal sealed partial class ModelParser(DiagnosticBag diagnostics)
{
    private static readonly string[] Clauses =
    [
        "model", "dimensions", "components", "parameter", "field", "state", "let", "solve", "waves", "positive", "nonnegative", "dry",
        "equilibrium", "roe", "flux", "jacobian", "wall",
    ];

    private readonly ModelSyntax model = new();
    private TokenCursor cursor = new([]);

    // Then 'waves between - c' is a difference.
    private bool namesBetween;

    public ModelSyntax Parse(string text)
    {
        var statements = Statements.Split(Lexer.Read(text));
        namesBetween = statements.Any(statement => Statements.Declares(statement, "between"));
        foreach (var statement in statements)
        {
            cursor = new(statement);
            model.IsIncomplete |= !diagnostics.Try(() =>
            {
                Statement(statement);
                cursor.ExpectEnd();
            });
        }

        CloseBlock();
        return model;
    }

    private void Statement(List<Token> tokens)
    {
        var first = cursor.Current;
        var mayBeValue = first.Text is not ("roe" or "jacobian" or "wall") || IsDeclared(first.Text);
        var isVariable = cursor.Peek(1).Is("=")
            || (block?.Kind == BlockKind.Equilibrium && (tokens.Count == 1 ? mayBeValue : cursor.Peek(1).Is(",")));
        var timeDerivative = Statements.TimeDerivative(tokens);
        var solvesInverse = first.Is("solve") && block?.Kind == BlockKind.Equilibrium && !Statements.HasInterval(tokens);
        if (block is not null && (first.Is("let") || (solvesInverse && !isVariable && timeDerivative < 0)))
        {
            BlockStatement();
        }
        else if (Clauses.Contains(first.Text) && !isVariable && (timeDerivative < 0 || cursor.Peek(1).IsName))
        {
            CloseBlock();
            Clause(cursor.Name());
        }
        else if (timeDerivative >= 0)
        {
            CloseBlock();
            var argument = cursor.Peek(timeDerivative + 2);
            model.Equations.Add(new(new(argument.Text, argument.Span), Formulas(() => [Balance()])[0]));
        }
        else if (block is not null)
        {
            BlockStatement();
        }
        else
        {
            throw UnknownStatement(Clauses);
        }
    }

    // Only then does a lone 'roe', 'jacobian', 'wall' or 'inverse' in an equilibrium block stand for a value.
    private bool IsDeclared(string name) =>
        model.State.Any(variable => variable.Name.Name == name)
        || model.Definitions.Any(definition => !definition.IsParameter && definition.Name.Name == name)
        || (name == "wall" && block?.Lines.Any(line => line.Name.Name == name) == true);

    private void Clause(NameNode keyword)
    {
        switch (keyword.Name)
        {
            case "model":
                RequireFirst(model.Name, keyword);
                model.Name = cursor.Name("the model's name");
                break;
            case "dimensions":
                RequireFirst(model.Dimensions, keyword);
                model.Dimensions = [.. cursor.Separated(Dimension).Distinct().OrderBy(dimension => dimension)];
                break;
            case "components":
                RequireFirst(model.Components, keyword);
                model.Components = cursor.Accept("3") ? 3 : throw Rule.BadSyntax.Fault(
                    cursor.Current.Span, "Write 'components 3', or leave the line out for one component along each axis.");
                break;
            case "solve":
                model.Definitions.Add(Solve());
                break;
            case "parameter":
                model.Definitions.AddRange(
                    cursor.Separated(() => new Definition(Assigned(), FormulaParser.Parse(cursor), IsParameter: true)));
                break;
            case "let":
                model.Definitions.Add(new(Assigned(), LastFormula(), IsParameter: false));
                break;
            case "field":
                model.Fields.AddRange(cursor.Separated(Field));
                break;
            case "state":
                model.State.AddRange(cursor.Separated(Variable));
                break;
            case "waves":
                RequireFirst(model.Waves, keyword);
                model.WavesAreBounds = !(namesBetween && cursor.Peek(1).Kind != TokenKind.Name) && cursor.Accept("between");
                model.Waves = Formulas(model.WavesAreBounds ? Ends : () => cursor.Separated(() => FormulaParser.Parse(cursor)));
                break;
            case "positive" or "nonnegative":
                (keyword.Name == "positive" ? model.Positive : model.Nonnegative)
                    .AddRange(Formulas(() => cursor.Separated(() => FormulaParser.Parse(cursor))));
                break;
            case "dry":
                RequireFirst(model.Dry, keyword);
                var depth = cursor.Name("the depth");
                model.Dry = (depth, cursor.Accept("under") ? LastFormula() : depth);
                break;
            default:
                OpenBlock(keyword);
                break;
        }
    }

    private static void RequireFirst(object? earlier, NameNode keyword)
    {
        if (earlier is not null)
        {
            throw Rule.Duplicate.Fault(keyword.Span, $"There is already a '{keyword.Name}' line. Keep one.");
        }
    }

    private Definition Solve()
    {
        var unknown = cursor.Name("the unknown");
        var parts = Formulas(() =>
        {
            cursor.Expect("from");
            var balance = Balance();
            return cursor.Accept("between") ? [balance, .. Ends()] : throw cursor.Unexpected("'between' and the two ends of an interval");
        });
        return new(unknown, parts[0], IsParameter: false) { Interval = [.. parts.Skip(1)] };
    }

    private List<Node> Ends()
    {
        var low = FormulaParser.Parse(cursor);
        return cursor.Accept(",") ? [low, FormulaParser.Parse(cursor)] : throw Rule.BadSyntax.Fault(
            low.Span, "Give two ends with a comma between them, as in 'between low, high'.");
    }

    private int Dimension() =>
        cursor.Current.Text is "1" or "2" or "3" ? cursor.Take().Text[0] - '0' : throw cursor.Unexpected("the dimension 1, 2 or 3");

    private (NameNode Name, bool IsVector) Variable()
    {
        var kind = cursor.Current.Text is "vector" or "scalar" && cursor.Peek(1).IsName ? cursor.Take().Text : "scalar";
        return (cursor.Name(), kind == "vector");
    }

    private NameNode Field()
    {
        var (name, isVector) = Variable();
        return isVector ? throw Rule.WrongKind.Fault(
            name.Span, "A field is a scalar. Declare one for each component and join them, as in 'let w = [w1, w2]'.") : name;
    }

    private NameNode Assigned()
    {
        var name = cursor.Name();
        cursor.Expect("=");
        return name;
    }

    private ChainNode Balance()
    {
        var left = FormulaParser.Parse(cursor);
        cursor.Expect("=");
        var equals = cursor.Previous;
        var right = FormulaParser.Parse(cursor);
        return new ChainNode(Precedence.Sum, [left, right], [equals], left.Span.Through(cursor.Previous.Span));
    }

    private Node LastFormula() => Formulas(() => [FormulaParser.Parse(cursor)])[0];

    /// <summary>Parses the rest of the statement. After a fault there the statement still counts, so the others can be checked.</summary>
    private List<Node> Formulas(Func<List<Node>> parse)
    {
        var start = cursor.Current.Span;
        var nodes = diagnostics.Try(() =>
        {
            var parsed = parse();
            cursor.ExpectEnd();
            return parsed;
        });
        cursor.SkipRest();
        return nodes ?? [new FaultyNode(start)];
    }

    private LanguageException UnknownStatement(string[] expected)
    {
        var first = cursor.Current;
        if (!first.IsName)
        {
            return cursor.Unexpected("a statement");
        }

        var word = cursor.Name().Name;
        if (Spelling.Nearest(word, expected) is { } meant && KindOf(meant) is { } kind)
        {
            // The lines under a misspelt header are not faults of their own.
            (block, trailingLets) = (new(kind, new(word, first.Span)), 0);
        }

        var advice = HomeOf(word) is { } home ? $" It belongs {home}."
            : cursor.Current.Is("=") ? $" To define a value, write 'let {word} = ...'."
            : Spelling.Suggest(word, expected) is { Length: > 0 } suggestion ? suggestion
            : $" Expected an equation with dt(...), or one of: {string.Join(", ", expected)}.";
        return Rule.UnknownStatement.Fault(first.Span, $"A statement cannot begin with '{word}' here.{advice}");
    }
}
