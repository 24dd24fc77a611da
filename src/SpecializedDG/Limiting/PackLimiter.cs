using SpecializedDG.Staging;
using static System.Numerics.Vector;
using static SpecializedDG.Memory.Strip;

namespace SpecializedDG.Limiting;

/// <summary>
/// Limits the cells of a pack: their equilibrium variables if it can, from which it rebuilds the state and puts the old mean back,
/// and otherwise the state itself. Each thread has its own.
/// </summary>
internal sealed class PackLimiter
{
    // How much more the state must vary than the variables. Below this a jump dwarfs the fields, and flat variables would only tilt
    // the state past its neighbours. Far above it, flattening the state would keep up the very deviations that get it limited.
    private const double SteadyAdvantage = 1.1;

    /// <summary>A rebuilt state that varies this many times as much as before has met a sonic point.</summary>
    private const double MostGrowth = 2;

    private readonly Plan plan;
    private readonly MeshData data;
    private readonly Profiles profiles;
    private readonly Tally tally;
    private readonly Neighbourhood ofState, ofVariables;
    private readonly SlopeLimiter stateLimiter, variableLimiter;
    private readonly Weights linearAtPoints, evaluation, projection;
    private readonly Vectors linear, values, fields, found, rebuilt, coefficients, noDefect;

    public PackLimiter(Plan plan, MeshData data, Profiles profiles, Arena arena, Tally tally)
    {
        var (basis, grid, width, points) = (plan.Basis, data.Grid, plan.Components, Basis.Tensor(plan.Basis.References()));
        (this.plan, this.data, this.profiles, this.tally) = (plan, data, profiles, tally);
        (ofState, ofVariables) = (new(plan, grid, profiles, arena, variables: false), new(plan, grid, profiles, arena, variables: true));
        stateLimiter = new(plan, grid.Mesh, profiles, ofState, arena);
        variableLimiter = new(plan, grid.Mesh, profiles, ofVariables, arena);
        linearAtPoints = new(points.Length, 1 + plan.Dimension, (point, term) => term == 0 ? 1 : basis.Held.Nodes[points[point][term - 1]]);
        (evaluation, projection) = (basis.Evaluation(basis.References()), basis.Projection());
        (linear, found) = (arena.Vectors((1 + plan.Dimension) * width), arena.Vectors(width + 1));
        (values, rebuilt) = (arena.Vectors(points.Length * width), arena.Vectors(points.Length * width));
        fields = arena.Vectors(points.Length * plan.FieldCount);
        (noDefect, coefficients) = (arena.Vectors(plan.Evolving), arena.Vectors(plan.Evolving));
    }

    /// <summary>Returns the lanes that it changed.</summary>
    [MethodImpl(Hot)]
    public int Limit(Vectors state, int pack, int lanes)
    {
        lanes &= ~profiles.Kinds(pack).LanesFrom(Profiles.Shore);
        Gather(ofState, pack, lanes);
        var (automatic, balanced) = (plan.Scheme.Limiter == Limiter.Auto, plan.Block is null && data.Steady is null ? 0 : lanes);
        if (balanced != 0)
        {
            Gather(ofVariables, pack, balanced);
            balanced &= automatic && plan.LimitedBlock is { NeedsFlatFields: false } ? NearSteady(balanced) : ~0;
        }

        var (changed, lost) = (0, balanced & profiles.Kinds(pack).LanesFrom(Profiles.StateOnly));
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
            linearAtPoints.Apply(linear, rebuilt, plan.Components);
            Replace(state, plain);
        }

