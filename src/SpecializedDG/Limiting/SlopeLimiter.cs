using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Limiting;

/// <summary>What the limiter makes of a cell.</summary>
internal enum Verdict
{
    Untouched,
    Limited,

    /// <summary>The variables have no finite waves, as at a sonic point.</summary>
    Unsuitable,
}

/// <summary>
/// The characteristic minmod limiter of Cockburn and Shu, for one cell. A cell is troubled if a wave's value on a face lies
/// beyond a neighbour's mean; it then keeps only limited slopes. The automatic limiter also forgives what is tiny or smooth.
/// </summary>
internal sealed unsafe class SlopeLimiter
{
    /// <summary>Deviations below this share of a variable's size are round-off.</summary>
    private const double Noise = 1e-13;

    /// <summary>A wave below this share of the cell's whole deviation, or of half the variation around it, may be no more than the error of the others.</summary>
    private const double Minor = 0.1;

    /// <summary>A polynomial that meets its neighbours within this share of its own deviation is resolved.</summary>
    private const double Continuous = 0.1;

    // The changes that are split into waves, two of each kind: on the lower side and on the upper.
    private const int Deviation = 0, Difference = 2, Jump = 4, NeighbourSlope = 6, Slope = 8, Kinds = 9;

    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly Characteristics[] waves;
    private readonly int[] variableAxes;
    private readonly int size;
    private readonly bool automatic;
    private readonly double[] changes;
    private readonly bool[] present = new bool[6];

    /// <summary>A cell is resolved if its jumps are below this share of the variation around it. Higher degrees leave smaller jumps.</summary>
    private readonly double resolved;

    /// <summary>Estimates of the curvature that agree within this factor show a smooth extremum. Higher degrees resolve narrower ones.</summary>
    private readonly double agreement;

    public SlopeLimiter(Discretisation d, Profiles profiles)
    {
        (this.d, this.profiles, size, automatic) = (d, profiles, d.Components, d.Scheme.Limiter == Limiter.Auto);
        (resolved, agreement) = (Continuous / Math.Max(d.Scheme.Degree, 2), Math.Min(1 + (2 * d.Scheme.Degree), 5));
        waves = [.. Enumerable.Range(0, d.Dimension).Select(_ => new Characteristics(size, d.Law.Waves))];
        variableAxes = d.Block is null ? d.VectorAxes : d.Law.AxesOf(d.Block.Variables);
        changes = new double[d.Dimension * Kinds * size];
    }

