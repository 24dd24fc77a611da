namespace SpecializedDG.Handwritten.Scalar;

/// <summary>An ideal gas in a potential: U = (ρ, m, E) and V = (K, m, ε).</summary>
internal readonly struct Euler : IPhysics
{
    public const double Gamma = 1.4;

    private const double Enthalpy = Gamma / (Gamma - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux(ReadOnlySpan<double> state, int axis, Span<double> flux) => FluxOf(state, axis, 1 / state[0], flux);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FluxAndSpeed(ReadOnlySpan<double> state, int axis, Span<double> flux)
    {
        var volume = 1 / state[0];
        return Math.Abs(state[axis + 1] * volume) + Math.Sqrt(Gamma * FluxOf(state, axis, volume, flux) * volume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSource(ReadOnlySpan<double> state, int axis, double slope, Span<double> rate)
    {
        rate[axis + 1] -= state[0] * slope;
        rate[^1] -= state[axis + 1] * slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(ReadOnlySpan<double> state) => state[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToEquilibrium(ReadOnlySpan<double> state, double field, int axis, Span<double> variables)
    {
        var (volume, root) = (1 / state[0], Math.Pow(state[0], 0.2));
        var pressure = Pressure(state, volume);
        variables[0] = pressure * volume / (root * root);
        Momentum.Copy(state, axis, volume, variables);
        variables[^1] = (((0.5 * Momentum.SquareAlong(state, axis) * volume) + (Enthalpy * pressure)) * volume) + field;
        return root;
    }

    /// <summary>With γ = 7/5 and z = ρ^(1/5), Bernoulli's relation is ½j² / z¹⁰ + 3.5 K z² = ε − φ: no power is needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToState(ReadOnlySpan<double> variables, double field, int axis, double root, Span<double> state)
    {
        var (half, head, entropy) = (0.5 * Momentum.SquareAlong(variables, axis), variables[^1] - field, Enthalpy * variables[0]);
        for (var iteration = 0; iteration < Halley.MaxIterations; iteration++)
        {
            var square = root * root;
            var tenth = square * square * (square * square) * square;
            var enthalpy = entropy * square * tenth;
            if (Halley.Step(ref root, half + enthalpy - (head * tenth), (2 * enthalpy) - (10 * half), enthalpy + (55 * half)))
            {
                break;
            }
        }

        var density = state[0] = root * root * (root * root) * root;
        Momentum.Copy(variables, axis, density, state);
        state[^1] = (0.5 * Momentum.Dot(state, state) / density) + (1 / Gamma * entropy * root * root * density);
        return root;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Differential(
        ReadOnlySpan<double> state, ReadOnlySpan<double> variables, double field, ReadOnlySpan<double> change, Span<double> result)
    {
        var volume = 1 / state[0];
        var (pressure, compression) = (Pressure(state, volume), change[0] * volume);
        var (work, kinetic) = (Momentum.Dot(state, change) * volume, 0.5 * Momentum.Dot(state, state) * volume);
        var pressureChange = (Gamma - 1) * (change[^1] - work + (kinetic * compression));
        result[0] = variables[0] * ((pressureChange / pressure) - (Gamma * compression));
        Momentum.Copy(change, IPhysics.NoAxis, 1, result);
        result[^1] = (work - (2 * kinetic * compression) + (Enthalpy * (pressureChange - (pressure * compression)))) * volume;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Pressure(ReadOnlySpan<double> state, double volume) =>
        (Gamma - 1) * (state[^1] - (0.5 * Momentum.Dot(state, state) * volume));

    /// <summary>Returns the pressure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FluxOf(ReadOnlySpan<double> state, int axis, double volume, Span<double> flux)
    {
        var (velocity, pressure) = (state[axis + 1] * volume, Pressure(state, volume));
        Momentum.Transport(state, axis, velocity, pressure, flux);
        flux[^1] += velocity * pressure;
        return pressure;
    }
}
