using SpecializedDG.Language.Evaluation;

namespace SpecializedDG.Language.Physics;

/// <summary>Evaluates expressions with their round-off at one point after another.</summary>
internal sealed class Probe
{
    private readonly (Op Op, int A, int B, int C)[] steps;
    private readonly Rounded[] slots;
    private readonly int[] outputs;
    private readonly int inputCount;
    private readonly Dictionary<int, Func<Rounded>> searches = [];

    public Probe(IReadOnlyList<Expr> inputs, IEnumerable<Expr> roots)
    {
        Expr[] wanted = [.. roots];
        var places = inputs.Select((input, i) => (input, i)).ToDictionary(pair => pair.input, pair => pair.i);
        var order = Traversal.EvaluationOrder(wanted, places.ContainsKey);
        inputCount = inputs.Count;
        (steps, slots) = (new (Op, int, int, int)[order.Count], new Rounded[inputCount + order.Count]);
        for (var i = 0; i < order.Count; i++)
        {
            var node = order[i];
            int Operand(int k) => k < node.Inputs.Count ? places[node.Inputs[k]] : 0;
            if (node.Op == Op.Root)
            {
                searches[i] = Search(node.Equation.Tapes, [.. node.Inputs.Select(input => places[input])]);
            }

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
                slots[inputCount + i] = op == Op.Root ? searches[i]() : Rounded.Apply(op, slots[a], slots[b], slots[c]);
            }
        }

        var values = Array.ConvertAll(outputs, output => slots[output]);
        return Array.TrueForAll(values, value => value.IsFinite) ? values : null;
    }

    // The root's round-off is what nudging each input in turn does to it.
    private Func<Rounded> Search(RootTapes tapes, int[] inputs)
    {
        var (solve, roots) = (tapes.CreateRunner(inputs.Length + 1), new double[inputs.Length + 1]);
        double Input(int place, bool nudged) => slots[place].Value + (nudged ? Rounded.Nudge * slots[place].Size : 0);
        return () =>
        {
            var columns = inputs.Select((place, i) => roots.Select((_, point) => Input(place, point == i + 1)).ToArray());
            solve([.. columns], roots, roots.Length);
            var changes = roots.Select(root => Math.Abs(root - roots[0])).Where(change => change > 0);
            return new(roots[0], Math.Abs(roots[0]) + (changes.Sum() / Rounded.Nudge));
        };
    }
}
