namespace SpecializedDG.Language.Expansion;

/// <summary>Binds the parameters and <c>let</c> values of a model, each after those it uses.</summary>
internal static class Definitions
{
    public static void Bind(Workspace space, IReadOnlyDictionary<string, double> overrides)
    {
        foreach (var definition in space.Syntax.Definitions)
        {
            space.Scope.Values[definition.Name.Name] = Value.Faulty;
        }

        foreach (var (name, formula, isParameter) in InOrder(space.Syntax.Definitions, space.Diagnostics))
        {
            space.Diagnostics.Try(() => space.Scope.Values[name.Name] =
                !isParameter ? space.Scope.BindLet(name, formula)
                : overrides.TryGetValue(name.Name, out var given) ? Value.Of(space.Graph.Constant(given))
                : Value.Of(space.Bind(space.Scope, formula, Uses.None, "A parameter").Scalar(formula, "A parameter")));
        }
    }

    // A depth-first search with a stack of its own, since a chain of definitions may be thousands long.
    private static List<Definition> InOrder(List<Definition> definitions, DiagnosticBag diagnostics)
    {
        var byName = definitions.ToDictionary(definition => definition.Name.Name);
        string? Defined(string name) =>
            byName.ContainsKey(name) ? name : Binder.SplitComponent(name) is var (stem, _) && byName.ContainsKey(stem) ? stem : null;

        var order = new List<Definition>();
        var finished = new Dictionary<string, bool>();
        var path = new List<string>();
        var pending = new Stack<(string Name, bool Leaving)>(Enumerable.Reverse(definitions).Select(item => (item.Name.Name, false)));
        while (pending.Count > 0)
        {
            var (name, leaving) = pending.Pop();
            if (leaving)
            {
                finished[name] = true;
                path.RemoveAt(path.Count - 1);
                order.Add(byName[name]);
            }
            else if (!finished.TryGetValue(name, out var done))
            {
                finished[name] = false;
                path.Add(name);
                pending.Push((name, true));
                foreach (var used in byName[name].Formula.Names().Select(Defined).OfType<string>().Reverse())
                {
                    pending.Push((used, false));
                }
            }
            else if (!done)
            {
                var cycle = string.Join(" -> ", path.Skip(path.LastIndexOf(name)).Take(10));
                diagnostics.Add(Rule.Circular.At(byName[name].Name.Span, $"'{name}' is defined in terms of itself: {cycle} -> {name}."));
            }
        }

        return order;
    }
}
