using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Limiting;

/// <summary>
/// Limits the cells of a pack: their equilibrium variables if it can, from which it rebuilds the state and puts the old mean back,
/// and otherwise the state itself. Each thread has its own.
/// </summary>
internal sealed unsafe class PackLimiter
{
    /// <summary>Beside a jump of this share of the state's size, nothing above round-off is forgiven. A standing shock needs that to be stable.</summary>
    private const double Strong = 0.03;

    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly Tally tally;
    private readonly SlopeLimiter limiter;
    private readonly Arena arena;
    private readonly Kernel sensitivity, stateSizes, invert;
    private readonly AxisKernels projectors, variableProjectors;
    private readonly Weights linearAtPoints, evaluation, projection;
    private readonly double* split, sizes, variableSizes, linear, values, fields, found, rebuilt, coefficients, noDefect;
    private int forgiving;

    public PackLimiter(Discretisation d, Profiles profiles, Tally tally)
    {
        var (basis, width, table) = (d.Basis, d.Components, d.Kernels);
        var points = Basis.Tensor(basis.References());
        (this.d, this.profiles, this.tally, limiter, arena) = (d, profiles, tally, new SlopeLimiter(d, profiles), new Arena(d.Lanes));
        (sensitivity, stateSizes, invert) = (table["Sensitivity"], table["StateSizes"], table["Invert"]);
        (projectors, variableProjectors) = (table.ByAxis("Projectors"), table.ByAxis("VariableProjectors"));
        linearAtPoints = new Weights(points.Length, 1 + d.Dimension, (point, term) => term == 0 ? 1 : basis.Held.Nodes[points[point][term - 1]]);
        (evaluation, projection) = (basis.Evaluation(basis.References()), basis.Projection());
        split = arena.Vectors(d.Dimension * d.SplitLength);
        sizes = arena.Vectors(width);
        variableSizes = arena.Vectors(width * (1 + d.Record));
        linear = arena.Vectors((1 + d.Dimension) * width);
        values = arena.Vectors(points.Length * width);
        fields = arena.Vectors(points.Length * d.FieldCount);
        found = arena.Vectors(width + 1);
        rebuilt = arena.Vectors(points.Length * width);
        noDefect = arena.Vectors(d.Evolving);
        coefficients = arena.Vectors(d.Evolving);
    }

    /// <summary>Returns the lanes that it changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Limit(double* state, int pack, int lanes)
    {
        var mean = profiles.Of(pack, variables: false);
        var meanFields = profiles.Fields(pack);
        lanes &= ~d.LanesFrom(profiles.Kinds(pack), Profiles.Shore);
        stateSizes.Run(1, mean, meanFields, sizes);
        sensitivity.Run(d.Block is null ? 0 : 1, mean, meanFields, variableSizes);
        forgiving = ForgivingLanes(pack, lanes);
        var balanced = BalancedLanes(pack, lanes);
        var (changed, lost) = (0, balanced & d.LanesFrom(profiles.Kinds(pack), Profiles.StateOnly));
        if ((balanced & ~lost) != 0)
        {
            var troubled = Test(pack, balanced & ~lost, variables: true, ref lost);
            changed = troubled == 0 ? 0 : RebuildFromVariables(state, pack, troubled);
            lost |= troubled & ~changed;
        }

        var unsuitable = 0;
        var plain = Test(pack, (lanes & ~balanced) | lost, variables: false, ref unsuitable) | unsuitable;
        if (plain != 0)
        {
            linearAtPoints.Apply(linear, rebuilt, d.StateRun);
            Replace(state, plain);
        }

        tally.Limited += BitOperations.PopCount((uint)(changed | plain));
        tally.Fallback += BitOperations.PopCount((uint)(lost & plain));
        return changed | plain;
    }

    private int ForgivingLanes(int pack, int lanes)
    {
        var calm = 0;
        foreach (var lane in new LaneSet(lanes))
        {
            RaiseSizes(d.Lane(sizes, lane), variables: false);
            if (d.Block is not null)
            {
                RaiseSizes(d.Lane(variableSizes, lane), variables: true);
            }

            calm |= d.Scheme.Limiter == Limiter.Auto && !IsBesideShock((pack * d.Lanes) + lane, lane) ? 1 << lane : 0;
        }

        return calm;
    }

    // A jump of the state alone may just follow one of a field. The sizes of equilibrium variables are the more generous.
    private bool IsBesideShock(int cell, int lane) => profiles.GreatestJump(cell, variables: false, d.Lane(sizes, lane)) >= Strong
        && (d.Block is null || profiles.GreatestJump(cell, variables: true, d.Lane(variableSizes, lane)) >= Strong / 10);

    // Where the fields are flat every constant state is an equilibrium, and the state is the safer thing to limit.
    private int BalancedLanes(int pack, int lanes)
    {
        if (d.Block is null)
        {
            return 0;
        }

        foreach (var lane in new LaneSet(d.Scheme.Limiter == Limiter.Auto && !d.Block.NeedsFlatFields ? lanes : 0))
        {
            lanes &= profiles.IsFlat((pack * d.Lanes) + lane) ? ~(1 << lane) : ~0;
        }

        return lanes;
    }

