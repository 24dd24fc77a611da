namespace SpecializedDG.Generators.Emit;

/// <summary>
/// Turns lowered expressions into terms. A value gets a local if it is shared, named or long; the rest is written in place,
/// which keeps a method within the number of locals that the JIT holds in registers.
/// </summary>
internal sealed class TermBuilder
{
    private const int LongestInline = 110; // In columns: about what a reader takes in as one line.

    private readonly Routine routine;
    private readonly ConstantPool constants;
    private readonly List<Instruction> code;
    private readonly Dictionary<Expr, int> uses = [];
    private readonly HashSet<Expr> fusable;
    private Dictionary<Expr, Term> terms = [];
    private int locals;

    public TermBuilder(Routine routine, ConstantPool constants, List<Instruction> code)
    {
        (this.routine, this.constants, this.code) = (routine, constants, code);
        Expr[] roots = [.. routine.Body.SelectMany(statement => statement.Roots)];
        var nodes = Traversal.PostOrder(roots);
        nodes.ForEach(routine.Names.Derive);
        foreach (var node in nodes.SelectMany(user => user.Operands).Concat(roots))
        {
            uses[node] = uses.TryGetValue(node, out var count) ? count + 1 : 1;
        }

        // In a + c b and a - c b, two fused operations beat a product and two sums.
        var summands = nodes.Where(node => node.Op is Op.Add or Op.Subtract).SelectMany(sum => sum.Operands)
            .Where(term => term.Op == Op.Multiply).ToList();
        var inTwoSums = summands.Where(term => uses[term] == 2).GroupBy(term => term).Where(both => both.Count() == 2);
        foreach (var product in inTwoSums.Select(both => both.Key).ToList())
        {
            uses[product] = 1;
            uses[product.Operands[0]]++;
            uses[product.Operands[1]]++;
        }

        // These stay in place however long they are, so that rounding never depends on the length of a name.
        fusable = [.. summands.Where(product => uses[product] == 1)];
    }

    /// <summary>The nodes under the roots that have no term yet, operands first.</summary>
    public List<Expr> Missing(IEnumerable<Expr> roots) => Traversal.PostOrder(roots, terms.ContainsKey);

    /// <summary>Defines whatever the value needs, and returns its term.</summary>
    public Term Of(Expr value)
    {
        Missing([value]).ForEach(Prepare);
        return terms[value];
    }

    /// <summary>Gives the values locals, taking steps from each of the equal chains in turn.</summary>
    public void Hold(IReadOnlyList<Expr> values, int chains = 1)
    {
        var length = values.Count / Math.Max(chains, 1);
        var steps = Enumerable.Range(0, chains)
            .SelectMany(chain => Missing(values.Skip(chain * length).Take(length)).Select((node, turn) => (node, turn)))
            .OrderBy(step => step.turn)
            .ToList();
        foreach (var node in steps.Select(step => step.node).Concat(values))
        {
            if (Of(node) is not Local && values.Contains(node) && node.Op is not (Op.Constant or Op.Pair))
            {
                terms[node] = Declare(node, terms[node]);
            }
        }
    }

    /// <summary>Declares a local, with a number that keeps it apart. Its width ignores labels, so that they move no spill.</summary>
    public Local Declare(Expr node, Term value)
    {
        var number = $"_{locals++}";
        var width = CodeWriter.Identifier(node.Name).Length + number.Length;
        var local = new Local(CodeWriter.Identifier(routine.Names.Of(node)) + number) { Width = width };
        code.Add(new(Effect.Define, value, local));
        return local;
    }

    public void Bind(Expr[] symbols, Local[] variables)
    {
        for (var i = 0; i < symbols.Length; i++)
        {
            terms[symbols[i]] = variables[i];
        }
    }

    /// <summary>Forgets afterwards the locals that a nested block declares.</summary>
    public void InBlock(Action write)
    {
        var outer = terms;
        terms = new(outer);
        write();
        terms = outer;
    }

    private void Prepare(Expr node)
    {
        var term = Build(node, [.. node.Operands.Select(operand => terms[operand])]);
        var inline = node.IsConstant || node.Op is Op.True or Op.False or Op.Pair || fusable.Contains(node)
            || (uses[node] == 1 && term.Width < LongestInline && (node.Name.Length == 0 || node.Op is Op.Symbol or Op.Multiply));
        terms[node] = inline ? term : Declare(node, term);
    }

    private Term Build(Expr node, Term[] operands) => node.Op switch
    {
        Op.Constant => node.IsZero ? new("V.Zero") : constants.Of(node.Value),
        Op.Symbol => routine.Leaves[node],
        Op.Add when (Fused("MultiplyAddEstimate", node, 1) ?? Fused("MultiplyAddEstimate", node, 0)) is { } fused => fused,
        Op.Subtract when (Fused("Lanes.SubtractProduct", node, 1) ?? Fused("Lanes.ProductMinus", node, 0)) is { } fused => fused,
        Op.Select when node.Operands[2].IsZero => new(Format(Op.And), operands[0], operands[1]),
        Op.Abs => new("AndNot({0}, {1})", operands[0], constants.SignBit),
        Op.Power => new($"Lanes.RoughPower({{0}}, {CodeWriter.Literal(node.Operands[1].Value)})", operands[0]),
        Op.Call => new($"Lanes.Call(&{routine.Solvers[(int)node.Operands[1].Value]}, [{{0}}])", operands[0]),
        _ => new(Format(node.Op), operands),
    };

    private static string Format(Op op) => op switch
    {
        Op.True => "V.AllBitsSet",
        Op.False => "V.Zero",
        Op.Add => "({0} + {1})",
        Op.Subtract => "({0} - {1})",
        Op.Multiply => "({0} * {1})",
        Op.Divide => "({0} / {1})",
        Op.Negate => "(-{0})",
        Op.Pair => "{0}, {1}",
        Op.And => "({0} & {1})",
        Op.Or => "({0} | {1})",
        Op.Not => "(~{0})",
        Op.Less => "LessThan<double>({0}, {1})",
        Op.LessOrEqual => "LessThanOrEqual<double>({0}, {1})",
        Op.Equal => "S.Equals<double>({0}, {1})",
        Op.Select => "Lanes.Select({0}, {1}, {2})",
        Op.Min or Op.Max => $"{op}Native({{0}}, {{1}})",
        Op.Floor or Op.Exp or Op.Log or Op.Sin or Op.Cos => $"{op}({{0}})",
        Op.Sqrt => "Lanes.Sqrt({0})",
        Op.Atan2 => "Lanes.Each(&Math.Atan2, {0}, {1})",
        _ => $"Lanes.Each(&Math.{op}, {{0}})",
    };

    // A product that nothing else needs joins its sum in one instruction.
    private Term? Fused(string function, Expr sum, int side) =>
        sum.Operands[side] is { Op: Op.Multiply, Operands: [var a, var b] } product && terms[product] is not Local
            ? new(function + "({0}, {1}, {2})", terms[a], terms[b], terms[sum.Operands[1 - side]])
            : null;
}
