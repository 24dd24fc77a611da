using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Mathematics;

/// <summary>The non-conservative products B(U) ∂U/∂x of a law. Everything here is 0 for a law that has none.</summary>
internal sealed class Products(Physics physics)
{
    public bool Drive(int axis, int component) => physics.Law.Products[axis][component].Any(entry => !entry.IsZero);

    /// <summary>B at a point, times a change or a slope of the state.</summary>
    public Expr[] Times(int axis, Point point, IReadOnlyList<Expr> change) =>
        Matrix(axis, point).Select(row => Dot(row, change)).Labelled("product", physics.Symbols.State);

    /// <summary>Σ |B U|, which is to a product what |F| is to a flux.</summary>
    public Expr[] Sizes(int axis, Point point) =>
        [.. Matrix(axis, point).Select(row => physics.Graph.Sum(row.Zip(point.State, (entry, value) => Abs(entry * value))))];

    /// <summary>
    /// ∫ a dG along the straight path between two states (Dal Maso, LeFloch and Murat), at their mean fields. It is Romberg's rule on
    /// sums of ā ΔG, which are exact for the derivative of a product of two, and stay bounded however steep G is.
    /// </summary>
    public Expr[] Along(int axis, Point from, Point to)
    {
        var terms = physics.Law.ProductTerms.Where(term => term.Axis == axis).ToLookup(term => term.Component);
        if (terms.Count == 0)
        {
            return [.. from.State.Select(_ => physics.Graph.Zero)];
        }

        var middle = from.Midway(to);
        Point[] path = [.. new[] { from.State, Mean(from.State, middle.State), middle.State, Mean(middle.State, to.State), to.State }
            .Select(state => physics.Wetted(middle with { State = state }))];
        bool IsLinear(Expr value) =>
            !new[] { value }.Jacobian(physics.Symbols.State)[0].Any(slope => slope.DependsOn(physics.Symbols.State));
        Expr Integral(Product term)
        {
            Expr[] factors = [.. path.Select(point => physics.At(term.Factor, point))];
            Expr[] operands = [.. path.Select(point => physics.At(term.Operand, point))];
            Expr Piece(int a, int b) => (factors[a] + factors[b]) * (operands[b] - operands[a]);
            return IsLinear(term.Factor) && IsLinear(term.Operand)
                ? 0.5 * Piece(0, 4)
                : (32.0 / 45 * (Piece(0, 1) + Piece(3, 4) + (Piece(1, 2) + Piece(2, 3))))
                    - (10.0 / 45 * (Piece(0, 2) + Piece(2, 4))) + (0.5 / 45 * Piece(0, 4));
        }

        return from.State.Select((_, c) => physics.Graph.Sum(terms[c].Select(Integral))).Labelled("path", physics.Symbols.State);
    }

    private Expr[][] Matrix(int axis, Point point) => [.. physics.Law.Products[axis]
        .Select(row => row.All(entry => entry.IsZero) ? [.. row] : physics.At(row, physics.Wetted(point)))];
}