    // Leaves the means and the limited slopes in the linear terms. An unsuitable cell keeps its mean alone.
    private int Test(int pack, int lanes, bool variables, ref int unsuitable)
    {
        for (var axis = 0; axis < d.Dimension && lanes != 0; axis++)
        {
            (variables ? variableProjectors : projectors)[axis].Run(1, profiles.Of(pack, variables: false), profiles.Fields(pack), split + (axis * d.SplitLength * d.Lanes));
        }

        var troubled = 0;
        d.Copy(profiles.Of(pack, variables), linear, d.Components);
        new Span<double>(linear + d.StateRun, d.Dimension * d.StateRun).Clear();
        foreach (var lane in new LaneSet(lanes))
        {
            var verdict = limiter.Test(
                (pack * d.Lanes) + lane, variables, (forgiving >> lane & 1) != 0, d.Lane(variables ? variableSizes : sizes, lane), d.Lane(split, lane), d.Lane(linear + d.StateRun, lane));
            troubled |= verdict == Verdict.Limited ? 1 << lane : 0;
            unsuitable |= verdict == Verdict.Unsuitable ? 1 << lane : 0;
        }

        return troubled;
    }

    // The sizes of the variables are followed by their Jacobian.
    private void RaiseSizes(Lane size, bool variables)
    {
        var least = d.LeastSizes;
        for (var c = 0; c < least.Length; c++)
        {
            for (var other = 0; other < least.Length; other++)
            {
                size[c] += least[other] * (variables ? Math.Abs(size[((1 + c) * least.Length) + other]) : other == c ? 1 : 0);
            }
        }
    }

    private int RebuildFromVariables(double* state, int pack, int lanes)
    {
        var mean = profiles.Of(pack, variables: false);
        var at = FieldsAtPoints(pack);
        linearAtPoints.Apply(linear, values, d.StateRun);
        for (var point = 0; point < d.Basis.HeldPoints && lanes != 0; point++)
        {
            invert.Run(1, mean, at + (point * d.FieldRun), values + (point * d.StateRun), found);
            lanes &= d.LanesFrom(found + d.StateRun, RootStatus.Exact);
            d.Copy(found, rebuilt + (point * d.StateRun), d.Components);
        }

        foreach (var lane in new LaneSet(lanes))
        {
            lanes &= StaysInRange(d.Lane(mean, lane), d.Lane(rebuilt, lane), d.Lane(sizes, lane)) ? ~0 : ~(1 << lane);
        }

        Replace(state, lanes);
        return lanes;
    }

    // Near a sonic point a small change of the variables is a large one of the state, and limiting could add to the variation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StaysInRange(Lane profile, Lane points, Lane size)
    {
        double before = 0, after = 0;
        var width = d.Components;
        for (var c = 0; c < width; c++)
        {
            var (inverse, range) = (1 / (size[c] + 1e-300), 0.0);
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                range += Math.Max(Math.Abs(profile[(Profiles.FaceRow(axis, 0) * width) + c] - profile[c]), Math.Abs(profile[(Profiles.FaceRow(axis, 1) * width) + c] - profile[c]));
            }

            before = Math.Max(before, inverse * range);
            for (var point = 0; point < d.Basis.HeldPoints; point++)
            {
                after = double.MaxNative(after, inverse * Math.Abs(points[(point * width) + c] - profile[c]));
            }
        }

        return after <= (2 * before) + Flags.Noticeable;
    }

    private double* FieldsAtPoints(int pack)
    {
        if (d.Scheme.Space == Space.Collocated)
        {
            return d.Fields.Pack(pack);
        }

        evaluation.Apply(d.Fields.Pack(pack), fields, d.FieldRun);
        return fields;
    }

    // Takes the rebuilt state, shifted to the mean that the cell had.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Replace(double* state, int lanes)
    {
        var (basis, width, modal) = (d.Basis, d.Components, d.Scheme.Space == Space.Modal);
        if (modal)
        {
            projection.Apply(rebuilt, coefficients, d.StateRun);
            d.CopyLanes(coefficients + d.StateRun, state + d.StateRun, d.Evolving - width, lanes);
            d.CopyLanes(noDefect, state + (d.Evolving * d.Lanes), d.ValuesPerCell - d.Evolving, lanes);
        }

        foreach (var lane in new LaneSet(modal ? 0 : lanes))
        {
            var (old, fresh) = (d.Lane(state, lane), d.Lane(rebuilt, lane));
            for (var c = 0; c < width; c++)
            {
                var (wanted, got) = (basis.MeanOf(old.From(c), width), basis.MeanOf(fresh.From(c), width));
                for (var i = c; i < d.Evolving; i += width)
                {
                    old[i] = wanted + (fresh[i] - got);
                }
            }
        }
    }
}