        tally.Limited += BitOperations.PopCount((uint)(changed | plain));
        tally.Fallback += BitOperations.PopCount((uint)(lost & plain));
        return changed | plain;
    }

    [MethodImpl(Hot)]
    private void Gather(Neighbourhood around, int pack, int lanes)
    {
        var ofBlock = around.OfVariables && plan.LimitedBlock is not null;
        (ofBlock ? plan.Kernels.Sensitivity : plan.Kernels.StateSizes).Run(lanes == 0 ? 0 : 1, profiles.AtMean(pack, around.Sizes));
        var least = data.LeastSizes;
        foreach (var lane in Covering(least.Length == 0 ? 0 : lanes))
        {
            // The sizes of the variables are followed by their Jacobian.
            var size = around.Sizes.Strip(lane);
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
    [MethodImpl(Hot)]
    private int NearSteady(int lanes)
    {
        var width = plan.Components;
        foreach (var lane in Covering(lanes))
        {
            var sizes = ofVariables.Sizes.Strip(lane);
            var byState = V.Zero;
            for (var i = 0; i < 2 * plan.Dimension * width; i++)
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
    [MethodImpl(Inline)]
    private (int Troubled, int Unsuitable) Test(int pack, int lanes, bool variables)
    {
        profiles.Of(pack, variables).CopyTo(linear, plan.Components);
        return (variables ? variableLimiter : stateLimiter).Test(pack, lanes, linear + plan.Components);
    }

    [MethodImpl(Hot)]
    private int RebuildFromVariables(Vectors state, int pack, int lanes)
    {
        var mean = profiles.Of(pack, variables: false);
        var at = FieldsAtPoints(pack);
        linearAtPoints.Apply(linear, values, plan.Components);
        if (data.Steady is { } steady)
        {
            values.CopyTo(rebuilt, plan.Evolving);
            plan.Kernels.Accumulate.Run(plan.Evolving, new(steady.State.Pack(pack).As<Terms>(), rebuilt.As<Results>(), Only(lanes)));
        }

        for (var point = 0; point < plan.Basis.HeldPoints && lanes != 0 && data.Steady is null; point++)
        {
            var (here, wanted) = (at + (point * plan.FieldCount), values + (point * plan.Components));
            plan.Kernels.Invert.Run(new(mean.As<State>(), here.As<Fields>(), wanted.As<Variables>(), found.As<Results>()));
            lanes &= (found + plan.Components).LanesFrom(RootStatus.Exact);
            found.CopyTo(rebuilt + (point * plan.Components), plan.Components);
        }

        foreach (var lane in Covering(lanes))
        {
            lanes &= ~(Bits(~StaysInRange(mean.Strip(lane), rebuilt.Strip(lane), ofState.Sizes.Strip(lane))) << lane);
        }

        Replace(state, lanes);
        return lanes;
    }

    // Near a sonic point a small change of the variables is a large one of the state, and limiting could add to the variation.
    [MethodImpl(Hot)]
    private V StaysInRange(Strip profile, Strip points, Strip size)
    {
        V before = default, after = default;
        var width = plan.Components;
        for (var c = 0; c < width; c++)
        {
            V range = default, reach = default;
            for (var axis = 0; axis < plan.Dimension; axis++)
            {
                V lower = profile[(Profiles.FaceRow(axis, 0) * width) + c], upper = profile[(Profiles.FaceRow(axis, 1) * width) + c];
                range += Greater(lower - profile[c], upper - profile[c]);
            }

            for (var point = 0; point < plan.Basis.HeldPoints; point++)
            {
                reach = Greater(reach, points[(point * width) + c] - profile[c]);
            }

            (before, after) = (Max(before, Per(size[c]) * range), Max(after, Per(size[c]) * reach));
        }

        return AtMost(after, (MostGrowth * before) + Create(JumpTest.Floor));
    }

    private Vectors FieldsAtPoints(int pack)
    {
        if (plan.Scheme.Space == Space.Collocated)
        {
            return data.Fields.Pack(pack);
        }

        evaluation.Apply(data.Fields.Pack(pack), fields, plan.FieldCount);
        return fields;
    }

    // Takes the rebuilt state, shifted to the mean that the cell had.
    [MethodImpl(Hot)]
    private void Replace(Vectors state, int lanes)
    {
        var (basis, width, modal) = (plan.Basis, plan.Components, plan.IsModal);
        if (modal)
        {
            projection.Apply(rebuilt, coefficients, plan.Components);
            (coefficients + plan.Components).CopyLanesTo(state + plan.Components, plan.Evolving - width, lanes);
            noDefect.CopyLanesTo(state + plan.Evolving, plan.ValuesPerCell - plan.Evolving, lanes);
        }

        foreach (var lane in Covering(modal ? 0 : lanes))
        {
            var (old, fresh, chosen) = (state.Strip(lane), rebuilt.Strip(lane), Mask.Strip(lanes, lane));
            for (var c = 0; c < width; c++)
            {
                var (wanted, got) = (basis.MeanOf(old.From(c), width), basis.MeanOf(fresh.From(c), width));
                for (var i = c; i < plan.Evolving; i += width)
                {
                    old[i] = ConditionalSelect(chosen, wanted + (fresh[i] - got), old[i]);
                }
            }
        }
    }
}
