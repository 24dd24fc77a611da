namespace SpecializedDG.Handwritten.Scalar;

/// <summary>Time stepping and the numerical flux, for either space. A cell's values lie together, with the components innermost.</summary>
internal abstract class ScalarSolver<TPhysics>(Grid grid, int valuesPerComponent) : IStepper
    where TPhysics : struct, IPhysics
{
    protected const int MaxComponents = 5;

    private readonly double[] start = new double[grid.CellCount * valuesPerComponent * (grid.Dimension + 2)];

    protected Grid Grid => grid;

    protected int Components { get; } = grid.Dimension + 2;

    protected int[][] UpperNeighbours { get; } = [.. Enumerable.Range(0, grid.Dimension).Select(grid.UpperNeighbours)];

    protected double[] State { get; } = new double[grid.CellCount * valuesPerComponent * (grid.Dimension + 2)];

    protected double[] Rate { get; } = new double[grid.CellCount * valuesPerComponent * (grid.Dimension + 2)];

    public void Step(double dt)
    {
        State.CopyTo(start, 0);
        Stage(dt, 1);
        Stage(dt, 1.0 / 4);
        Stage(dt, 2.0 / 3);
    }

    public abstract void Means(int cell, Span<double> state);

    /// <summary>Adds the time derivative of <see cref="State"/> to <see cref="Rate"/>.</summary>
    protected abstract void AddRate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        for (var c = 0; c < sum.Length; c++)
        {
            sum[c] += factor * term[c];
        }
    }

    /// <summary>Rusanov's flux. It also gives the two states' own fluxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Rusanov(
        ReadOnlySpan<double> left, ReadOnlySpan<double> right, int axis, Span<double> leftFlux, Span<double> rightFlux, Span<double> flux)
    {
        var speed = Math.Max(TPhysics.FluxAndSpeed(left, axis, leftFlux), TPhysics.FluxAndSpeed(right, axis, rightFlux));
        for (var c = 0; c < flux.Length; c++)
        {
            flux[c] = 0.5 * (leftFlux[c] + rightFlux[c] - (speed * (right[c] - left[c])));
        }
    }

    /// <summary>The components of one item of an array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Span<double> At(Span<double> values, int item) => values.Slice(item * Components, Components);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(double dt, double share)
    {
        AddRate();
        var (state, rate, first) = (State, Rate, start);
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = first[i] + (share * (state[i] - first[i] + (dt * rate[i])));
            rate[i] = 0;
        }
    }
}
