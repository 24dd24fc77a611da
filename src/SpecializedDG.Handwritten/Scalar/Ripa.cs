namespace SpecializedDG.Handwritten.Scalar;

/// <summary>Shallow water with a potential temperature: U = (h, q, hθ) and V = (energy, q, θ).</summary>
internal readonly struct Ripa : IPhysics
{
    public const double Gravity = 9.812;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux(ReadOnlySpan<double> state, int axis, Span<double> flux) =>
        Momentum.Transport(state, axis, state[axis + 1] / state[0], 0.5 * Gravity * state[0] * state[^1], flux);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FluxAndSpeed(ReadOnlySpan<double> state, int axis, Span<double> flux)
    {
        var velocity = state[axis + 1] / state[0];
        Momentum.Transport(state, axis, velocity, 0.5 * Gravity * state[0] * state[^1], flux);
        return Math.Abs(velocity) + Math.Sqrt(Gravity * state[^1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSource(ReadOnlySpan<double> state, int axis, double slope, Span<double> rate) =>
        rate[axis + 1] -= Weight(state) * slope;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(ReadOnlySpan<double> state) => Gravity * state[^1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToEquilibrium(ReadOnlySpan<double> state, double field, int axis, Span<double> variables)
    {
        var inverse = 1 / state[0];
        var theta = state[^1] * inverse;
        variables[0] = (0.5 * Momentum.SquareAlong(state, axis) * inverse * inverse) + (Gravity * theta * (state[0] + field));
        Momentum.Copy(state, axis, inverse, variables);
        variables[^1] = theta;
        return state[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToState(ReadOnlySpan<double> variables, double field, int axis, double root, Span<double> state)
    {
        var (half, weight, depth) = (0.5 * Momentum.SquareAlong(variables, axis), Gravity * variables[^1], root);
        var head = variables[0] - (weight * field);
        for (var iteration = 0; iteration < Halley.MaxIterations; iteration++)
        {
            // ½j² / h² + gθh − head and its derivatives are multiplied by h², which saves a division.
            var square = depth * depth;
            var potential = weight * depth * square;
            if (Halley.Step(ref depth, half + potential - (head * square), potential - (2 * half), 3 * half))
            {
                break;
            }
        }

        state[0] = depth;
        Momentum.Copy(variables, axis, depth, state);
        state[^1] = depth * variables[^1];
        return depth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Differential(
        ReadOnlySpan<double> state, ReadOnlySpan<double> variables, double field, ReadOnlySpan<double> change, Span<double> result)
    {
        var inverse = 1 / state[0];
        var warming = (change[^1] - (variables[^1] * change[0])) * inverse;
        var kinetic = (Momentum.Dot(state, change) - (Momentum.Dot(state, state) * inverse * change[0])) * inverse * inverse;
        result[0] = kinetic + (Gravity * ((warming * (state[0] + field)) + (variables[^1] * change[0])));
        Momentum.Copy(change, IPhysics.NoAxis, 1, result);
        result[^1] = warming;
    }
}
