using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>A state, flux or rate of Euler's equations in 2D, a lane to a cell, with the momentum along and across a grid line.</summary>
internal struct Gas(V density, V along, V across, V energy)
{
    public const double Gamma = 1.4;

    public V Density = density;
    public V Along = along;
    public V Across = across;
    public V Energy = energy;

    /// <summary>The same, seen along the other axis.</summary>
    public readonly Gas Turned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Density, Across, Along, Energy);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Fma(V a, V b, V c) => Simd.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
#if PORTABLE
    public static V Sqrt(V value) => Simd.SquareRoot(value);
#else
    public static V Sqrt(V value) => Simd.Sqrt(value);
#endif

    /// <summary>ca a + cb b + cc c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Mix(V ca, V a, V cb, V b, V cc, V c) => Simd.MultiplyAddEstimate(ca, a, Simd.MultiplyAddEstimate(cb, b, cc * c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Gas Mix(V ca, in Gas a, V cb, in Gas b, V cc, in Gas c) => new(
        Mix(ca, a.Density, cb, b.Density, cc, c.Density),
        Mix(ca, a.Along, cb, b.Along, cc, c.Along),
        Mix(ca, a.Across, cb, b.Across, cc, c.Across),
        Mix(ca, a.Energy, cb, b.Energy, cc, c.Energy));

    /// <summary>Twice Rusanov's flux: the half is folded into the operator that takes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Gas TwiceRusanov(in Gas left, V leftVolume, in Gas right, V rightVolume)
    {
        V leftPressure = left.Pressure(leftVolume), leftVelocity = left.Along * leftVolume;
        V rightPressure = right.Pressure(rightVolume), rightVelocity = right.Along * rightVolume;
        var speed = Simd.MaxNative(
            Simd.Abs(leftVelocity) + Sqrt(Gamma * leftVolume * leftPressure),
            Simd.Abs(rightVelocity) + Sqrt(Gamma * rightVolume * rightPressure));
        V fromLeft = leftVelocity + speed, fromRight = rightVelocity - speed;
        return new(
            Fma(fromLeft, left.Density, fromRight * right.Density),
            Fma(fromLeft, left.Along, Fma(fromRight, right.Along, leftPressure + rightPressure)),
            Fma(fromLeft, left.Across, fromRight * right.Across),
            Fma(fromLeft, left.Energy, Fma(fromRight, right.Energy, Fma(leftVelocity, leftPressure, rightVelocity * rightPressure))));
    }

    /// <summary>The volume is 1 / density.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Pressure(V volume) => Fma(Fma(Along, Along, Across * Across), (1 - Gamma) / 2 * volume, (Gamma - 1) * Energy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Gas Flux(V volume, V pressure)
    {
        var velocity = Along * volume;
        return new(Along, Fma(velocity, Along, pressure), velocity * Across, velocity * (Energy + pressure));
    }

    /// <summary>Adds the source of a state in a potential that falls by <paramref name="pull"/> a unit of length along the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddGravity(in Gas state, V pull)
    {
        Along = Fma(state.Density, pull, Along);
        Energy = Fma(state.Along, pull, Energy);
    }
}
