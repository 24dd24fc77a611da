namespace SpecializedDG.Language.Algebra;

/// <summary>A scalar node of a <see cref="Algebra.Graph"/>. Equal expressions are the same object.</summary>
public sealed class Expr
{
    internal Expr(Graph graph, int id, Op op, Expr[] operands, double value, string name)
    {
        Graph = graph;
        Id = id;
        Op = op;
        Operands = operands;
        Value = value;
        Name = name;
    }

    public Graph Graph { get; }

    /// <summary>Order of creation: always greater than that of every operand.</summary>
    public int Id { get; }

    public Op Op { get; }

    public IReadOnlyList<Expr> Operands { get; }

    /// <summary>The value of a constant.</summary>
    public double Value { get; }

    /// <summary>The name of a symbol, or the name that the model first gave this value; empty otherwise.</summary>
    public string Name { get; private set; }

    /// <summary>What generated code calls a value without a name. Unlike a name, it never changes how the value is computed.</summary>
    public string Label { get; private set; } = "";

    /// <summary>What a <see cref="Op.Root"/> solves.</summary>
    public RootEquation Equation => field ??= new(this);

    /// <summary>The values from which it is computed: its operands or, for a root, the inputs of its equation.</summary>
    public IReadOnlyList<Expr> Inputs => Op == Op.Root ? Equation.Inputs : Operands;

    public bool IsConstant => Op == Op.Constant;

    public bool IsZero => Is(0);

    public bool IsTruth => Op is >= Op.True and <= Op.Not;

    public bool Is(double value) => Op == Op.Constant && Value == value;

    /// <summary>Names the value for people who read generated code. The first name stays.</summary>
    public Expr Named(string name)
    {
        if (Name.Length == 0 && Operands.Count > 0)
        {
            Name = name;
        }

        return this;
    }

    /// <summary>Labels an operation. The last label stays, since a caller knows better than a helper what a value is for.</summary>
    public Expr Labelled(string label)
    {
        Label = label.Length > 0 && Operands.Count > 0 ? label : Label;
        return this;
    }

    public static Expr operator +(Expr a, Expr b) => a.Graph.Apply(Op.Add, a, b);
    public static Expr operator -(Expr a, Expr b) => a.Graph.Apply(Op.Subtract, a, b);
    public static Expr operator *(Expr a, Expr b) => a.Graph.Apply(Op.Multiply, a, b);
    public static Expr operator /(Expr a, Expr b) => a.Graph.Apply(Op.Divide, a, b);
    public static Expr operator -(Expr a) => a.Graph.Apply(Op.Negate, a);
    public static Expr operator <(Expr a, Expr b) => a.Graph.Apply(Op.Less, a, b);
    public static Expr operator >(Expr a, Expr b) => b < a;
    public static Expr operator <=(Expr a, Expr b) => a.Graph.Apply(Op.LessOrEqual, a, b);
    public static Expr operator >=(Expr a, Expr b) => b <= a;
    public static Expr operator &(Expr a, Expr b) => a.Graph.Apply(Op.And, a, b);
    public static Expr operator |(Expr a, Expr b) => a.Graph.Apply(Op.Or, a, b);
    public static Expr operator !(Expr a) => a.Graph.Apply(Op.Not, a);

    public static Expr operator +(Expr a, double b) => a + a.Graph.Constant(b);
    public static Expr operator +(double a, Expr b) => b.Graph.Constant(a) + b;
    public static Expr operator -(Expr a, double b) => a - a.Graph.Constant(b);
    public static Expr operator -(double a, Expr b) => b.Graph.Constant(a) - b;
    public static Expr operator *(Expr a, double b) => a * a.Graph.Constant(b);
    public static Expr operator *(double a, Expr b) => b.Graph.Constant(a) * b;
    public static Expr operator /(Expr a, double b) => a / a.Graph.Constant(b);
    public static Expr operator /(double a, Expr b) => b.Graph.Constant(a) / b;
    public static Expr operator <(Expr a, double b) => a < a.Graph.Constant(b);
    public static Expr operator >(Expr a, double b) => a > a.Graph.Constant(b);
    public static Expr operator <=(Expr a, double b) => a <= a.Graph.Constant(b);
    public static Expr operator >=(Expr a, double b) => a >= a.Graph.Constant(b);
}
