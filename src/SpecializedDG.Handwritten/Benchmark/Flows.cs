using SpecializedDG.Handwritten.Scalar;

namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>
/// A small wave on a subsonic flow that is nearly steady along every grid line, over a field that varies along each.
/// So the lines follow their steady states, and no shortcut for rest or flat ground applies.
/// </summary>
/// <param name="relief">The amplitude of the field along each axis.</param>
/// <param name="wave">The relative amplitude of the wave.</param>
internal abstract class Flow(double relief, double wave) : IFlow
{
    /// <summary>A bound on the wave speeds.</summary>
    public abstract double Fastest { get; }

    /// <summary>The name of the shipped model's block that the hand-written physics follows.</summary>
    public abstract string Equilibrium { get; }

    /// <summary>The square of the speed of sound at density 1.</summary>
    protected abstract double SoundSquared { get; }

    public double Field(ReadOnlySpan<double> position)
    {
        var field = 0.0;
        for (var axis = 0; axis < position.Length; axis++)
        {
            field += Hill(position, axis);
        }

        return field;
    }

    public void State(ReadOnlySpan<double> position, Span<double> state)
    {
        // Each velocity keeps the mass flux over the hill of its own axis, and Bernoulli's relation then gives the density.
        double phase = 0, gain = 0, kinetic = 0;
        for (var axis = 0; axis < position.Length; axis++)
        {
            var mean = 0.3 / (axis + 1);
            var velocity = state[axis + 1] = mean / Density(Hill(position, axis) / (1 - (mean * mean / SoundSquared)), 0);
            gain += ((velocity * velocity) - (mean * mean)) / 2;
            phase += Math.Tau * position[axis];
        }

        var density = state[0] = Density(Field(position), gain) * (1 + (wave * Math.Sin(phase)));
        for (var axis = 0; axis < position.Length; axis++)
        {
            var velocity = state[axis + 1] + (0.3 * wave * Math.Cos(phase + axis));
            state[axis + 1] = density * velocity;
            kinetic += density * velocity * velocity / 2;
        }

        state[^1] = Last(density, kinetic, 1 + (0.5 * wave * Math.Cos(phase)));
    }

    public abstract IStepper CreateScalar(BenchCase benchCase);

    protected IStepper CreateScalar<TPhysics>(BenchCase benchCase)
        where TPhysics : struct, IPhysics => benchCase.Space == Space.Modal
        ? new ModalSolver<TPhysics>(benchCase.Grid, benchCase.Degree, benchCase.Balanced, this)
        : new CollocatedSolver<TPhysics>(benchCase.Grid, benchCase.Degree, benchCase.Balanced, this);

    /// <summary>What a density of 1 becomes in steady flow that climbs to a field and gains kinetic energy per mass.</summary>
    protected abstract double Density(double field, double gain);

    /// <summary>The state's last component, where <paramref name="heat"/> is K or θ.</summary>
    protected abstract double Last(double density, double kinetic, double heat);

    private double Hill(ReadOnlySpan<double> position, int axis) => relief * Math.Sin((Math.Tau * (position[axis] % 1)) + axis + 1);
}

internal sealed class EulerFlow(double relief, double wave) : Flow(relief, wave)
{
    public override double Fastest => 1.9;

    public override string Equilibrium => "adiabatic";

    protected override double SoundSquared => Euler.Gamma;

    public override IStepper CreateScalar(BenchCase benchCase) => CreateScalar<Euler>(benchCase);

    protected override double Density(double field, double gain) =>
        Math.Pow(1 - ((Euler.Gamma - 1) / Euler.Gamma * (field + gain)), 1 / (Euler.Gamma - 1));

    protected override double Last(double density, double kinetic, double heat) =>
        (heat * Math.Pow(density, Euler.Gamma) / (Euler.Gamma - 1)) + kinetic;
}

internal sealed class RipaFlow(double relief, double wave) : Flow(relief, wave)
{
    public override double Fastest => 4.6;

    public override string Equilibrium => "moving_water";

    protected override double SoundSquared => Ripa.Gravity;

    public override IStepper CreateScalar(BenchCase benchCase) => CreateScalar<Ripa>(benchCase);

    protected override double Density(double field, double gain) => 1 - field - (gain / Ripa.Gravity);

    protected override double Last(double density, double kinetic, double heat) => density * heat;
}
