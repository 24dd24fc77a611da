namespace SpecializedDG.Language.Algebra;

/// <summary>Function notation for expressions, meant for <c>using static</c>.</summary>
public static class Functions
{
    public static Expr Sqrt(Expr a) => a.Graph.Apply(Op.Sqrt, a);

    public static Expr Abs(Expr a) => a.Graph.Apply(Op.Abs, a);

    public static Expr Exp(Expr a) => a.Graph.Apply(Op.Exp, a);

    public static Expr Log(Expr a) => a.Graph.Apply(Op.Log, a);

    public static Expr Pow(Expr a, Expr b) => a.Graph.Apply(Op.Power, a, b);

    public static Expr Pow(Expr a, double b) => Pow(a, a.Graph.Constant(b));

    public static Expr Min(Expr a, Expr b) => a.Graph.Apply(Op.Min, a, b);

    public static Expr Min(Expr a, double b) => Min(a, a.Graph.Constant(b));

    public static Expr Min(IEnumerable<Expr> values) => values.Aggregate(Min);

    public static Expr Max(Expr a, Expr b) => a.Graph.Apply(Op.Max, a, b);

    public static Expr Max(Expr a, double b) => Max(a, a.Graph.Constant(b));

    public static Expr Max(IEnumerable<Expr> values) => values.Aggregate(Max);

    public static Expr Equal(Expr a, Expr b) => a.Graph.Apply(Op.Equal, a, b);

    public static Expr If(Expr test, Expr a, Expr b) => test.Graph.Apply(Op.Select, test, a, b);

    public static Expr If(Expr test, Expr a, double b) => If(test, a, test.Graph.Constant(b));

    public static Expr If(Expr test, double a, double b) => If(test, test.Graph.Constant(a), b);

    public static Expr[] If(Expr test, IEnumerable<Expr> a, IEnumerable<Expr> b) => [.. a.Zip(b, (x, y) => If(test, x, y))];

    public static Expr Sum(this Graph graph, IEnumerable<Expr> terms) => terms.Aggregate(graph.Zero, (a, b) => a + b);

    public static Expr All(this Graph graph, IEnumerable<Expr> tests) => tests.Aggregate(graph.Truth(true), (a, b) => a & b);

    public static Expr Any(this Graph graph, IEnumerable<Expr> tests) => tests.Aggregate(graph.Truth(false), (a, b) => a | b);
}
