namespace SpecializedDG.Generators.Mathematics;

/// <summary>Multiplies expressions out, so that terms cancel: a gas's Jacobian in primitive variables keeps three entries.</summary>
internal sealed class Monomials
{
    private const int MostTerms = 24; // A longer sum stays a single factor, which bounds the work.
    private const double Cancelled = 1e-13; // Like terms whose sum is under this share of the greatest differ by round-off.

    private readonly Dictionary<Expr, Term[]> sums = [];

    // What stands under each square root that is a factor.
    private readonly Dictionary<Expr, Term> radicands = [];

    /// <summary>Each expression multiplied out or, if that is no shorter, as it is.</summary>
    public Expr[] Shorten(IEnumerable<Expr> roots) => [.. roots.Select(root =>
    {
        foreach (var node in Traversal.PostOrder([root], sums.ContainsKey))
        {
            sums[node] = Expand(node);
        }

        var expanded = Write(root.Graph, sums[root]);
        return Traversal.PostOrder([expanded]).Count < Traversal.PostOrder([root]).Count ? expanded : root;
    })];

    private static Term[] Factor(Expr value) => value.IsZero ? [] : [value.IsConstant ? new(value.Value, []) : new(1, [(value, 1)])];

    private static Term[] Negated(Term[] sum) => [.. sum.Select(term => term with { Coefficient = -term.Coefficient })];

    private static Term Raised(Term term, int power) =>
        new(Math.Pow(term.Coefficient, power), [.. term.Factors.Select(factor => (factor.Base, factor.Power * power))]);

    private static Term[] Collect(IEnumerable<Term> terms) =>
    [
        .. from term in terms
           group term by string.Join(" ", term.Factors.Select(factor => $"{factor.Base.Id}^{factor.Power}")) into like
           let total = like.Sum(term => term.Coefficient)
           where !(Math.Abs(total) <= Cancelled * like.Max(term => Math.Abs(term.Coefficient)))
           select like.First() with { Coefficient = total },
    ];

    private static Expr Write(Graph graph, Term[] sum) => graph.Sum(sum.Select(term => term.Coefficient * term.Factors
        .SelectMany(factor => Enumerable.Repeat(factor.Power > 0 ? factor.Base : 1 / factor.Base, Math.Abs(factor.Power)))
        .Aggregate(graph.One, (product, factor) => product * factor)));

    private Term[] Expand(Expr node)
    {
        if (node.Operands.Count == 0)
        {
            return Factor(node);
        }

        Term[] a = sums[node.Operands[0]], b = sums[node.Operands[node.Operands.Count - 1]];
        Expr Written(Term[] sum) => Write(node.Graph, sum);
        var expanded = node.Op switch
        {
            Op.Add => Collect(a.Concat(b)),
            Op.Subtract => Collect(a.Concat(Negated(b))),
            Op.Negate => Negated(a),
            Op.Multiply => Product(a, b),
            Op.Divide when b.Length > 0 => Product(a, [Raised((b.Length == 1 ? b : Factor(Written(b)))[0], -1)]),
            Op.Power when node.Operands[1].Is(2) => Product(a, a),
            _ => null,
        };
        if (expanded?.Length <= MostTerms)
        {
            return expanded;
        }

        var whole = node.Graph.Apply(node.Op, [.. node.Operands.Select(operand => Written(sums[operand]))]);
        if (node.Op == Op.Sqrt && a.Length == 1)
        {
            radicands[Sqrt(Written(a))] = a[0];
        }

        return Factor(whole);
    }

    private Term[] Product(Term[] a, Term[] b) => Collect(a.SelectMany(left => b.Select(right => Times(left, right))));

    // A square root keeps the power 1 at most, and the rest goes to what stands under it.
    private Term Times(Term a, Term b)
    {
        (Expr Base, int Power)[] factors = [.. a.Factors.Concat(b.Factors).GroupBy(factor => factor.Base).OrderBy(like => like.Key.Id)
            .Select(like => (like.Key, like.Sum(factor => factor.Power))).Where(factor => factor.Item2 != 0)];
        var product = new Term(a.Coefficient * b.Coefficient, factors);
        if (Array.FindIndex(factors, factor => factor.Power != 1 && radicands.ContainsKey(factor.Base)) is >= 0 and var root)
        {
            var power = factors[root].Power;
            factors[root].Power = power & 1;
            return Times(product, Raised(radicands[factors[root].Base], power >> 1));
        }

        return product;
    }

    private sealed record Term(double Coefficient, (Expr Base, int Power)[] Factors);
}
