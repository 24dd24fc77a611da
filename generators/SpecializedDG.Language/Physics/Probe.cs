namespace SpecializedDG.Language.Physics;

/// <summary>Evaluates expressions with their round-off at one point after another.</summary>
internal sealed class Probe
{
    private readonly (Op Op, int A, int B, int C)[] steps;
    private readonly Rounded[] slots;
    private readonly int[] outputs;
    private readonly int inputCount;

    public Probe(IReadOnlyList<Expr> inputs, IEnumerable<Expr> roots)
    {
        Expr[] wanted = [.. roots];
        var places = inputs.Select((input, i) => (input, i)).ToDictionary(pair => pair.input, pair => pair.i);
        var order = Traversal.PostOrder(wanted, places.ContainsKey);
        inputCount = inputs.Count;
        (steps, slots) = (new (Op, int, int, int)[order.Count], new Rounded[inputCount + order.Count]);
        for (var i = 0; i < order.Count; i++)
        {
            var node = order[i];
            int Operand(int k) => k < node.Operands.Count ? places[node.Operands[k]] : 0;
            steps[i] = (node.Operands.Count == 0 ? Op.Constant : node.Op, Operand(0), Operand(1), Operand(2));
            slots[places[node] = inputCount + i] = node.Op != Op.Symbol ? node.Value
                : throw new ArgumentException($"'{node.Name}' is not an input.", nameof(inputs));
        }

        outputs = [.. wanted.Select(root => places[root])];
    }

    /// <summary>The values, or null if one is not finite.</summary>
    public Rounded[]? At(double[] point)
    {
        for (var i = 0; i < inputCount; i++)
        {
            slots[i] = point[i];
        }

        for (var i = 0; i < steps.Length; i++)
        {
            var (op, a, b, c) = steps[i];
            if (op != Op.Constant)
            {
                slots[inputCount + i] = Rounded.Apply(op, slots[a], slots[b], slots[c]);
            }
        }

        var values = Array.ConvertAll(outputs, output => slots[output]);
        return Array.TrueForAll(values, value => value.IsFinite) ? values : null;
    }
}
