using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Emit;

/// <summary>
/// A kernel under construction: loads, stores and loops around expressions of the graph.
/// Every value is a vector with one lane for each cell of a pack.
/// </summary>
/// <param name="graph">The law's graph.</param>
/// <param name="summary">What the kernel does, for its doc comment.</param>
/// <param name="items">How often the body repeats; null leaves that to the caller's count.</param>
internal sealed class Routine(Graph graph, string summary, int? items = null)
{
    private readonly Lowering lowering = new();
    private int calls;

    public Graph Graph => graph;

    public string Summary => summary;

    public int? Items => items;

    public List<Pointer> Arguments { get; } = [];

    public Dictionary<Expr, Leaf> Leaves { get; } = [];

    public List<Statement> Body { get; private set; } = [];

    /// <summary>The next argument, which advances by <paramref name="stride"/> vectors for each item.</summary>
    public Pointer Argument(string name, int stride = 0) => ArgumentAt(Arguments.Count, name, stride);

    /// <summary>The argument at a given place, which may instead be moved by a C# formula in <c>item</c>.</summary>
    public Pointer ArgumentAt(int place, string name, int stride = 0, string offset = "")
    {
        var pointer = new Pointer(name, place, stride, offset);
        if (!Arguments.Contains(pointer))
        {
            Arguments.Add(pointer);
        }

        return pointer;
    }

    public Expr Load(Pointer source, int offset, string name) => Define(name, new Leaf($"{source.Name}[{offset}]", source, offset));

    /// <summary>Loads one value for each of <paramref name="like"/>, named after it.</summary>
    public Expr[] Load(Pointer source, int offset, IEnumerable<Expr> like) => [.. like.Select((symbol, i) => Load(source, offset + i, symbol.Name))];

    /// <summary>A number that is the same for every lane.</summary>
    public Expr Uniform(Pointer source, int index, string name) => Define(name, new Leaf($"Create(((double*){source.Name})[{index}])"));

    /// <summary>For each cell the value of the cell before it, the first lane's coming from the previous pack.</summary>
    public Expr LoadPrevious(Pointer previous, Pointer own, int offset, string name) =>
        Define(name, new Leaf($"Lanes.Previous({previous.Name}[{offset}], {own.Name}[{offset}])"));

    /// <summary>For each cell the value of the cell after it, the last lane's coming from the next pack.</summary>
    public Expr LoadNext(Pointer own, Pointer next, int offset, string name) =>
        Define(name, new Leaf($"Lanes.Next({own.Name}[{offset}], {next.Name}[{offset}])"));

    public void Store(Pointer target, int offset, IEnumerable<Expr> values, int stride = 1) => Body.Add(new Store(target, offset, stride, Lower(values)));

    /// <summary>Computes independent chains of equal length side by side.</summary>
    public void Interleave(IReadOnlyList<Expr[]> chains) => Body.Add(new Compute(Lower(chains.SelectMany(chain => chain)), chains.Count));

    public void Flag(int slot, Expr mask) => Body.Add(new Flag(slot, Lower([mask])[0]));

    /// <summary>Repeats a step until no lane is unfinished. The first <paramref name="chains"/> values are independent, and are interleaved.</summary>
    public Expr[] Iterate(Expr[] start, int chains, int limit, Func<Expr[], (Expr[] Next, Expr Unfinished)> step)
    {
        var (current, results) = (Fresh(start), Fresh(start));
        var (next, unfinished) = step(current);
        Body.Add(new Iteration(Lower(start), current, Lower(next), Lower([unfinished])[0], results, chains, limit));
        return results;
    }

    /// <summary>Asks the cache for vectors that a later call will need.</summary>
    public void Prefetch(Pointer source, int offset, int vectors) => Body.Add(new Prefetch(source, offset, vectors));

    /// <summary>The body's values in the lanes of the mask and <paramref name="otherwise"/> in the rest. An empty mask skips the body.</summary>
    public Expr[] When(Expr mask, Expr[] otherwise, Func<Expr[]> body)
    {
        var (outer, results) = (Body, Fresh(otherwise));
        Body = [];
        var taken = body().Select((value, i) => Functions.If(mask, value, otherwise[i]));
        outer.Add(new Branch(Lower([mask])[0], Lower(otherwise), Body, Lower(taken), results));
        Body = outer;
        return results;
    }

    /// <summary>Runs statements only if some lane needs them. What they store, they must mask themselves.</summary>
    public void When(Expr mask, Action body) => When(mask, [], () =>
    {
        body();
        return [];
    });

    /// <summary>Calls a pointwise kernel whose arguments are the inputs and then one output.</summary>
    public Expr[] Call(string method, IReadOnlyList<IReadOnlyList<Expr>> inputs, IReadOnlyList<Expr> outputsLike)
    {
        var scratch = new Pointer($"scratch{calls++}", -1);
        var offsets = new int[inputs.Count + 1];
        for (var i = 0; i < inputs.Count; i++)
        {
            Store(scratch, offsets[i], inputs[i]);
            offsets[i + 1] = offsets[i] + inputs[i].Count;
        }

        Body.Add(new Call(method, scratch, offsets[inputs.Count] + outputsLike.Count, offsets));
        return Load(scratch, offsets[inputs.Count], outputsLike);
    }

    private Expr[] Lower(IEnumerable<Expr> values) => lowering.Lower([.. values]);

    private Expr[] Fresh(Expr[] like) => [.. like.Select(value => graph.Symbol(value.IsTruth ? "mask" : value.Name))];

    private Expr Define(string name, Leaf leaf)
    {
        var symbol = graph.Symbol(name);
        Leaves[symbol] = leaf;
        return symbol;
    }
}
