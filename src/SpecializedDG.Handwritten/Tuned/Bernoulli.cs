using System.Runtime.CompilerServices;
#if PORTABLE
using Simd = System.Numerics.Vector;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Handwritten.Tuned.Portable;
#else
using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;
#endif

/// <summary>
/// Bernoulli's relation for γ = 7/5. With y = ρ^(−2/5) it is the polynomial ½j² y⁶ − (ε − φ) y + 3.5 K = 0, so no power function is needed.
/// </summary>
internal static unsafe class Bernoulli
{
    /// <summary>γ / (γ − 1).</summary>
    public const double Enthalpy = 3.5;

    // Halley's method cubes the error, so after a step this small it is round-off.
    private const double LastStep = 5e-6;
    private const int MaxIterations = 20;

    /// <summary>ρ^(−1/5): a fifth of the exponent's bits, then twice the series of (1 − e)^(−1/5).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V InverseFifthRoot(V density)
    {
        var bits = Simd.As<double, ulong>(density);
        var fifth = (bits >> 3) + (bits >> 4);
        fifth += fifth >> 4;
        fifth += fifth >> 8;
        fifth += fifth >> 16;
        return Refine(density, Refine(density, Simd.As<ulong, double>(Simd.Create((ulong)(1.2 * (1023 - 0.045) * (1L << 52))) - fifth)));
    }

    /// <summary>Improves every root until all have converged. They are taken together, so that their divisions overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Root* roots, int count)
    {
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var excess = V.Zero;
            for (var root = roots; root < roots + count; root++)
            {
                V y = root->Y, square = y * y, quartic = root->Kinetic * (square * square), quintic = quartic * y;
                V value = Gas.Fma(quintic - root->Head, y, root->Entropy), slope = (6 * quintic) - root->Head;
                var step = value * slope / Gas.Fma(slope, slope, -15 * quartic * value);
                root->Y = y - step;
                excess = Simd.MaxNative(excess, Gas.Fma(y, Simd.Create(-LastStep), Simd.Abs(step)));
            }

            if (excess == V.Zero)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Refine(V density, V root)
    {
        var square = root * root;
        var e = Gas.Fma(-density * root, square * square, V.One);
        var tail = Gas.Fma(Gas.Fma(e, Simd.Create(924.0 / 15625), Simd.Create(44.0 / 625)), e, Simd.Create(11.0 / 125));
        return Gas.Fma(root * e, Gas.Fma(Gas.Fma(tail, e, Simd.Create(3.0 / 25)), e, Simd.Create(1.0 / 5)), root);
    }

    /// <summary>The coefficients ½j², ε − φ and 3.5 K, and the unknown.</summary>
    internal struct Root(V kinetic, V head, V entropy, V y)
    {
        public V Kinetic = kinetic;
        public V Head = head;
        public V Entropy = entropy;
        public V Y = y;

        /// <summary>1 / ρ.</summary>
        public readonly V Volume
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Y * Y * Gas.Sqrt(Y);
        }

        /// <summary>The pressure, from the enthalpy that the kinetic energy leaves.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly V Pressure(V density, V volume) => 1 / Enthalpy * ((density * Head) - (Kinetic * volume));
    }
}
