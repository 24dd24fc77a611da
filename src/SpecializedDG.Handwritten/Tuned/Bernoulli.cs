using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>
/// The steady state through a line's middle node, for γ = 7/5. With k and h the kinetic energy and the enthalpy there,
/// and z⁵ the density over that there, Bernoulli's relation is k / z¹⁰ + h z² = k + h + the drop of φ: no power is needed.
/// </summary>
internal unsafe struct Bernoulli
{
    /// <summary>The state is sought at the first and last node, and on the lower and upper face.</summary>
    public const int Points = 4;

    // Newton's method leaves the square of its step, so after one this small the error is round-off.
    private const double LastStep = 3e-9;

    // A search that has not converged by then has no root to find.
    private const int MaxIterations = 20;

    // p / ρ over the enthalpy.
    private const double Heat = (Gas.Gamma - 1) / Gas.Gamma;

    public Root First, Last, Lower, Upper;

    /// <summary>The velocity across the line.</summary>
    public V Drift;

    private V density, kinetic, enthalpy;

    /// <summary>The flux of momentum at the middle node.</summary>
    public readonly V MiddleFlux
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => density * Gas.Fma(enthalpy, Simd.Create(Heat), kinetic + kinetic);
    }

    /// <summary>Improves every root until all have converged. They are taken together, so that their divisions overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Bernoulli* lines, int count)
    {
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var longest = V.Zero;
            for (var line = lines; line < lines + count; line++)
            {
                V k = line->kinetic, h = line->enthalpy;
                var nodes = Simd.MaxNative(line->First.Improve(k, h), line->Last.Improve(k, h));
                var faces = Simd.MaxNative(line->Lower.Improve(k, h), line->Upper.Improve(k, h));
                longest = Simd.MaxNative(longest, Simd.MaxNative(nodes, faces));
            }

            if (Simd.LessThanAll(longest, Simd.Create(LastStep)))
            {
                return;
            }
        }
    }

    /// <summary>Starts each root from its series to second order in the drop, which on a fine mesh leaves one Newton step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pose(in Gas middle, V* drops)
    {
        V volume = V.One / middle.Density, velocity = middle.Along * volume, drift = middle.Across * volume;
        var k = 0.5 * velocity * velocity;
        var h = Gas.Gamma * Gas.Fma(-0.5 * drift, drift, Gas.Fma(middle.Energy, volume, -k));
        var linear = V.One / Gas.Fma(k, Simd.Create(-10.0), h + h);
        V quadratic = Gas.Fma(k, Simd.Create(-55.0), -h) * linear * (linear * linear), head = k + h;
        density = middle.Density;
        kinetic = k;
        enthalpy = h;
        Drift = drift;
        First.Start(head, drops[0], linear, quadratic);
        Last.Start(head, drops[1], linear, quadratic);
        Lower.Start(head, drops[2], linear, quadratic);
        Upper.Start(head, drops[3], linear, quadratic);
    }

    /// <summary>Returns the density at a root, and gives the energy and the flux of momentum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V At(in Root root, out V energy, out V flux)
    {
        V square = root.Z * root.Z, result = density * root.Z * (square * square), heat = Heat * enthalpy * square;
        energy = result * (root.Head + (0.5 * Drift * Drift) - heat);
        flux = result * Gas.Fma(heat, Simd.Create(1 - (2 / Heat)), root.Head + root.Head);
        return result;
    }

    /// <summary>The right side of the relation, and the unknown.</summary>
    internal struct Root
    {
        public V Head, Z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Start(V head, V drop, V linear, V quadratic)
        {
            Head = head + drop;
            Z = Gas.Fma(Gas.Fma(quadratic, drop, linear), drop, V.One);
        }

        /// <summary>Takes a Newton step, and returns its relative length.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Improve(V kinetic, V enthalpy)
        {
            V z = Z, square = z * z, fourth = square * square, tenth = fourth * fourth * square, local = enthalpy * square;
            var step = Gas.Fma(Head - local, tenth, -kinetic) / Gas.Fma(local + local, tenth, -10 * kinetic);
            Z = Gas.Fma(z, step, z);
            return Simd.Abs(step);
        }
    }
}
