namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Keeps <c>nonnegative</c> quantities so. Only their amounts are changed: the far tail of a dye dips below 0 all the time,
/// and must not cost the flow its accuracy.
/// </summary>
internal static class AmountKernels
{
    private const double RoundOff = 1e-14; // The share of its terms by which a difference such as 1 − Y may miss 0.
    private const double Margin = 1e-12; // A squeeze goes this much further than needed, so that rounding cannot undo it.

    public static Expr Hold(Physics physics, Point point) =>
        physics.Graph.All(Quantities(physics).Select(quantity => !IsNegative(physics, quantity, point))).Labelled("nonnegative");

    /// <summary>The point with as much added as each quantity lacks. A trace may be changed so, since its flux serves both sides.</summary>
    public static Point Raised(Physics physics, Point point) =>
        Quantities(physics).Aggregate(point, (at, quantity) => Raised(physics, quantity, at, _ => physics.Graph.Truth(true)));

    /// <summary>Draws a cell's amounts toward their mean share of the density, as far as needed (Zhang and Shu).</summary>
    public static void Squeeze(LawRoutine routine, CellCall call, int degree)
    {
        var (physics, rule) = (routine.Physics, new NodalLine(degree));
        routine.Items = 1;
        var weights = physics.Axes.Select(axis => new LineMetric(routine, call, axis, rule.Count)).Aggregate<LineMetric, Expr[]>(
            [physics.Graph.One], (all, metric) =>
                [.. rule.Weights.SelectMany((own, i) => all.Select(rest => own * metric.Volume(i) * rest))]);
        var density = Array.FindIndex(physics.Symbols.State, physics.Law.IsPositive);
        foreach (var quantity in Quantities(physics))
        {
            Point[] nodes = [.. weights.Select((_, i) => new Point(
                routine.Load(call.Target, i * physics.Components, physics.Symbols.State),
                routine.Load(call.Fields, i * physics.FieldCount, physics.Symbols.Fields)))];
            var dips = routine.Load(call.Active) & physics.Graph.Any(nodes.Select(node => IsNegative(physics, quantity, node)));
            routine.When(dips.Labelled("dips"), () =>
            {
                var amounts = physics.Law.Amounts(quantity);
                Expr Density(Point node) => density < 0 ? physics.Graph.One : physics.Wetted(node).State[density];
                Expr Mean(Func<Point, Expr> value) => physics.Graph.Sum(nodes.Select((node, i) => weights[i] * value(node)));
                Point Blend(Point node, Expr kept) => node with
                {
                    State = [.. node.State.Select((own, c) => amounts.Contains(c)
                        ? (kept * own) + ((1 - kept) * (Mean(other => other.State[c]) / Mean(Density) * Density(node)).Labelled("even"))
                        : own)],
                };
                Expr Value(Point node) => physics.At(quantity, physics.Wetted(node));
                Expr Kept(Point node, Expr even) =>
                    If(IsNegative(physics, quantity, node), If(even > 0, even / (even - Value(node)), 0), 1);
                var kept = ((1 - Margin) * Min(nodes.Select(node => Kept(node, Value(Blend(node, physics.Graph.Zero)))))).Labelled("kept");

                // A mean that is negative by round-off alone is forgiven.
                var size = Max(routine.Uniform(call.Uniforms, Uniforms.Magnitudes + amounts[0], "magnitude"), Tiny.Divisor);
                Point[] squeezed =
                    [.. nodes.Select(node => Raised(physics, quantity, Blend(node, kept), lack => Abs(lack) <= RoundOff * size))];
                routine.Interleave([[.. squeezed.SelectMany(node => amounts.Select(c => node.State[c]))]]);
                foreach (var c in amounts)
                {
                    var values = nodes.Select((node, i) => If(dips, squeezed[i].State[c], node.State[c]));
                    routine.Store(call.Target, c, values, physics.Components);
                }
            });
        }
    }

    /// <summary>Whether a component is the depth, or an amount without which a quantity is 0.</summary>
    public static bool MayRunOut(Physics physics, int c) => c == physics.Depth || Quantities(physics).Any(quantity =>
        physics.Law.Amounts(quantity).Contains(c) && quantity.Substitute([physics.Symbols.State[c]], [physics.Graph.Zero]).IsZero);

    public static IEnumerable<Expr> Quantities(Physics physics) => physics.Law.Nonnegative.Select(quantity => quantity.Components[0]);

    private static Expr IsNegative(Physics physics, Expr quantity, Point point)
    {
        var terms = physics.Law.Amounts(quantity).Select(c => physics.Symbols.State[c]).Select(own => Abs(quantity.Derivative(own) * own));
        return physics.At(quantity < -RoundOff * physics.Graph.Sum(terms), physics.Wetted(point));
    }

    private static Point Raised(Physics physics, Expr quantity, Point point, Func<Expr, Expr> isAllowed)
    {
        var amount = physics.Law.Amounts(quantity)[0];
        var symbol = physics.Symbols.State[amount];

        // The quantity is linear in the amount, and vanishes at this.
        var least = physics.At(-quantity.Substitute([symbol], [physics.Graph.Zero]) / quantity.Derivative(symbol), physics.Wetted(point));
        var lacks = (physics.At(quantity, physics.Wetted(point)) < 0) & isAllowed(least - point.State[amount]);
        return point with { State = [.. point.State.Select((value, c) => c == amount ? If(lacks, least, value) : value)] };
    }
}
