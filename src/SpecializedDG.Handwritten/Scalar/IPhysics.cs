namespace SpecializedDG.Handwritten.Scalar;

/// <summary>
/// A law whose state is a density, a momentum with a component for each axis, and one more scalar.
/// The solvers are generic over structs, so these calls are direct and can be inlined.
/// </summary>
internal interface IPhysics
{
    /// <summary>In place of an axis: the equilibrium variables of a whole cell, which single out no direction.</summary>
    const int NoAxis = -1;

    static abstract void Flux(ReadOnlySpan<double> state, int axis, Span<double> flux);

    /// <summary>Gives the flux, and returns the greatest wave speed along the axis.</summary>
    static abstract double FluxAndSpeed(ReadOnlySpan<double> state, int axis, Span<double> flux);

    /// <summary>Adds the source that a slope of the field along an axis gives.</summary>
    static abstract void AddSource(ReadOnlySpan<double> state, int axis, double slope, Span<double> rate);

    /// <summary>The force on the momentum where the field falls with slope 1.</summary>
    static abstract double Weight(ReadOnlySpan<double> state);

    /// <summary>Across a grid line the variables hold the velocity, not the momentum. Returns the state's own root.</summary>
    static abstract double ToEquilibrium(ReadOnlySpan<double> state, double field, int axis, Span<double> variables);

    /// <summary>Finds the state on the branch of a nearby root, and returns its own: the unknown of a polynomial equation.</summary>
    static abstract double ToState(ReadOnlySpan<double> variables, double field, int axis, double root, Span<double> state);

    /// <summary>The change (∂V/∂U) dU of a cell's equilibrium variables, at a point where both U and V are known.</summary>
    static abstract void Differential(
        ReadOnlySpan<double> state, ReadOnlySpan<double> variables, double field, ReadOnlySpan<double> change, Span<double> result);
}
