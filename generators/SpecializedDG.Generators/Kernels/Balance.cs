using SpecializedDG.Generators.Inversions;
using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Kernels;

/// <summary>An equilibrium block as seen along the grid lines of one axis.</summary>
internal sealed class Balance
{
    public Balance(Physics physics, Equilibrium block, int axis)
        : this(Inversion.For(physics, block.Lines[axis]), axis, new(
            block.NeedsFlatFields ? Steadiness.None : PhysicsCheck.Classify(physics.Law, block.Lines[axis], axis),
            new int[physics.Components]))
    {
    }

    private Balance(Inversion inversion, int axis, Spreading spreading)
    {
        var (physics, chart) = (inversion.Physics, inversion.Chart);
        (Axis, Inversion, Steadiness, Powers) = (axis, inversion, spreading.Steadiness, spreading.Powers);

        // Where the block holds for only some flows, the reference is the steady state with the other flows stopped.
        var stopped = Allowed(physics.Symbols);
        var values = physics.At(chart.Values, stopped);
        var vanishing = values.Count(value => value.IsZero) == stopped.State.Count(value => value.IsZero);
        Reference = vanishing ? [.. chart.Values.Select((value, i) => values[i].IsZero ? values[i] : value)] : values;

        var components = Enumerable.Range(0, physics.Components);
        Expr[] constant = [.. chart.Values.Where((_, j) => Powers[j] == 0)];
        Varying = [.. components.Where(i => !stopped.State[i].IsZero && !constant.Contains(stopped.State[i]))];

        // The quadrature is already exact for a component whose source is a constant times the slope of a field.
        Expr[] varying = [.. physics.Symbols.Fields, .. physics.Symbols.State.Except(constant)];
        Subtracted = Steadiness == Steadiness.None ? [] : [.. components
            .Where(i => physics.Products.Drive(axis, i) || !physics.Bending(axis, stopped)[i].IsZero
                || physics.Coupling[axis].Any(field => physics.At(field[i], stopped).DependsOn(varying)))];
    }

    public int Axis { get; }

    public Inversion Inversion { get; }

    public Physics Physics => Inversion.Physics;

    public Steadiness Steadiness { get; }

    /// <summary>The power of the girth as which each variable goes along a steady state.</summary>
    public IReadOnlyList<int> Powers { get; }

    public bool Widens => Powers.Any(power => power != 0);

    /// <summary>The equilibrium variables of a true steady state near a given state.</summary>
    public Expr[] Reference { get; }

    /// <summary>The state from which that steady state is sought.</summary>
    public Expr[] Start => Allowed(Physics.Symbols).State;

    /// <summary>The components that vary along a steady state.</summary>
    public int[] Varying { get; }

    /// <summary>The components from which the steady state's quadrature error must be taken.</summary>
    public int[] Subtracted { get; }

    /// <summary>The same through a whole cell, whose area may change. At a face it does not.</summary>
    public Balance ThroughCell() => Physics.Law.Geometry.Widened(Axis).Count == 0
        ? this
        : new(Inversion, Axis, Spreading.Of(Physics.Law, Inversion.Chart, Axis, Steadiness));

    /// <summary>The point without the flows that the block cannot hold.</summary>
    public Point Allowed(Point point) => Steadiness switch
    {
        Steadiness.AtRest => Physics.Stopped(point),
        Steadiness.MovingWithoutCrossFlow => Physics.Stopped(point, Axis),
        _ => point,
    };
}
