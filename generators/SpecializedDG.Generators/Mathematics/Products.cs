namespace SpecializedDG.Generators.Mathematics;

/// <summary>The non-conservative products B(U) ∂U/∂x of a law. Everything here is 0 for a law that has none.</summary>
internal sealed class Products(Physics physics)
{
    private static readonly GaussRule Rule = new(3); // Its error is of seventh order in a jump.

    public bool Drive(int axis, int component) => physics.Law.Products[axis][component].Any(entry => !entry.IsZero);

    /// <summary>B at a point, times a change or a slope of the state.</summary>
    public Expr[] Times(int axis, Point point, IReadOnlyList<Expr> change) =>
        Matrix(axis, point).Select(row => Dot(row, change)).Labelled("product", physics.Symbols.State);

    /// <summary>Σ |B U|, which is to a product what |F| is to a flux.</summary>
    public Expr[] Sizes(int axis, Point point) =>
        [.. Matrix(axis, point).Select(row => physics.Graph.Sum(row.Zip(point.State, (entry, value) => Abs(entry * value))))];

    /// <summary>∫ B dU along the straight path between two points (Dal Maso, LeFloch and Murat).</summary>
    public Expr[] Along(int axis, Point from, Point to)
    {
        if (!physics.Law.HasProducts)
        {
            return [.. from.State.Select(_ => physics.Graph.Zero)];
        }

        var (change, middle, symbols) = (Minus(to.State, from.State), from.Midway(to), physics.Symbols.Trace);
        Expr[] Moved(Expr[] centre, Expr[] span, double place) => [.. centre.Zip(span, (value, step) => value + (0.5 * place * step))];
        Point At(double place) => new(Moved(middle.State, change, place), Moved(middle.Fields, Minus(to.Fields, from.Fields), place));
        var (lower, centre, upper) = (Matrix(axis, At(-Rule.Nodes[2])), Matrix(axis, middle), Matrix(axis, At(Rule.Nodes[2])));

        // The middle alone is exact for a linear entry.
        Expr Mean(Expr entry, int i, int j) => entry.IsConstant || new[] { entry }.Jacobian(symbols)[0].All(slope => slope.IsConstant)
            ? centre[i][j]
            : (Rule.Weights[1] * centre[i][j]) + (Rule.Weights[2] * (lower[i][j] + upper[i][j]));
        return physics.Law.Products[axis].Select((row, i) => Dot(change, row.Select((entry, j) => Mean(entry, i, j))))
            .Labelled("path", physics.Symbols.State);
    }

    private Expr[][] Matrix(int axis, Point point) => [.. physics.Law.Products[axis]
        .Select(row => row.All(entry => entry.IsZero) ? [.. row] : physics.At(row, physics.Wetted(point)))];
}
