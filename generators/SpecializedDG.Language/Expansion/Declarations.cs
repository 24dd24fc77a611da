namespace SpecializedDG.Language.Expansion;

/// <summary>The checks that need no dimension: what is declared, how often and how much.</summary>
internal static class Declarations
{
    /// <summary>Whether the model is sound enough to expand.</summary>
    public static bool Check(ModelSyntax model, DiagnosticBag diagnostics)
    {
        if (model.Name is null)
        {
            diagnostics.Add(Rule.Missing.At(SourceSpan.Start, "The model has no name. Begin the file with a line such as 'model my_law'."));
        }

        var before = diagnostics.Failures;
        if (model.State.Count == 0)
        {
            diagnostics.Add(Rule.Missing.At(model.Span, "The model has no state. Add a line such as 'state h, vector q'."));
        }

        var dimension = model.Components ?? model.Dimensions?.Max() ?? 3;
        var components = model.State.SelectMany(variable => Enumerable.Repeat(variable.Name, variable.IsVector ? dimension : 1));
        CheckLimit(components, Limits.StateComponents, "components in its state", diagnostics);
        CheckLimit(model.Fields, Limits.Fields, "fields", diagnostics);
        CheckLimit(model.Waves ?? [], Limits.Waves, "waves", diagnostics);
        CheckLimit(model.Blocks.Select(block => block.Name), Limits.Blocks, "blocks", diagnostics);
        CheckNames(model, diagnostics);
        return diagnostics.Failures == before;
    }

    /// <summary>A block may reuse the name of a <c>let</c>, but not one that the whole model and its cases rely on.</summary>
    public static void RequireFree(NameNode name, ModelSyntax model, bool mayBeState = false)
    {
        RequireUnreserved(name);
        var taken = model.Fields.Any(other => other.Name == name.Name) ? "a field"
            : model.Definitions.Any(other => other.IsParameter && other.Name.Name == name.Name) ? "a parameter"
            : !mayBeState && model.State.Any(other => other.Name.Name == name.Name) ? "a state variable"
            : null;
        if (taken is not null)
        {
            throw Rule.Duplicate.Fault(name.Span, $"'{name.Name}' is already {taken}. Choose another name.");
        }
    }

    private static void RequireUnreserved(NameNode name)
    {
        if (name.Name is "x" or "y" or "z" or "t" or "n")
        {
            var meaning = name.Name == "n" ? "the direction of a wave" : name.Name == "t" ? "the time" : "a coordinate";
            throw Rule.ReservedName.Fault(name.Span, $"'{name.Name}' is {meaning}. Choose another name.");
        }
    }

    private static void CheckLimit(IEnumerable<Node> items, int limit, string what, DiagnosticBag diagnostics)
    {
        if (items.ElementAtOrDefault(limit) is { } excess)
        {
            diagnostics.Add(Rule.TooLarge.At(excess.Span, $"A model may have at most {limit} {what}."));
        }
    }

    private static void CheckNames(ModelSyntax model, DiagnosticBag diagnostics)
    {
        var vectors = new HashSet<string>(model.State.Where(variable => variable.IsVector).Select(variable => variable.Name.Name));
        NameNode[] columns = [.. model.Fields, .. model.State.Select(variable => variable.Name)];
        foreach (var name in columns.Where(name => Binder.SplitComponent(name.Name) is var (stem, _) && vectors.Contains(stem)))
        {
            diagnostics.Add(
                Rule.Duplicate.At(name.Span, $"'{name.Name}' is already a component of a vector of the state. Choose another name."));
        }

        var lines = new Dictionary<string, int>();
        var names = columns.Concat(model.Definitions.Select(definition => definition.Name));
        foreach (var name in names.OrderBy(name => (name.Span.Line, name.Span.Column)))
        {
            diagnostics.Try(() =>
            {
                RequireUnreserved(name);
                lines[name.Name] = lines.TryGetValue(name.Name, out var line)
                    ? throw Rule.Duplicate.Fault(name.Span, $"'{name.Name}' is already declared on line {line}. Choose another name.")
                    : name.Span.Line;
            });
        }
    }
}
