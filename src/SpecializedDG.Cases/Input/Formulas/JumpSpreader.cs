using System.Collections.Concurrent;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>
/// Makes a rate that jumps in space deliver its true amount, wherever the jump lies among the nodes. Each node takes the two sides
/// by their shares of the part of the cell that it stands for.
/// </summary>
/// <param name="inputs">It gains a symbol for each part of a formula that jumps with the place alone.</param>
/// <param name="survey">Gives the mesh and its nodes.</param>
/// <param name="remembers">Whether to keep the values, for points on a side that are asked for in every stage.</param>
internal sealed class JumpSpreader(PointInputs inputs, Survey survey, bool remembers)
{
    private readonly Dictionary<Expr, Expr> means = [];

    public Expr[] Spread(IReadOnlyList<Expr> rates)
    {
        HashSet<Expr> ofPlace = [.. inputs.OfPlace], jumping = [.. inputs.Outlines];

        // For each node that holds such a jump, what replaces it. For a test that is the share in which it holds.
        var replaced = new Dictionary<Expr, Expr>();
        Expr Number(Expr node) => node.IsTruth ? If(node, 1, 0) : node;
        Expr New(Expr node) =>
            ofPlace.Contains(node) && jumping.Contains(node) ? Mean(Number(node)) : replaced.GetValueOrDefault(node) ?? Number(node);
        foreach (var node in Traversal.PostOrder(rates).Where(node => node.Op != Op.Symbol))
        {
            var isFixed = node.Operands.All(ofPlace.Contains);
            ofPlace.UnionWith(isFixed ? [node] : []);
            if (isFixed && (node.Op is Op.Less or Op.LessOrEqual or Op.Floor || node.Operands.Any(jumping.Contains)))
            {
                jumping.Add(node);
            }
            else if (node.Operands.Any(operand => jumping.Contains(operand) || replaced.ContainsKey(operand)))
            {
                replaced[node] = Combine(node, [.. node.Operands.Select(New)]);
            }
        }

        return [.. rates.Select(New)];
    }

    private static Expr Combine(Expr node, Expr[] parts)
    {
        var (a, b) = (parts[0], parts[^1]);
        return node.Op switch
        {
            Op.And => a * b,
            Op.Or => a + b - (a * b),
            Op.Not => 1 - a,
            Op.Select when (a * parts[1]) + ((1 - a) * b) is var blend =>
                If((a > 0) & (a < 1) & (Abs(blend) < double.MaxValue), blend, If(a > 0.5, parts[1], b)),
            _ => node.IsTruth ? If(node.Graph.Apply(node.Op, parts), 1, 0) : node.Graph.Apply(node.Op, parts),
        };
    }

    private Expr Mean(Expr value)
    {
        if (means.TryGetValue(value, out var symbol))
        {
            return symbol;
        }

        var mean = new SubcellMean(survey.Mesh, survey.Rule, new PointProgram(inputs, inputs.DecideInside([value]), []).Evaluate);
        var known = new ConcurrentDictionary<(double, double, double), double>();
        return means[value] = inputs.Add(value.Graph.Symbol("a share"), (points, start, values) =>
        {
            Span<double> on = stackalloc double[3], inside = stackalloc double[3];
            for (var i = 0; i < values.Length; i++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    (on[axis], inside[axis]) = (points.Coordinates(axis)[start + i], points.Inside(axis)[start + i]);
                }

                var key = (inside[0], inside[1], inside[2]);
                values[i] = !remembers ? mean.At(on, inside)
                    : known.TryGetValue(key, out var kept) ? kept
                    : known[key] = mean.At(on, inside);
            }
        });
    }
}
