using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;
using static System.Numerics.Vector;
using static SpecializedDG.Storage.Strip;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Limiting;

/// <summary>
/// Limits the cells of a pack: their equilibrium variables if it can, from which it rebuilds the state and puts the old mean back,
/// and otherwise the state itself. Each thread has its own.
/// </summary>
internal sealed unsafe class PackLimiter
{
    // How much more the state must vary than the variables. Below this a jump dwarfs the fields, and flat variables would only tilt
    // the state past its neighbours. Far above it, flattening the state would keep up the very deviations that get it limited.
    private const double SteadyAdvantage = 1.1;

    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly Tally tally;
    private readonly Neighbourhood ofState, ofVariables;
    private readonly SlopeLimiter stateLimiter, variableLimiter;
    private readonly Arena arena;
    private readonly Kernel sensitivity, stateSizes, invert, accumulate;
    private readonly Weights linearAtPoints, evaluation, projection;
    private readonly double* linear, values, fields, found, rebuilt, coefficients, noDefect;

    public PackLimiter(Discretisation d, Profiles profiles, Tally tally)
    {
        var (basis, width, table) = (d.Basis, d.Components, d.Kernels);
        var points = Basis.Tensor(basis.References());
        (this.d, this.profiles, this.tally, arena) = (d, profiles, tally, new Arena(d.Lanes));
        (ofState, ofVariables) = (new Neighbourhood(d, profiles, variables: false), new Neighbourhood(d, profiles, variables: true));
        (stateLimiter, variableLimiter) = (new SlopeLimiter(d, profiles, ofState), new SlopeLimiter(d, profiles, ofVariables));
        (sensitivity, stateSizes, invert, accumulate) = (table["Sensitivity"], table["StateSizes"], table["Invert"], table["Accumulate"]);
        linearAtPoints = new Weights(points.Length, 1 + d.Dimension, (point, term) => term == 0 ? 1 : basis.Held.Nodes[points[point][term - 1]]);
        (evaluation, projection) = (basis.Evaluation(basis.References()), basis.Projection());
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
        lanes &= ~d.LanesFrom(profiles.Kinds(pack), Profiles.Shore);
        Gather(ofState, pack, lanes);
        var (automatic, balanced) = (d.Scheme.Limiter == Limiter.Auto, d.Block is null && d.Steady is null ? 0 : lanes);
        if (balanced != 0)
        {
            Gather(ofVariables, pack, balanced);
            balanced &= automatic && d.LimitedBlock is { NeedsFlatFields: false } ? NearSteady(balanced) : ~0;
        }

        var (changed, lost) = (0, balanced & d.LanesFrom(profiles.Kinds(pack), Profiles.StateOnly));
        if ((balanced & ~lost) != 0)
        {
            var (troubled, sonic) = Test(pack, balanced & ~lost, variables: true);
            changed = troubled == 0 ? 0 : RebuildFromVariables(state, pack, troubled);
            lost |= sonic | (troubled & ~changed);
        }

        var (plain, unsuitable) = Test(pack, (lanes & ~balanced) | lost, variables: false);
        plain |= unsuitable;
        if (plain != 0)
        {
            linearAtPoints.Apply(linear, rebuilt, d.StateRun);
            Replace(state, plain);
        }

        tally.Limited += BitOperations.PopCount((uint)(changed | plain));
        tally.Fallback += BitOperations.PopCount((uint)(lost & plain));
        return changed | plain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Neighbourhood around, int pack, int lanes)
    {
        var ofBlock = around.OfVariables && d.LimitedBlock is not null;
        (ofBlock ? sensitivity : stateSizes).Run(lanes == 0 ? 0 : 1, profiles.Of(pack, variables: false), profiles.Fields(pack), around.Sizes);
        var least = d.LeastSizes;
        foreach (var lane in Covering(least.Length == 0 ? 0 : lanes))
        {
            // The sizes of the variables are followed by their Jacobian.
            var size = d.Strip(around.Sizes, lane);
            for (var c = 0; c < least.Length; c++)
            {
                for (var other = 0; other < least.Length; other++)
                {
                    size[c] += least[other] * (ofBlock ? Abs(size[((1 + c) * least.Length) + other]) : Create(other == c ? 1.0 : 0));
                }
            }
        }

        around.Gather(pack, lanes);
    }

