namespace SpecializedDG.Language.Expansion;

/// <summary>Binds the parameters, <c>let</c> values and roots of a model, each after those it uses.</summary>
internal sealed class Definitions
{
    private const Uses InEquation = Uses.Point | Uses.Position | Uses.Time | Uses.Normal;

    private readonly Workspace space;
    private readonly Dictionary<string, Definition> byName;
    private readonly Dictionary<string, string[]> uses;

    // For each root, the lets that its equation uses and that use the root in turn. They are bound twice: first in the unknown.
    private readonly Dictionary<string, string[]> helpers;

    private Definitions(Workspace space)
    {
        (this.space, byName) = (space, space.Syntax.Definitions.ToDictionary(definition => definition.Name.Name));
        uses = byName.ToDictionary(pair => pair.Key, pair => Defined(pair.Value.Formula).ToArray());
        helpers = byName.Keys.Where(name => byName[name].Interval.Count > 0).ToDictionary(name => name, Helpers);
    }

    public static void Bind(Workspace space, IReadOnlyDictionary<string, double> overrides)
    {
        var (definitions, scope) = (new Definitions(space), space.Scope);
        string[] names = [.. space.Syntax.Definitions.Select(definition => definition.Name.Name)];
        Array.ForEach(names, name => scope.Values[name] = Value.Faulty);
        foreach (var definition in definitions.InOrder(names, definitions.Needs))
        {
            var (name, formula, isParameter) = definition;
            space.Diagnostics.Try(() => scope.Values[name.Name] =
                definition.Interval.Count > 0 ? definitions.Root(definition)
                : !isParameter ? scope.BindLet(name, formula)
                : overrides.TryGetValue(name.Name, out var given) ? Value.Of(space.Graph.Constant(given))
                : Value.Of(space.Bind(scope, formula, Uses.None, "A parameter").Scalar(formula, "A parameter")));
        }
    }

    private static HashSet<string> Reach(IEnumerable<string> from, Func<string, IEnumerable<string>> next)
    {
        var (reached, pending) = (new HashSet<string>(), new Stack<string>(from));
        while (pending.Count > 0)
        {
            if (pending.Pop() is var name && reached.Add(name))
            {
                next(name).ToList().ForEach(pending.Push);
            }
        }

        return reached;
    }

    private IEnumerable<string> Defined(Node formula) => formula.Names()
        .Select(name => !byName.ContainsKey(name) && Binder.SplitComponent(name) is var (stem, _) ? stem : name).Where(byName.ContainsKey);

    private string[] Helpers(string root)
    {
        IEnumerable<string> Lets(string name) => uses[name].Where(used => byName[used] is { Interval.Count: 0, IsParameter: false });
        var users = Reach(Lets(root), Lets).SelectMany(user => uses[user].Select(used => (used, user)))
            .ToLookup(pair => pair.used, pair => pair.user);
        return [.. Reach(users[root], name => users[name])];
    }

    private IEnumerable<string> Needs(string name) => !helpers.TryGetValue(name, out var own) ? uses[name]
        : own.Append(name).SelectMany(part => uses[part]).Except([name, .. own]).Concat(byName[name].Interval.SelectMany(Defined));

    private Value Root(Definition definition)
    {
        var (name, scope) = (definition.Name.Name, space.Scope.Child());
        Expr Scalar(Node node, string what) => space.Bind(scope, node, InEquation, what).Scalar(node, what);
        var unknown = space.Graph.Apply(Op.Unknown, [.. definition.Interval.Select(end => Scalar(end, "An end of the interval"))]);
        scope.Values[name] = Value.Of(unknown);
        foreach (var helper in InOrder(helpers[name], user => uses[user].Intersect(helpers[name])))
        {
            scope.Values[helper.Name.Name] = scope.BindLet(helper.Name, helper.Formula);
        }

        var root = space.Graph.Apply(Op.Root, Scalar(definition.Formula, "The equation to solve"), unknown).Named(name);
        if (!root.Equation.HoldsUnknown)
        {
            throw Rule.BadAssignment.Fault(definition.Formula.Span, $"The equation does not hold its unknown '{name}'.");
        }

        var isConstant = space.UsesOf([root]) == Uses.None;
        return Value.Of(isConstant ? space.Graph.Constant(new[] { root }.Evaluate(new Dictionary<Expr, double>())[0]) : root);
    }

    // A depth-first search with a stack of its own, since a chain of definitions may be thousands long.
    private List<Definition> InOrder(string[] names, Func<string, IEnumerable<string>> needs)
    {
        var order = new List<Definition>();
        var finished = new Dictionary<string, bool>();
        var path = new List<string>();
        var pending = new Stack<(string Name, bool Leaving)>(Enumerable.Reverse(names).Select(name => (name, false)));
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
                foreach (var used in needs(name).Reverse())
                {
                    pending.Push((used, false));
                }
            }
            else if (!done)
            {
                var cycle = string.Join(" -> ", path.Skip(path.LastIndexOf(name)).Take(10));
                space.Diagnostics.Add(
                    Rule.Circular.At(byName[name].Name.Span, $"'{name}' is defined in terms of itself: {cycle} -> {name}."
                        + (byName[name].Interval.Count > 0 ? "" : $" If that is meant, write 'solve {name} from ... between low, high'.")));
            }
        }

        return order;
    }
}
