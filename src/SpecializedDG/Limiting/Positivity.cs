using SpecializedDG.Spaces;

namespace SpecializedDG.Limiting;

/// <summary>Shrinks polynomials toward their means until all that must be positive is (Zhang and Shu). Each thread has its own.</summary>
internal sealed class Positivity(Plan plan, MeshData data, Arena arena)
{
    /// <summary>A shrunk cell keeps this share of each mean, so that its velocities and wave speeds stay moderate.</summary>
    private const double Margin = 0.02;

    /// <summary>A cell that is not positive after this many shrinkings keeps its mean alone.</summary>
    private const int MostRounds = 6;

    private readonly int count = plan.Law.Positive.Count;
    private readonly Weights evaluation =
        Weights.Stack([.. Enumerable.Range(-1, 1 + Sides(plan)).Select(side => plan.Basis.Evaluation(plan.Basis.References(side)))]);

    private readonly Vectors mean = arena.Vectors(plan.Components), states = arena.Vectors(Points(plan) * plan.Components);
    private readonly Vectors meanFields = arena.Vectors(plan.FieldCount), fields = arena.Vectors(Points(plan) * plan.FieldCount);
    private readonly Vectors amounts = arena.Vectors(plan.Basis.HeldPoints * plan.Law.Nonnegative.Count);
    private readonly Vectors meanValues = arena.Vectors(plan.Law.Positive.Count);
    private readonly Vectors values = arena.Vectors(Points(plan) * plan.Law.Positive.Count);

    /// <summary>Returns the lanes that it changed, and those whose mean itself is not admissible.</summary>
    [MethodImpl(Hot)]
    public (int Changed, int Lost) Restore(Vectors state, int pack, int lanes)
    {
        plan.Basis.Mean.Apply(state, mean, plan.Components);
        foreach (var lane in new LaneSet(data.Metric is null ? 0 : lanes))
        {
            for (var c = 0; c < plan.Components; c++)
            {
                mean.Lane(lane)[c] = data.MeanOf((pack * plan.Lanes) + lane, state.Lane(lane).From(c), plan.Components);
            }
        }

        plan.Basis.Mean.Apply(data.Fields.Pack(pack), meanFields, plan.FieldCount);
        evaluation.Apply(data.Fields.Pack(pack), fields, plan.FieldCount);
        plan.Kernels.Positives.Run(new(mean.As<State>(), meanFields.As<Fields>(), meanValues.As<Results>()));
        var lost = plan.Kernels.Inspect.Run(new(mean.As<State>(), meanFields.As<Fields>())).Broken & lanes;
        var (pending, changed) = (lanes & ~lost, 0);
        for (var round = 0; pending != 0; round++)
        {
            Evaluate(state);
            pending = Low(pending);
            foreach (var lane in new LaneSet(pending))
            {
                var share = Share(lane);
                pending &= share < 1 && round < MostRounds ? ~0 : ~(1 << lane);
                if (share < 1)
                {
                    Shrink((pack * plan.Lanes) + lane, state.Lane(lane), round < MostRounds ? share : 0);
                    changed |= 1 << lane;
                }
            }
        }

        return (changed, lost);
    }

    /// <summary>What is wrong with a cell: a component that is not finite or, counting on, a quantity of the wrong sign.</summary>
    public int Diagnose(Vectors state, int pack, int lane)
    {
        evaluation.Apply(data.Fields.Pack(pack), fields, plan.FieldCount);
        Evaluate(state);
        var held = new InspectCall(states.As<State>(), fields.As<Fields>());
        if (plan.Kernels.Inspect.Run(plan.Basis.HeldPoints, held) is var found && ((found.Broken & ~found.Hard & (1 << lane)) != 0))
        {
            var kinds = plan.Law.Nonnegative.Count;
            plan.Kernels.Nonnegatives.Run(plan.Basis.HeldPoints, new(held.State, held.Fields, amounts.As<Results>()));
            return plan.Components + count + (Enumerable.Range(0, plan.Basis.HeldPoints * kinds).MinBy(i => amounts.Lane(lane)[i]) % kinds);
        }

        for (var fault = 0; fault < plan.Components + count; fault++)
        {
            for (var point = 0; point < plan.Basis.HeldPoints; point++)
            {
                if (fault < plan.Components
                    ? !double.IsFinite(states.Lane(lane)[(point * plan.Components) + fault])
                    : !(values.Lane(lane)[(point * count) + fault - plan.Components] > 0))
                {
                    return fault;
                }
            }
        }

        return 0;
    }

    // A cell that can run dry turns to finite volumes before its faces do, so those are left out.
    private static int Sides(Plan plan) => plan.Dries ? 0 : 2 * plan.Dimension;

    private static int Points(Plan plan) => plan.Basis.HeldPoints + (Sides(plan) * plan.Basis.FacePoints);

    private void Evaluate(Vectors state)
    {
        evaluation.Apply(state, states, plan.Components);
        plan.Kernels.Positives.Run(evaluation.Rows, new(states.As<State>(), fields.As<Fields>(), values.As<Results>()));
    }

    // The lanes in which some quantity comes near 0.
    [MethodImpl(Hot)]
    private int Low(int lanes)
    {
        var low = 0;
        foreach (var lane in Strip.Covering(lanes))
        {
            var (all, ample) = (values.Strip(lane), V.AllBitsSet);
            for (var quantity = 0; quantity < count; quantity++)
            {
                var least = 0.5 * Margin * meanValues.Strip(lane)[quantity];
                for (var point = 0; point < evaluation.Rows; point++)
                {
                    ample &= Strip.AtMost(least, all[(point * count) + quantity]);
                }
            }

            low |= Strip.Bits(~ample) << lane;
        }

        return low & lanes;
    }

    // Quantities are taken in the model's order, since a later one may be meaningless until an earlier one is positive.
    // For a concave quantity the linear estimate is enough.
    [MethodImpl(Hot)]
    private double Share(int lane)
    {
        for (var quantity = 0; quantity < count; quantity++)
        {
            var (centre, least) = (meanValues.Lane(lane)[quantity], double.PositiveInfinity);
            for (var point = 0; point < evaluation.Rows; point++)
            {
                least = Math.Min(least, values.Lane(lane)[(point * count) + quantity]);
            }

            if (!(least >= 0.5 * Margin * centre))
            {
                return double.IsFinite(least) ? (1 - Margin) * centre / (centre - least) : 0.5;
            }
        }

        return 1;
    }

    private void Shrink(int place, Lane cell, double share)
    {
        var (width, modal) = (plan.Components, plan.IsModal);
        for (var c = 0; c < width; c++)
        {
            var centre = modal ? 0 : data.MeanOf(place, cell.From(c), width);
            for (var i = modal ? width + c : c; i < (modal ? plan.ValuesPerCell : plan.Evolving); i += width)
            {
                cell[i] = centre + (share * (cell[i] - centre));
            }
        }
    }
}