    // The lanes whose variables vary clearly less than the state alone would make them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NearSteady(int lanes)
    {
        var width = d.Components;
        foreach (var lane in Covering(lanes))
        {
            var sizes = d.Strip(ofVariables.Sizes, lane);
            var byState = V.Zero;
            for (var i = 0; i < 2 * d.Dimension * width; i++)
            {
                var (side, c) = Math.DivRem(i, width);
                var deviation = ofState.Of(lane, side / 2, Change.Deviation, side % 2);
                var change = V.Zero;
                for (var other = 0; other < width; other++)
                {
                    change += sizes[((1 + c) * width) + other] * deviation[other];
                }

                byState = MaxNative(byState, Per(sizes[c]) * Abs(change));
            }

            lanes &= ~(Bits(Below(byState, SteadyAdvantage * ofVariables.Greatest(lane).Deviation)) << lane);
        }

        return lanes;
    }

    // Leaves the means and the limited slopes in the linear terms. An unsuitable cell keeps its mean alone.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Troubled, int Unsuitable) Test(int pack, int lanes, bool variables)
    {
        d.Copy(profiles.Of(pack, variables), linear, d.Components);
        return (variables ? variableLimiter : stateLimiter).Test(pack, lanes, linear + d.StateRun);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RebuildFromVariables(double* state, int pack, int lanes)
    {
        var mean = profiles.Of(pack, variables: false);
        var at = FieldsAtPoints(pack);
        linearAtPoints.Apply(linear, values, d.StateRun);
        if (d.Steady is { } steady)
        {
            d.Copy(values, rebuilt, d.Evolving);
            accumulate.Run(d.Evolving, steady.State.Pack(pack), rebuilt, d.Mask(lanes));
        }

        for (var point = 0; point < d.Basis.HeldPoints && lanes != 0 && d.Steady is null; point++)
        {
            invert.Run(1, mean, at + (point * d.FieldRun), values + (point * d.StateRun), found);
            lanes &= d.LanesFrom(found + d.StateRun, RootStatus.Exact);
            d.Copy(found, rebuilt + (point * d.StateRun), d.Components);
        }

        foreach (var lane in Covering(lanes))
        {
            lanes &= ~(Bits(~StaysInRange(d.Strip(mean, lane), d.Strip(rebuilt, lane), d.Strip(ofState.Sizes, lane))) << lane);
        }

        Replace(state, lanes);
        return lanes;
    }

    // Near a sonic point a small change of the variables is a large one of the state, and limiting could add to the variation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V StaysInRange(Strip profile, Strip points, Strip size)
    {
        V before = default, after = default;
        var width = d.Components;
        for (var c = 0; c < width; c++)
        {
            V range = default, reach = default;
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                range += Greater(profile[(Profiles.FaceRow(axis, 0) * width) + c] - profile[c], profile[(Profiles.FaceRow(axis, 1) * width) + c] - profile[c]);
            }

            for (var point = 0; point < d.Basis.HeldPoints; point++)
            {
                reach = Greater(reach, points[(point * width) + c] - profile[c]);
            }

            (before, after) = (Max(before, Per(size[c]) * range), Max(after, Per(size[c]) * reach));
        }

        return AtMost(after, (2 * before) + Create(JumpTest.Floor));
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

        foreach (var lane in Covering(modal ? 0 : lanes))
        {
            var (old, fresh, chosen) = (d.Strip(state, lane), d.Strip(rebuilt, lane), d.Strip(d.Mask(lanes), lane)[0]);
            for (var c = 0; c < width; c++)
            {
                var (wanted, got) = (basis.MeanOf(old.From(c), width), basis.MeanOf(fresh.From(c), width));
                for (var i = c; i < d.Evolving; i += width)
                {
                    old[i] = ConditionalSelect(chosen, wanted + (fresh[i] - got), old[i]);
                }
            }
        }
    }
}
