namespace SpecializedDG.Generators.Emit;

/// <summary>
/// A kernel under construction: loads, stores and loops around expressions of the graph.
/// Every value is a vector with one lane for each cell of a pack.
/// </summary>
internal class Routine(Graph graph)
{
    private readonly Lowering lowering = new();
    private int calls;

    public Graph Graph => graph;

    /// <summary>How often the body repeats; null leaves that to the caller's count.</summary>
    public int? Items { get; set; }

    /// <summary>How each symbol that is read from an argument gets its value.</summary>
    public Dictionary<Expr, Term> Leaves { get; } = [];

    /// <summary>The equations that it needs solved.</summary>
    public IReadOnlyList<RootEquation> Equations => lowering.Equations;

    /// <summary>The method that solves each, which must be known before the routine is scheduled.</summary>
    public List<string> Solvers { get; } = [];

    public LocalNames Names { get; } = new();

    public List<Statement> Body { get; private set; } = [];

    public Expr Load(Input source, int offset = 0, string? name = null) => Define(name ?? source.Name, new Element(source, offset));

    /// <summary>Loads one value for each of <paramref name="like"/>, named after it.</summary>
    public Expr[] Load(Input source, int offset, IEnumerable<Expr> like) => Define(like, source, i => new Element(source, offset + i));

    /// <summary>A number that is the same for every lane.</summary>
    public Expr Uniform(Input source, int index, string name) =>
        Define(name, new($"Create(((double*){{0}})[{index}])", new Address(source)));

    /// <summary>For each cell the value of the cell before it, the first lane's coming from the previous pack.</summary>
    public Expr[] LoadPrevious(Input previous, Input own, int offset, Expr[] like) =>
        Define(like, previous, i => new("Lanes.Previous({0}, {1})", new Element(previous, offset + i), new Element(own, offset + i)));

    /// <summary>For each cell the value of the cell after it, the last lane's coming from the next pack.</summary>
    public Expr[] LoadNext(Input own, Input next, int offset, Expr[] like) =>
        Define(like, next, i => new("Lanes.Next({0}, {1})", new Element(own, offset + i), new Element(next, offset + i)));

    public void Store(Output target, int offset, IEnumerable<Expr> values, int stride = 1)
    {
        var lowered = Lower(values);
        if (Items > 1 && lowered.Length > 0 && target is { Place: >= 0, Stride: 0, Offset: "" })
        {
            throw new InvalidOperationException($"Every item would write to the same place in '{target.Name}'. Give it a stride.");
        }

        Array.ForEach(lowered, value => Names.Suggest(value, target.Place < 0 ? "" : target.Name));
        Body.Add(new Store(target, offset, stride, lowered));
    }

    /// <summary>Stores in some lanes, and keeps what is there in the others.</summary>
    public void StoreWhere(Expr lanes, Output target, int offset, IReadOnlyList<Expr> values) =>
        Store(target, offset, If(lanes, values, Load(target, offset, values)));

    /// <summary>Computes independent chains of equal length side by side.</summary>
    public void Interleave(IReadOnlyList<Expr[]> chains) => Body.Add(new Compute(Lower(chains.SelectMany(chain => chain)), chains.Count));

    /// <summary>Returns the lanes of a mask in one of the <see cref="Flags"/>.</summary>
    public void Flag(int slot, Expr mask)
    {
        var lowered = Lower([mask])[0];
        Names.Suggest(lowered, "flagged");
        Body.Add(new Flag(slot, lowered));
    }

    /// <summary>Repeats a step until no lane is unfinished. The first <paramref name="chains"/> values are interleaved.</summary>
    public Expr[] Iterate(Expr[] start, int chains, int limit, Func<Expr[], (Expr[] Next, Expr Unfinished)> step)
    {
        var (current, results) = (Fresh(start), Fresh(start));
        var (next, unfinished) = step(current);
        NameAfter(next, current, results);
        Body.Add(new Iteration(Lower(start), current, Lower(next), Lower([unfinished.Labelled("unfinished")])[0], results, chains, limit));
        return results;
    }

    /// <summary>Asks the cache for vectors that a later call will need.</summary>
    public void Prefetch(Input source, int offset, int vectors) => Body.Add(new Prefetch(source, offset, vectors));

    /// <summary>The body's values in the lanes of the mask and <paramref name="otherwise"/> in the rest. No lane, no work.</summary>
    public Expr[] When(Expr mask, Expr[] otherwise, Func<Expr[]> body)
    {
        var (outer, results) = (Body, Fresh(otherwise));
        Body = [];
        var values = body();
        NameAfter(values, results);
        outer.Add(new Branch(Lower([mask])[0], Lower(otherwise), Body, Lower(If(mask, values, otherwise)), results));
        Body = outer;
        return results;
    }

    /// <summary>Runs statements only if some lane needs them. What they store, they must mask themselves.</summary>
    public void When(Expr mask, Action body) => When(mask, [], () =>
    {
        body();
        return [];
    });

    /// <summary>Calls a pointwise kernel, given the values of each argument. Those for the results only name them.</summary>
    protected Expr[] Call(string method, (Input Argument, Expr[] Values)[] inputs, (Output Argument, Expr[] Values) results)
    {
        var (scratch, offsets, length) = (new Output($"scratch{calls++}", -1, 0), new int[inputs.Length + 1], 0);
        foreach (var (argument, values) in inputs)
        {
            Store(scratch, offsets[argument.Place] = length, values);
            length += values.Length;
        }

        offsets[results.Argument.Place] = length;
        Body.Add(new Call(method, scratch, length + results.Values.Length, offsets));
        return [.. results.Values.Select((like, i) => Load(scratch, length + i, like.Name))];
    }

    private Expr[] Lower(IEnumerable<Expr> values) => lowering.Lower([.. values]);

    private Expr[] Fresh(Expr[] like) => [.. like.Select(value => graph.Symbol(value.IsTruth ? "mask" : value.Name))];

    private void NameAfter(Expr[] values, params Expr[][] variables)
    {
        foreach (var (symbol, name) in variables.SelectMany(symbols => symbols.Select((symbol, i) => (symbol, Names.Own(values[i])))))
        {
            Names.Give(symbol, name.Length > 0 ? name : symbol.Name);
        }
    }

    private Expr[] Define(IEnumerable<Expr> like, Input source, Func<int, Term> leaf) => [.. like.Select((value, i) =>
    {
        var (symbol, name) = (Define(value.Name, leaf(i)), Names.Own(value));
        Names.Give(symbol, name.Length == 0 ? source.Name : source.Name is "state" or "fields" ? name : $"{name}_{source.Name}");
        return symbol;
    })];

    private Expr Define(string name, Term leaf)
    {
        var symbol = graph.Symbol(name);
        Leaves[symbol] = leaf;
        return symbol;
    }
}
