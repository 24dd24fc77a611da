using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;
using static System.Numerics.Vector;
using static SpecializedDG.Storage.Strip;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Limiting;

/// <summary>
/// The characteristic minmod limiter of Cockburn and Shu. A cell is troubled if a wave's value on a face lies beyond a
/// neighbour's mean; it then keeps only limited slopes. The automatic limiter looks only at cells that fail the <see cref="JumpTest"/>.
/// </summary>
internal sealed unsafe class SlopeLimiter
{
    /// <summary>Deviations below this share of a variable's size are round-off.</summary>
    private const double Noise = 1e-13;

    /// <summary>
    /// The split into waves errs by the square of a cell's deviation. A wave below that, and below this share of the deviation, never
    /// troubles the cell: round-off would decide, and differently in a mirror image.
    /// </summary>
    private const double Trace = 1e-4;

    /// <summary>Stricter than for subcells: ringing that is left upsets the search for the equilibrium variables.</summary>
    private const double JumpShare = JumpTest.Share / 2;

    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly Neighbourhood around;
    private readonly Arena arena;
    private readonly AxisKernels projectors;
    private readonly int width, waves;
    private readonly bool automatic;
    private readonly double[] allowances;
    private readonly double* split;

    public SlopeLimiter(Discretisation d, Profiles profiles, Neighbourhood around)
    {
        (this.d, this.profiles, this.around, arena) = (d, profiles, around, new Arena(d.Lanes));
        (width, waves, automatic) = (d.Components, d.Law.Waves, d.Scheme.Limiter == Limiter.Auto);
        allowances = [.. d.Grid.Mesh.Axes.Select(axis => automatic ? 0 : d.Scheme.TvbConstant * axis.Spacing * axis.Spacing)];
        projectors = d.Kernels.ByAxis(around.OfVariables && d.LimitedBlock is not null ? "VariableProjectors" : "Projectors");
        split = arena.Vectors(d.Dimension * d.SplitLength);
    }

    /// <summary>Tests cells that have been gathered, and writes the limited slopes of the troubled ones, axis by axis.</summary>
    /// <param name="pack">The pack.</param>
    /// <param name="lanes">Its cells to test.</param>
    /// <param name="slopes">Receives the slopes, which are 0 in an unsuitable cell.</param>
    /// <returns>The troubled cells, and those whose waves are not finite, as for equilibrium variables at a sonic point.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Troubled, int Unsuitable) Test(int pack, int lanes, double* slopes)
    {
        var (troubled, unsuitable, isSplit) = (0, 0, false);
        foreach (var lane in Covering(lanes))
        {
            var (deviation, jump, variation) = around.Greatest(lane);
            var floor = MaxNative(Create(Noise), MinNative(Create(Trace), deviation) * deviation);
            var resolved = !automatic ? V.Zero
                : AtMost(jump, (JumpShare * variation) + Create(JumpTest.Floor))
                    | (d.Scheme.Degree == 1 ? AtMost(around.Bend(lane), 2 * JumpTest.Share * variation) : V.Zero);
            var suspect = AndNot(d.Strip(d.Mask(lanes), lane)[0], AtMost(deviation, floor) | resolved);
            if (Bits(suspect) == 0)
            {
                continue;
            }

            V rough = default, finite = V.AllBitsSet;
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                projectors[axis].Run(isSplit ? 0 : 1, profiles.Of(pack, variables: false), profiles.Fields(pack), split + (axis * d.SplitLength * d.Lanes));
                finite &= HasFiniteWaves(lane, axis);
                rough |= LimitAlong(lane, axis, floor, suspect, d.Strip(slopes, lane).From(axis * width));
            }

            rough &= suspect & finite & (around.OfVariables && d.LimitedBlock is { NeedsFlatFields: true } ? ~HoldsStandingJump(lane, deviation) : V.AllBitsSet);
            for (var i = 0; i < d.Dimension * width; i++)
            {
                d.Strip(slopes, lane)[i] &= rough;
            }

            (troubled, unsuitable, isSplit) = (troubled | (Bits(rough) << lane), unsuitable | (Bits(AndNot(suspect, finite)) << lane), true);
        }

        return (troubled, unsuitable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Minmod(V a, V b, V c) => MaxNative(MinNative(a, MinNative(b, c)), MinNative(V.Zero, MaxNative(a, MaxNative(b, c))));

    // The wave speeds, then the projector onto each wave.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Strip Split(int lane, int axis) => d.Strip(split, lane).From(axis * d.SplitLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Strip Row(int lane, int axis, int wave, int c) => Split(lane, axis).From(waves + (((wave * width) + c) * width));

    // One component of a wave's part of a pair of changes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (V Lower, V Upper) Parts(Strip row, Strip pair)
    {
        V lower = default, upper = default;
        for (var i = 0; i < width; i++)
        {
            (lower, upper) = (lower + (row[i] * pair[i]), upper + (row[i] * pair[width + i]));
        }

        return (lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V HasFiniteWaves(int lane, int axis)
    {
        var (values, finite) = (Split(lane, axis), V.AllBitsSet);
        for (int i = 0, length = d.SplitLength; i < length; i++)
        {
            finite &= IsFinite(values[i]);
        }

        return finite;
    }

    // Writes the limited slopes, and returns the cells that need them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V LimitAlong(int lane, int axis, V floor, V suspect, Strip limited)
    {
        var (allowance, troubled) = (Create(allowances[axis]), V.Zero);
        Strip deviations = around.Of(lane, axis, Change.Deviation), differences = around.Of(lane, axis, Change.Difference), slopes = around.Of(lane, axis, Change.Slope);
        for (var c = 0; c < width; c++)
        {
            var (least, sum) = (floor * d.Strip(around.Sizes, lane)[c], V.Zero);
            for (var wave = 0; wave < waves; wave++)
            {
                var row = Row(lane, axis, wave, c);
                V lower = default, upper = default, below = default, above = default, slope = default;
                for (var i = 0; i < width; i++)
                {
                    var entry = row[i];
                    (lower, upper) = (lower + (entry * deviations[i]), upper + (entry * deviations[width + i]));
                    (below, above, slope) = (below + (entry * differences[i]), above + (entry * differences[width + i]), slope + (entry * slopes[i]));
                }

                sum += ConditionalSelect(AtMost(Abs(slope), allowance), slope, Minmod(slope, below, above));
                var excess = Greater(Below(allowance, Abs(lower)) & (lower - Minmod(lower, below, above)), Below(allowance, Abs(upper)) & (upper - Minmod(upper, below, above)));
                troubled |= suspect & Below(least, excess);
            }

            limited[c] = sum;
        }

        return troubled;
    }

    // Such a block exists to hold jumps that stand still. Putting the mean back after limiting one would upset the pressure.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V HoldsStandingJump(int lane, V deviation)
    {
        var moving = V.Zero;
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            var speeds = Split(lane, axis);
            for (var wave = 0; wave < waves; wave++)
            {
                var travels = Below(0.1 * Greater(speeds[0], speeds[waves - 1]), Abs(speeds[wave]));
                for (var c = 0; c < width; c++)
                {
                    var (lower, upper) = Parts(Row(lane, axis, wave, c), around.Of(lane, axis, Change.Deviation));
                    moving = Max(moving, travels & (Greater(lower, upper) / d.Strip(around.Sizes, lane)[c]));
                }
            }
        }

        return Below(moving, 0.2 * deviation);
    }
}
