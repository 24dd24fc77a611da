using static System.Numerics.Vector;
using static SpecializedDG.Memory.Strip;

namespace SpecializedDG.Limiting;

/// <summary>
/// The characteristic minmod limiter of Cockburn and Shu. A cell is troubled if a wave's value on a face lies beyond a
/// neighbour's mean; it then keeps only limited slopes. The automatic limiter looks only at cells that fail the <see cref="JumpTest"/>.
/// </summary>
internal sealed class SlopeLimiter(Plan plan, Mesh mesh, Profiles profiles, Neighbourhood around, Arena arena)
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

    /// <summary>Beside a jump below this share of the sizes, minor waves pass too. A standing shock is stable only if none do.</summary>
    private const double Weak = 0.01;

    // A jump stands if the waves with over a tenth of the greatest speed carry under a fifth of the deviation.
    private const double Travelling = 0.1;
    private const double MostMoving = 0.2;

    private readonly ByAxis<MapCall> projectors =
        around.OfVariables && plan.LimitedBlock is not null ? plan.Kernels.VariableProjectors : plan.Kernels.Projectors;

    private readonly int width = plan.Components, waves = plan.Law.Waves;
    private readonly bool automatic = plan.Scheme.Limiter == Limiter.Auto;
    private readonly double[] allowances = [.. mesh.Axes.Select(axis => plan.Scheme.TvbConstant * axis.Spacing * axis.Spacing)];
    private readonly Vectors split = arena.Vectors(plan.Dimension * plan.SplitLength);

    /// <summary>Tests cells that have been gathered, and writes the limited slopes of the troubled ones, axis by axis.</summary>
    /// <param name="pack">The pack.</param>
    /// <param name="lanes">Its cells to test.</param>
    /// <param name="slopes">Receives the slopes, which are 0 in an unsuitable cell.</param>
    /// <returns>The troubled cells, and those whose waves are not finite, as for equilibrium variables at a sonic point.</returns>
    [MethodImpl(Hot)]
    public (int Troubled, int Unsuitable) Test(int pack, int lanes, Vectors slopes)
    {
        var (troubled, unsuitable, isSplit) = (0, 0, false);
        foreach (var lane in Covering(lanes))
        {
            var (deviation, jump, variation) = around.Greatest(lane);
            var floor = MaxNative(Create(Noise), MinNative(Create(Trace), deviation) * deviation);
            floor = automatic ? MaxNative(floor, AtMost(jump, Create(Weak)) & (JumpShare * variation)) : floor;
            var resolved = !automatic ? V.Zero
                : AtMost(jump, (JumpShare * variation) + Create(JumpTest.Floor))
                    | (plan.Scheme.Degree == 1 ? AtMost(around.Bend(lane), 2 * JumpTest.Share * variation) : V.Zero);
            var suspect = AndNot(Mask.Strip(lanes, lane), AtMost(deviation, floor) | resolved);
            if (Bits(suspect) == 0)
            {
                continue;
            }

            V rough = default, finite = V.AllBitsSet;
            for (var axis = 0; axis < plan.Dimension; axis++)
            {
                projectors[axis].Run(isSplit ? 0 : 1, profiles.AtMean(pack, split + (axis * plan.SplitLength)));
                finite &= HasFiniteWaves(lane, axis);
                rough |= LimitAlong(lane, axis, floor, suspect, slopes.Strip(lane).From(axis * width));
            }

            var spared = around.OfVariables && plan.LimitedBlock is { NeedsFlatFields: true } ? HoldsStandingJump(lane, deviation) : V.Zero;
            rough &= suspect & finite & ~spared;
            for (var i = 0; i < plan.Dimension * width; i++)
            {
                slopes.Strip(lane)[i] &= rough;
            }

            (troubled, unsuitable) = (troubled | (Bits(rough) << lane), unsuitable | (Bits(AndNot(suspect, finite)) << lane));
            isSplit = true;
        }

        return (troubled, unsuitable);
    }

    [MethodImpl(Inline)]
    private static V Minmod(V a, V b, V c) =>
        MaxNative(MinNative(a, MinNative(b, c)), MinNative(V.Zero, MaxNative(a, MaxNative(b, c))));

    // The wave speeds, then the projector onto each wave.
    [MethodImpl(Inline)]
    private Strip Split(int lane, int axis) => split.Strip(lane).From(axis * plan.SplitLength);

    [MethodImpl(Inline)]
    private Strip Row(int lane, int axis, int wave, int c) => Split(lane, axis).From(waves + (((wave * width) + c) * width));

    // One component of a wave's part of a pair of changes.
    [MethodImpl(Inline)]
    private (V Lower, V Upper) Parts(Strip row, Strip pair)
    {
        V lower = default, upper = default;
        for (var i = 0; i < width; i++)
        {
            (lower, upper) = (lower + (row[i] * pair[i]), upper + (row[i] * pair[width + i]));
        }

        return (lower, upper);
    }

    [MethodImpl(Inline)]
    private V HasFiniteWaves(int lane, int axis)
    {
        var (values, finite) = (Split(lane, axis), V.AllBitsSet);
        for (int i = 0, length = plan.SplitLength; i < length; i++)
        {
            finite &= IsFinite(values[i]);
        }

        return finite;
    }

    // Writes the limited slopes, and returns the cells that need them.
    [MethodImpl(Hot)]
    private V LimitAlong(int lane, int axis, V floor, V suspect, Strip limited)
    {
        var (allowance, troubled) = (Create(automatic ? 0 : allowances[axis]), V.Zero);
        Strip deviations = around.Of(lane, axis, Change.Deviation), differences = around.Of(lane, axis, Change.Difference);
        var slopes = around.Of(lane, axis, Change.Slope);
        for (var c = 0; c < width; c++)
        {
            var (least, sum) = (floor * around.Sizes.Strip(lane)[c], V.Zero);
            for (var wave = 0; wave < waves; wave++)
            {
                var row = Row(lane, axis, wave, c);
                V lower = default, upper = default, below = default, above = default, slope = default;
                for (var i = 0; i < width; i++)
                {
                    var entry = row[i];
                    (lower, upper) = (lower + (entry * deviations[i]), upper + (entry * deviations[width + i]));
                    (below, above) = (below + (entry * differences[i]), above + (entry * differences[width + i]));
                    slope += entry * slopes[i];
                }

                sum += ConditionalSelect(AtMost(Abs(slope), allowance), slope, Minmod(slope, below, above));
                var lowerExcess = Below(allowance, Abs(lower)) & (lower - Minmod(lower, below, above));
                var upperExcess = Below(allowance, Abs(upper)) & (upper - Minmod(upper, below, above));
                troubled |= suspect & Below(least, Greater(lowerExcess, upperExcess));
            }

            limited[c] = sum;
        }

        return troubled;
    }

    // Such a block exists to hold jumps that stand still. Putting the mean back after limiting one would upset the pressure.
    [MethodImpl(Hot)]
    private V HoldsStandingJump(int lane, V deviation)
    {
        var moving = V.Zero;
        for (var axis = 0; axis < plan.Dimension; axis++)
        {
            var speeds = Split(lane, axis);
            for (var wave = 0; wave < waves; wave++)
            {
                var travels = Below(Travelling * Greater(speeds[0], speeds[waves - 1]), Abs(speeds[wave]));
                for (var c = 0; c < width; c++)
                {
                    var (lower, upper) = Parts(Row(lane, axis, wave, c), around.Of(lane, axis, Change.Deviation));
                    moving = Max(moving, travels & (Greater(lower, upper) / around.Sizes.Strip(lane)[c]));
                }
            }
        }

        return Below(moving, MostMoving * deviation);
    }
}
