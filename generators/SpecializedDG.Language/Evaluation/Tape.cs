namespace SpecializedDG.Language.Evaluation;

/// <summary>Expressions compiled to a straight list of operations on registers. Immutable, so threads may share it.</summary>
public sealed class Tape
{
    // Round-off grows with the exponent, so higher powers are left to Math.Pow.
    private const int GreatestMultipliedPower = 16;

    private readonly List<Instruction> instructions = [];
    private readonly List<(int Register, double Value)> constants = [];
    private readonly List<(RootTapes Tapes, int[] Inputs)> searches = [];
    private readonly Stack<int> free = new();

    /// <param name="inputs">Symbols. Every symbol under the outputs must be among them.</param>
    /// <param name="outputs">What to compute. A truth value gives 1 or 0.</param>
    public Tape(IReadOnlyList<Expr> inputs, IReadOnlyList<Expr> outputs)
    {
        var registers = new Dictionary<Expr, int>();
        foreach (var input in inputs)
        {
            registers[input] = RegisterCount++;
        }

        var roots = outputs.Rewrite((node, operands) => node.Op == Op.Power ? MultiplyOut(operands[0], operands[1]) : null);
        var order = Traversal.EvaluationOrder(roots);
        var (results, lastUser) = (new HashSet<Expr>(roots), new Dictionary<Expr, Expr>());
        foreach (var node in order)
        {
            foreach (var operand in node.Inputs.Where(operand => operand.Operands.Count > 0 && !results.Contains(operand)))
            {
                lastUser[operand] = node;
            }
        }

        foreach (var node in order.Where(node => !registers.ContainsKey(node)))
        {
            registers[node] = node.Operands.Count == 0 ? Load(node) : Compute(node, registers, lastUser);
        }

        var used = new HashSet<Expr>(order);
        Reads = [.. inputs.Select(used.Contains)];
        Outputs = [.. roots.Select(root => registers[root])];
    }

    /// <summary>Whether each input matters; one that does not need not be filled.</summary>
    public IReadOnlyList<bool> Reads { get; }

    internal int RegisterCount { get; private set; }

    internal int[] Outputs { get; }

    /// <summary>Working memory for one thread, holding up to <paramref name="capacity"/> points at a time.</summary>
    public TapeRunner CreateRunner(int capacity = 256) => new(this, [.. instructions], constants, searches, capacity);

    private static Expr? MultiplyOut(Expr a, Expr exponent)
    {
        if (!exponent.IsConstant || exponent.Value != Math.Floor(exponent.Value) || Math.Abs(exponent.Value) > GreatestMultipliedPower)
        {
            return null;
        }

        var product = a.Graph.One;
        for (var remaining = (int)Math.Abs(exponent.Value); remaining > 0; remaining /= 2, a *= a)
        {
            product = remaining % 2 == 1 ? product * a : product;
        }

        return exponent.Value < 0 ? 1 / product : product;
    }

    private int Load(Expr leaf)
    {
        if (leaf.Op == Op.Symbol)
        {
            throw new ArgumentException($"The symbol '{leaf.Name}' is not among the inputs.", nameof(leaf));
        }

        constants.Add((RegisterCount, leaf.Value));
        return RegisterCount++;
    }

    private int Compute(Expr node, Dictionary<Expr, int> registers, Dictionary<Expr, Expr> lastUser)
    {
        foreach (var operand in node.Inputs.Distinct().Where(operand => lastUser.TryGetValue(operand, out var user) && user == node))
        {
            free.Push(registers[operand]);
        }

        int Operand(int i) => registers[node.Inputs[Math.Min(i, node.Inputs.Count - 1)]];
        var target = free.Count > 0 ? free.Pop() : RegisterCount++;
        instructions.Add(new(node.Op, target, Operand(0), Operand(1), Operand(2)));
        if (node.Op == Op.Root)
        {
            searches.Add((node.Equation.Tapes, [.. node.Inputs.Select(input => registers[input])]));
        }

        return target;
    }
}

internal readonly record struct Instruction(Op Op, int Target, int A, int B, int C);
