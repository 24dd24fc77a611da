namespace SpecializedDG.Language.Semantics;

/// <summary>A function that binds its own arguments.</summary>
internal delegate Value Form(CallNode call, Scope scope);

/// <summary>What names mean at one place. Values and functions are looked up apart, so <c>step</c> can be both.</summary>
internal sealed class Scope(Graph graph, int dimension, Scope? parent = null)
{
    private readonly int earlierNodes = parent?.earlierNodes ?? graph.Count;

    public Graph Graph { get; } = graph;

    /// <summary>The components of a vector.</summary>
    public int Dimension { get; } = dimension;

    /// <summary>A case's names carry numbers only, so there a number may serve as a test.</summary>
    public bool IsCase { get; init; }

    public Dictionary<string, Value> Values { get; } = [];

    public Dictionary<string, Form> Forms { get; } = [];

    /// <summary>Asked for a name after <see cref="Values"/> and before the enclosing scope.</summary>
    public Func<NameNode, Value?>? Resolver { get; set; }

    /// <summary>Names to suggest that only the resolver knows.</summary>
    public IEnumerable<string> ResolverNames { get; init; } = [];

    public IEnumerable<string> Names => Values.Keys.Concat(ResolverNames).Concat(parent?.Names ?? BuiltIns.ConstantNames);

    public Scope Child() => new(Graph, Dimension, this);

    public Value? Find(NameNode name)
    {
        var value = Values.TryGetValue(name.Name, out var own) ? own : Resolver?.Invoke(name) ?? parent?.Find(name);
        return ReferenceEquals(value, Value.Faulty) ? throw new FollowOnException() : value;
    }

    public Form? FindForm(string name) => Forms.TryGetValue(name, out var form) ? form : parent?.FindForm(name);

    public void CheckSize(SourceSpan span)
    {
        var (limit, subject) = IsCase ? (Limits.FormulaOperations, "formula") : (Limits.Operations, "model");
        if (Graph.Count - earlierNodes > limit)
        {
            throw Rule.TooLarge.Fault(span, $"The {subject} expands to more than {limit} operations. Simplify it.");
        }
    }
}
