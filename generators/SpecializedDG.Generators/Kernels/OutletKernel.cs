namespace SpecializedDG.Generators.Kernels;

/// <summary>The trace outside an open side: a steady state, plus the waves by which the inside differs from it and that leave.</summary>
internal static class OutletKernel
{
    private const double Standing = 1e-6; // A wave below this share of the greatest speed stands. It does not leave, and so is damped.
    private const double MostSpeedUp = 2; // An outside that is this many times as fast as the inside could stop the clock.

    public static void Write(LawRoutine routine, OutletCall call)
    {
        var (physics, axis) = routine;
        var inside = routine.ReadPoint(call.Trace, call.Fields);
        var steady = inside with { State = routine.Load(call.Steady, 0, physics.Symbols.State) };
        var (active, outward) = (routine.Load(call.Active), If(routine.Load(call.IsUpper), physics.Graph.One, -1).Labelled("outward"));

        // A jump is no sum of small waves. The flux sorts it out, and a shock within the cell draws the outside along.
        var outside = routine.When(routine.Load(call.IsSmooth), steady.State, () =>
        {
            var leaves = physics.Waves(axis, steady).Select(wave => outward * wave > Standing * physics.Speed(axis, steady));
            var change = Minus(inside.State, steady.State).Labelled("change");
            var sum = Plus(steady.State, physics.Law.WavesAreBounds
                ? Projectors.RoughPart(physics, axis, steady, change, outward)
                : Projectors.Part(physics, axis, steady, change, leaves.Labelled("leaves")));
            var point = inside with { State = If(physics.Finite(sum), sum, inside.State) };
            return If(physics.IsSound(point), point.State, steady.State);
        });
        var isSlow = physics.Speed(axis, inside with { State = outside }) <= MostSpeedUp * physics.Speed(axis, inside);
        routine.Store(call.Trace, 0, If((active & isSlow).Labelled("replaced"), outside, inside.State));
    }
}
