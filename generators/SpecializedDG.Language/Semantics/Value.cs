namespace SpecializedDG.Language.Semantics;

/// <summary>A scalar (rank 0), a vector (1) or a tensor (2, by rows), expanded for one dimension.</summary>
internal sealed record Value(int Rank, IReadOnlyList<Expr> Items)
{
    /// <summary>The value of a name whose definition has a fault.</summary>
    public static Value Faulty { get; } = new(0, []);

    /// <summary>A written 0, which also serves as a vector or a tensor.</summary>
    public bool IsPlainZero { get; init; }

    /// <summary>The formula of a <c>let</c>, to trace a fault back to it.</summary>
    public (Scope Scope, Node Formula)? Definition { get; init; }

    public bool IsTruth => Rank == 0 && Items[0].IsTruth;

    public string Kind => KindOf(Rank);

    /// <summary>The value with a truth turned into 1 or 0.</summary>
    public Value Numeric => IsTruth ? Of(Functions.If(Items[0], 1, 0)) : this;

    public static string KindOf(int rank) => rank == 0 ? "a scalar" : rank == 1 ? "a vector" : "a tensor";

    public static Value Of(Expr scalar) => new(0, [scalar]);

    public static Value Of(Quantity quantity) => new(quantity.IsVector ? 1 : 0, quantity.Components);

    public static Value Vector(IEnumerable<Expr> components) => new(1, [.. components]);

    public static Value Tensor(int dimension, Func<int, int, Expr> entry) =>
        new(2, [.. Enumerable.Range(0, dimension * dimension).Select(i => entry(i / dimension, i % dimension))]);

    public Value Map(Func<Expr, Expr> change) => new(Rank, [.. Numeric.Items.Select(change)]);

    /// <summary>A plain 0 at the given rank; any other value as it is.</summary>
    public Value Widened(int rank, int dimension) =>
        IsPlainZero && rank > 0 ? new(rank, [.. Enumerable.Repeat(Items[0], rank == 1 ? dimension : dimension * dimension)]) : Numeric;

    public Expr Scalar(Node source, string what) =>
        Rank == 0 ? Numeric.Items[0] : throw Rule.WrongKind.Fault(source.Span, $"{what} must be a scalar, but this is {Kind}."
            + (Rank == 1 ? " Use dot(a, b), norm(v) or a component such as v.x." : ""));

    public Quantity AsQuantity(string name) => new(name, Rank == 1, Numeric.Items);

    public string ComponentName(string name, int index) =>
        Rank == 0 ? name : Rank == 1 ? $"{name}_{"xyz"[index]}" : $"{name}_{"xyz"[index / Side]}{"xyz"[index % Side]}";

    public Value Named(string name)
    {
        for (var i = 0; i < Items.Count; i++)
        {
            Items[i].Named(ComponentName(name, i));
        }

        return this;
    }

    private int Side => (int)Math.Sqrt(Items.Count);
}
