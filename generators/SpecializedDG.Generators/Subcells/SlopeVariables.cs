namespace SpecializedDG.Generators.Subcells;

/// <summary>
/// The variables that get slopes in subcells: the primitive ones, as far as the law shows them. A vector that is the flux of a positive
/// component is divided by it, as is everything in a law that can dry. A positive quantity stands in for a scalar in which it is linear,
/// as the pressure does for the energy. In fast, cold flow, slopes of the state itself would leave no pressure on the edges.
/// </summary>
internal sealed class SlopeVariables
{
    private readonly Physics physics;
    private readonly Monomials monomials = new();
    private readonly Expr[] state, forward;

    // The way back, with the state's symbols standing for the variables.
    private Expr[] back;

    public SlopeVariables(Physics physics)
    {
        (this.physics, state, forward, back) = (physics, physics.Symbols.State, [.. physics.Symbols.State], [.. physics.Symbols.State]);
        var positives = physics.Positives(physics.Symbols);
        for (var c = 0; c < state.Length; c++)
        {
            if (Carrier(c, positives) is >= 0 and var carrier)
            {
                (forward[c], back[c]) = (state[c] / physics.Wetted(physics.Symbols).State[carrier], state[c] * state[carrier]);
            }
        }

        foreach (var quantity in physics.Law.Drying is null ? positives.Except(state) : [])
        {
            StandIn(quantity, positives);
        }

        back = Shorten(back);
    }

    public Expr[] Of(Point point) => physics.At(forward, point).Labelled("primitive", state);

    public Point PointOf(Expr[] variables, Expr[] fields) => new(physics.At(back, new Point(variables, fields)), fields);

    /// <summary>Formulas in the state, as formulas in which its symbols stand for the variables.</summary>
    public Expr[] InVariables(IReadOnlyList<Expr> formulas) => Shorten(formulas.Substitute(state, back));

    public Expr[] Shorten(IEnumerable<Expr> formulas) => monomials.Shorten(formulas);

    /// <summary>The matrix A of ∂V/∂t + A ∂V/∂x = 0, in the variables V.</summary>
    public Expr[][] Jacobian(int axis)
    {
        var fluxColumns = InVariables(physics.Law.Flux[axis]).Jacobian(state).Transpose().Zip(
            back.Jacobian(state).Transpose(),
            (column, change) => Plus(column, physics.Products.Times(axis, physics.Symbols with { State = back }, change))).ToArray();
        return [.. forward.Jacobian(state).Select(InVariables).Select(row => Shorten(fluxColumns.Select(column => Dot(row, column))))];
    }

    // The component by which another is divided, or -1.
    private int Carrier(int c, Expr[] positives) => physics.Law.Drying is { Depth: var depth }
        ? c == depth ? -1 : depth
        : Enumerable.Range(0, state.Length)
            .Where(i => physics.VectorAxes[c] >= 0 && positives.Contains(state[i]) && physics.Law.Flux[0][i] == state[physics.Alike(c)[0]])
            .DefaultIfEmpty(-1).First();

    private void StandIn(Expr quantity, Expr[] positives)
    {
        var inVariables = quantity.Substitute(state, back);
        var c = Enumerable.Range(0, state.Length)
            .Where(i => physics.VectorAxes[i] < 0 && forward[i] == state[i] && !positives.Contains(state[i]))
            .Where(i => inVariables.Derivative(state[i]) is { IsZero: false } slope && !slope.DependsOn([state[i]]))
            .DefaultIfEmpty(-1).Last();
        if (c >= 0)
        {
            var solved = (state[c] - inVariables.Substitute([state[c]], [physics.Graph.Zero])) / inVariables.Derivative(state[c]);
            (forward[c], back) = (quantity, back.Substitute([state[c]], [solved]));
        }
    }
}
