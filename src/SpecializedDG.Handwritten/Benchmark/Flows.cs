using SpecializedDG.Handwritten.Scalar;

namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>A subsonic flow that varies along every grid line, over a field that does too, so that no shortcut for rest or flat ground applies.</summary>
internal abstract class Flow : IFlow
{
    /// <summary>A bound on the wave speeds.</summary>
    public abstract double Fastest { get; }

    /// <summary>The name of the shipped model's block that the hand-written physics follows.</summary>
    public abstract string Equilibrium { get; }

    public double Field(ReadOnlySpan<double> position)
    {
        var field = 0.0;
        for (var axis = 0; axis < position.Length; axis++)
        {
            field += 0.05 * Math.Sin((Math.Tau * (position[axis] % 1)) + axis + 1);
        }

        return field;
    }

    public void State(ReadOnlySpan<double> position, Span<double> state)
    {
        var phase = 0.0;
        foreach (var x in position)
        {
            phase += Math.Tau * x;
        }

        var (density, kinetic) = (1 + (0.1 * Math.Sin(phase)), 0.0);
        state[0] = density;
        for (var axis = 0; axis < position.Length; axis++)
        {
            var velocity = (0.3 / (axis + 1)) + (0.03 * Math.Cos(phase + axis));
            state[axis + 1] = density * velocity;
            kinetic += density * velocity * velocity / 2;
        }

        state[^1] = Last(density, kinetic, 1 + (0.05 * Math.Cos(phase)));
    }

    public abstract IStepper CreateScalar(BenchCase benchCase);

    protected IStepper CreateScalar<TPhysics>(BenchCase benchCase)
        where TPhysics : struct, IPhysics => benchCase.Space == Space.Modal
        ? new ModalSolver<TPhysics>(benchCase.Grid, benchCase.Degree, benchCase.Balanced, this)
        : new CollocatedSolver<TPhysics>(benchCase.Grid, benchCase.Degree, benchCase.Balanced, this);

    /// <summary>The state's last component, where <paramref name="heat"/> is the pressure or the temperature.</summary>
    protected abstract double Last(double density, double kinetic, double heat);
}

internal sealed class EulerFlow : Flow
{
    public override double Fastest => 1.9;

    public override string Equilibrium => "adiabatic";

    public override IStepper CreateScalar(BenchCase benchCase) => CreateScalar<Euler>(benchCase);

    protected override double Last(double density, double kinetic, double heat) => (heat / (Euler.Gamma - 1)) + kinetic;
}

internal sealed class RipaFlow : Flow
{
    public override double Fastest => 4.6;

    public override string Equilibrium => "moving_water";

    public override IStepper CreateScalar(BenchCase benchCase) => CreateScalar<Ripa>(benchCase);

    protected override double Last(double density, double kinetic, double heat) => density * heat;
}
