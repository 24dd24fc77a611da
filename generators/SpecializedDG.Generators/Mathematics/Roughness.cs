namespace SpecializedDG.Generators.Mathematics;

/// <summary>The <see cref="JumpTest"/> along one axis.</summary>
/// <param name="physics">The law.</param>
/// <param name="axis">The direction of the jumps.</param>
/// <param name="uniform">Reads one of the <see cref="Uniforms"/>, under a name.</param>
internal sealed class Roughness(Physics physics, int axis, Func<int, string, Expr> uniform)
{
    public Expr PerFloor => FixedFloor is { } floor ? physics.Graph.Constant(1 / floor) : uniform(Uniforms.JumpFloor + 1, "perFloor");

    private Expr Floor => FixedFloor is { } floor ? physics.Graph.Constant(floor) : uniform(Uniforms.JumpFloor, "floor");

    // Where convexity changes, ringing can grow into waves of its own, so only round-off is spared. A scalar's shock has no wake.
    private double? FixedFloor => !physics.IsConvex ? JumpTest.RoundOff : physics.Components == 1 ? JumpTest.Floor : null;

    /// <summary>Whether a component may start as 0 and be filled by the others, as the stress of a standing wave is.</summary>
    public static bool HasPartners(Physics physics) =>
        physics.Components > 1 && Enumerable.Range(0, physics.Components).Any(physics.LacksOwnSize);

    /// <summary>The flux of each such component and the wave speed, which tell its magnitude before it has one.</summary>
    public static IEnumerable<Expr> Traffic(Physics physics)
    {
        var point = physics.Wetted(physics.Symbols);
        Expr Flux(int c) => Max(physics.Axes.Select(along => physics.Traffic(along, point)[c]));
        return point.State.Select((_, c) => physics.LacksOwnSize(c) ? Flux(c) : physics.Graph.Zero)
            .Append(Max(physics.Axes.Select(along => physics.Speed(along, point))));
    }

    /// <summary>
    /// The size of each component, times a wave speed: |U| + |F| / speed. The components of a vector share that of the normal one.
    /// One that may vanish with its flux keeps its initial magnitude besides.
    /// </summary>
    public Expr[] Sizes(IReadOnlyList<Expr> state, IReadOnlyList<Expr> traffic, Expr speed)
    {
        Expr Amount(int c) => Abs(state[c]) + (physics.MayVanish(c) ? uniform(Uniforms.Magnitudes + c, "magnitude") : physics.Graph.Zero);
        Expr Size(int[] group) => (speed * Max(group.Select(Amount))) + traffic[group[group.Length == 1 ? 0 : axis]];
        return state.Select((_, c) => Size(physics.Alike(c))).Labelled("size", physics.Symbols.State);
    }

    /// <summary>
    /// Whether the greatest jump stands out from the greatest range. Setting each component against its own range would let
    /// the noise in one that is 0 decide. A range counts no higher than the size, or a dense neighbour would excuse any jump in thin gas.
    /// </summary>
    public Expr IsRough(Point point, IEnumerable<Expr> jumps, IEnumerable<Expr> ranges) => Judge(point, jumps, ranges).IsRough;

    /// <summary>The same, with that jump.</summary>
    public (Expr IsRough, Expr Jump) Judge(Point point, IEnumerable<Expr> jumps, IEnumerable<Expr> ranges)
    {
        var speed = Max(physics.Speed(axis, point), Tiny.Divisor).Labelled("speed");
        var traffic = physics.Traffic(axis, point).Select((own, c) =>
            physics.MayVanish(c) && physics.VectorAxes[c] < 0 ? Max(physics.Axes.Select(other => physics.Traffic(other, point)[c])) : own);
        var sizes = Sizes(point.State, [.. traffic], speed);
        var inverses = sizes.Select(size => speed / Max(size, Tiny.Square)).Labelled("per_size", physics.Symbols.State);
        Expr Greatest(IEnumerable<Expr> values) => Max(values.Zip(inverses, (value, inverse) => Abs(value) * inverse));
        var jump = Greatest(jumps).Labelled("jump");
        return (jump > (JumpTest.Share * Min(Greatest(ranges), 1).Labelled("range")) + Floor, jump);
    }
}
