namespace SpecializedDG.Language.Expansion;

/// <summary>
/// What curved coordinates add to a model's equations. Along a direction b that an axis a widens, the unit vectors turn: e_a toward e_b
/// and e_b away from e_a, both at the rate κ = ∂ log g / ∂x of that axis. Every derivative gains this turn of its operand.
/// </summary>
internal sealed class Bending(Workspace space)
{
    private const double RoundOff = 1e-14; // Terms that cancel to this share of their size are equal.

    private static readonly int[] Strides = [1, 3]; // Of the last index of a tensor, and of its first.

    private readonly Expr[] curvatures = [.. space.Axes.Select(_ => space.Symbol("curvature", Uses.Derivative))];

    /// <summary>
    /// <see cref="Law.Bending"/>. A pressure acts across a radius even where nothing moves that way, so the equations are bound again with
    /// three components, of which those that the law lacks are then set to 0.
    /// </summary>
    public static Expr[][] Of(Workspace space, IReadOnlyDictionary<string, double> overrides)
    {
        if (!space.Geometry.IsCurved)
        {
            return [.. space.Axes.Select(_ => space.State.Select(_ => space.Graph.Zero).ToArray())];
        }

        var full = new Workspace(space.Syntax, space.Dimension, space.Geometry with { Components = 3 }, space.Diagnostics, space.Graph);
        var bending = new Bending(full);
        var equations = new Equations(full, bending);
        Definitions.Bind(full, overrides);
        equations.Bind();
        Expr[] own = [.. full.Variables.Zip(space.Variables, (wide, narrow) =>
            wide.Components.Select((_, i) => narrow.Components.ElementAtOrDefault(i) ?? space.Graph.Zero)).SelectMany(parts => parts)];
        return [.. bending.curvatures.Select((curvature, axis) =>
        {
            var power = space.Geometry.Widened(axis).Count;
            Expr[] terms = [.. Enumerable.Range(0, own.Length).Where(c => !own[c].IsZero)
                .Select(c => Collected(equations.Bent[c].Derivative(curvature) + (power * equations.Flux[axis][c])))];
            if ((full.UsesOf(terms) & ~(Uses.Point | Uses.NonFinite)) != 0)
            {
                space.Diagnostics.Add(Rule.NotBalanceLaw.At(space.Syntax.Span, $"In {space.Geometry.Coordinates} coordinates, a term with "
                    + "the derivative of a vector may hold only the state and the fields. For what varies in space, declare a field."));
            }

            return terms.Substitute([.. full.State, .. full.Fields], [.. own, .. space.Fields]);
        })];
    }

    public bool IsCurvature(Expr symbol) => curvatures.Contains(symbol);

    /// <summary>The part of an item's derivative along a direction that comes from the turn of the unit vectors.</summary>
    public Expr Turn(Value value, int item, int direction) => space.Graph.Sum(
        from axis in space.Axes
        where space.Geometry.Widened(axis).Contains(direction)
        from stride in Strides.Take(value.Rank)
        let index = item / stride % 3
        where index == direction || index == axis
        let other = value.Items[item + ((direction + axis - (2 * index)) * stride)]
        select curvatures[axis] * (index == direction ? other : -other));

    // Gathers like terms, so that those which cancel cost nothing and leave no round-off.
    private static Expr Collected(Expr sum)
    {
        var weights = new Dictionary<Expr, (double Net, double Gross)> { [sum] = (1, 1) };
        var (terms, order) = (new List<Expr>(), Traversal.PostOrder([sum]));
        foreach (var node in Enumerable.Reverse(order).Where(weights.ContainsKey))
        {
            var (net, gross) = weights[node];
            (Expr Part, double Factor)[] parts = node.Op switch
            {
                Op.Add or Op.Subtract => [(node.Operands[0], 1), (node.Operands[1], node.Op == Op.Add ? 1 : -1)],
                Op.Negate => [(node.Operands[0], -1)],
                Op.Multiply when node.Operands[0].IsConstant => [(node.Operands[1], node.Operands[0].Value)],
                Op.Divide when node.Operands[1].IsConstant => [(node.Operands[0], 1 / node.Operands[1].Value)],
                _ => [],
            };
            terms.AddRange(parts.Length == 0 && Math.Abs(net) > RoundOff * gross ? [net * node] : []);
            foreach (var (part, factor) in parts)
            {
                weights.TryGetValue(part, out var known);
                weights[part] = (known.Net + (factor * net), known.Gross + (Math.Abs(factor) * gross));
            }
        }

        return sum.Graph.Sum(terms);
    }
}