    /// <summary>Tests a cell and, if it is troubled, writes its limited slopes axis by axis.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="variables">Whether to limit the equilibrium variables instead of the state.</param>
    /// <param name="forgiving">Whether to let pass what is tiny or smooth.</param>
    /// <param name="sizes">Their sizes.</param>
    /// <param name="split">The results of the Projectors kernels at the mean state, one axis after another.</param>
    /// <param name="slopes">Receives the slopes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict Test(int cell, bool variables, bool forgiving, Lane sizes, Lane split, Lane slopes)
    {
        var deviation = Gather(cell, variables, sizes);
        var (jump, variation) = Roughness(sizes, deviation);
        var floor = forgiving ? Math.Max(Flags.Noticeable, Math.Max(Minor * deviation, 0.5 * Minor * variation)) : Noise;
        if (deviation <= floor || (automatic && jump <= resolved * variation))
        {
            return Verdict.Untouched;
        }

        var troubled = false;
        for (var axis = 0; axis < d.Dimension; axis++, split = split.From(d.SplitLength))
        {
            if (!waves[axis].Read(split))
            {
                return Verdict.Unsuitable;
            }

            troubled = troubled || IsTroubled(axis, sizes, floor, forgiving);
        }

        if (!troubled || (variables && d.Block!.NeedsFlatFields && HoldsStandingJump(sizes, deviation)))
        {
            return Verdict.Untouched;
        }

        for (var axis = 0; axis < d.Dimension; axis++)
        {
            LimitSlope(axis, slopes.From(axis * size));
        }

        return Verdict.Limited;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Minmod(double a, double b, double c) =>
        a > 0 ? double.MaxNative(0, double.MinNative(a, double.MinNative(b, c))) : double.MinNative(0, double.MaxNative(a, double.MaxNative(b, c)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Change(int axis, int kind) => changes.AsSpan(((axis * Kinds) + kind) * size, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Part(int axis, int wave, int c, int kind) => waves[axis].Part(wave, c, Change(axis, kind));

    // Returns the greatest relative deviation from the mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gather(int cell, bool variables, Lane sizes)
    {
        var (own, vectorAxes) = (profiles.OfCell(cell, variables), variables ? variableAxes : d.VectorAxes);
        var deviation = 0.0;
        for (var side = 0; side < 2 * d.Dimension; side++)
        {
            var (axis, end, sign) = (side / 2, side % 2, side % 2 == 0 ? -1 : 1);
            var (edge, next) = (d.Grid.Touches(cell, side), cell + (sign * d.Grid.CellStride[axis]));
            present[side] = edge ? d.Problem.Boundaries[side].Kind == BoundaryKind.Wall : profiles.KindOf(next) != Profiles.Shore;
            var other = edge || !present[side] ? own : profiles.OfCell(next, variables);
            int face = Profiles.FaceRow(axis, end) * size, slope = Profiles.SlopeRow(axis) * size;
            var otherFace = edge || !present[side] ? face : Profiles.FaceRow(axis, 1 - end) * size;
            for (var c = 0; c < size; c++)
            {
                // Beyond a wall lies the cell's mirror image.
                var mirror = edge && present[side] && vectorAxes[c] == axis ? -1 : 1;
                var inverse = 1 / (sizes[c] + 1e-300);
                deviation = double.MaxNative(deviation, inverse * Math.Abs(Change(axis, Deviation + end)[c] = sign * (own[face + c] - own[c])));
                Change(axis, Jump + end)[c] = (mirror * other[otherFace + c]) - own[face + c];
                Change(axis, Difference + end)[c] = sign * ((mirror * other[c]) - own[c]);
                Change(axis, NeighbourSlope + end)[c] = (edge ? -mirror : 1) * other[slope + c];
                Change(axis, Slope)[c] = own[slope + c];
            }
        }

        // With no neighbour on one side the other side stands for both, and with none at all the cell's own slope does.
        for (var side = 0; side < 2 * d.Dimension; side++)
        {
            for (var c = 0; c < size && !present[side]; c++)
            {
                Change(side / 2, Difference + (side % 2))[c] = present[side ^ 1] ? Change(side / 2, Difference + 1 - (side % 2))[c] : 2 * Change(side / 2, Slope)[c];
            }
        }

        return deviation;
    }

    // The greatest relative jump on a face, and the greatest relative change over the length of a cell here or next door.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Jump, double Variation) Roughness(Lane sizes, double deviation)
    {
        var (jump, variation) = (0.0, deviation);
        for (var side = 0; side < 2 * d.Dimension; side++)
        {
            var (axis, end) = (side / 2, side % 2);
            for (var c = 0; c < size; c++)
            {
                var inverse = 1 / (sizes[c] + 1e-300);
                jump = double.MaxNative(jump, inverse * Math.Abs(Change(axis, Jump + end)[c]));
                variation = double.MaxNative(variation, inverse * double.MaxNative(Math.Abs(Change(axis, Difference + end)[c]), 2 * Math.Abs(Change(axis, NeighbourSlope + end)[c])));
            }
        }

        return (jump, variation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsTroubled(int axis, Lane sizes, double floor, bool forgiving)
    {
        var allowance = Allowance(axis);
        for (var wave = 0; wave < waves[axis].Count; wave++)
        {
            for (var c = 0; c < size; c++)
            {
                var (lower, upper) = (Part(axis, wave, c, Deviation), Part(axis, wave, c, Deviation + 1));
                if (double.MaxNative(Math.Abs(lower), Math.Abs(upper)) <= floor * sizes[c])
                {
                    continue;
                }

                var (below, above) = (Part(axis, wave, c, Difference), Part(axis, wave, c, Difference + 1));
                var excess = double.MaxNative(
                    Math.Abs(lower) <= allowance ? 0 : Math.Abs(lower - Minmod(lower, below, above)),
                    Math.Abs(upper) <= allowance ? 0 : Math.Abs(upper - Minmod(upper, below, above)));
                if (excess > floor * sizes[c] && !(forgiving && IsSmooth(axis, wave, c, double.MaxNative(Math.Abs(lower), Math.Abs(upper)), below, above)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private double Allowance(int axis) => automatic ? 0 : d.Scheme.TvbConstant * Math.Pow(d.Grid.Mesh.Axes[axis].Spacing, 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsSmooth(int axis, int wave, int c, double deviation, double below, double above)
    {
        if (double.MaxNative(Math.Abs(Part(axis, wave, c, Jump)), Math.Abs(Part(axis, wave, c, Jump + 1))) <= Continuous * deviation)
        {
            return true;
        }

        // For a parabola all of these are h² u'' / 2: from the slopes of two cells, and from one's slope and both means.
        double slope = Part(axis, wave, c, Slope), least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (var end = 0; end < 2; end++)
        {
            if (present[(2 * axis) + end])
            {
                var sign = end == 0 ? -1 : 1;
                var (fromSlopes, fromMeans) = (sign * (Part(axis, wave, c, NeighbourSlope + end) - slope), sign * ((end == 0 ? below : above) - (2 * slope)));
                (least, most) = (Math.Min(least, Math.Min(fromSlopes, fromMeans)), Math.Max(most, Math.Max(fromSlopes, fromMeans)));
            }
        }

        return least > 0 ? most <= agreement * least : most < 0 && least >= agreement * most;
    }

    // Such a block exists to hold jumps that stand still. Putting the mean back after limiting one would upset the pressure.
    private bool HoldsStandingJump(Lane sizes, double deviation)
    {
        var moving = 0.0;
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            for (var wave = 0; wave < waves[axis].Count; wave++)
            {
                for (var c = 0; c < size && Math.Abs(waves[axis].Speed(wave)) > 0.1 * waves[axis].Fastest; c++)
                {
                    moving = Math.Max(moving, Math.Max(Math.Abs(Part(axis, wave, c, Deviation)), Math.Abs(Part(axis, wave, c, Deviation + 1))) / sizes[c]);
                }
            }
        }

        return moving < 0.2 * deviation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitSlope(int axis, Lane slopes)
    {
        var allowance = Allowance(axis);
        for (var c = 0; c < size; c++)
        {
            slopes[c] = 0;
            for (var wave = 0; wave < waves[axis].Count; wave++)
            {
                var slope = Part(axis, wave, c, Slope);
                slopes[c] += Math.Abs(slope) <= allowance ? slope : Minmod(slope, Part(axis, wave, c, Difference), Part(axis, wave, c, Difference + 1));
            }
        }
    }
}
