using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Limiting;

/// <summary>Shrinks polynomials toward their means until all that must be positive is (Zhang and Shu). Each thread has its own.</summary>
internal sealed unsafe class Positivity
{
    /// <summary>A shrunk cell keeps this share of each mean, so that its velocities and wave speeds stay moderate.</summary>
    private const double Margin = 0.02;

    private const int MostRounds = 6;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel positives, inspect;
    private readonly Weights evaluation;
    private readonly int count;
    private readonly double* mean, meanFields, meanValues, states, fields, values;

    public Positivity(Discretisation d)
    {
        // A cell that can run dry turns to finite volumes before its faces do.
        var basis = d.Basis;
        var sides = Enumerable.Range(0, d.Dries ? 0 : 2 * d.Dimension).Select(side => basis.Evaluation(basis.References(side)));
        (this.d, arena, positives, inspect, count) = (d, new Arena(d.Lanes), d.Kernels["Positives"], d.Kernels["Inspect"], d.Law.Positive.Count);
        evaluation = Weights.Stack([basis.Evaluation(basis.References()), .. sides]);
        mean = arena.Vectors(d.Components);
        meanFields = arena.Vectors(d.FieldCount);
        meanValues = arena.Vectors(count);
        states = arena.Vectors(evaluation.Rows * d.Components);
        fields = arena.Vectors(evaluation.Rows * d.FieldCount);
        values = arena.Vectors(evaluation.Rows * count);
    }

    /// <summary>Returns the lanes that it changed, and those whose mean itself is not admissible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Changed, int Lost) Restore(double* state, int pack, int lanes)
    {
        d.Basis.Mean.Apply(state, mean, d.StateRun);
        d.Basis.Mean.Apply(d.Fields.Pack(pack), meanFields, d.FieldRun);
        evaluation.Apply(d.Fields.Pack(pack), fields, d.FieldRun);
        positives.Run(1, mean, meanFields, meanValues);
        var lost = inspect.Run(1, mean, meanFields).Hard & lanes;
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
                    Shrink(d.Lane(state, lane), round < MostRounds ? share : 0);
                    changed |= 1 << lane;
                }
            }
        }

        return (changed, lost);
    }

    /// <summary>What is wrong with a cell: a component that is not finite or, counting on, a quantity that is not positive.</summary>
    public int Diagnose(double* state, int pack, int lane)
    {
        evaluation.Apply(d.Fields.Pack(pack), fields, d.FieldRun);
        Evaluate(state);
        for (var fault = 0; fault < d.Components + count; fault++)
        {
            for (var point = 0; point < d.Basis.HeldPoints; point++)
            {
                if (fault < d.Components ? !double.IsFinite(d.Lane(states, lane)[(point * d.Components) + fault]) : !(d.Lane(values, lane)[(point * count) + fault - d.Components] > 0))
                {
                    return fault;
                }
            }
        }

        return 0;
    }

    private void Evaluate(double* state)
    {
        evaluation.Apply(state, states, d.StateRun);
        positives.Run(evaluation.Rows, states, fields, values);
    }

    // The lanes in which some quantity comes near 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Low(int lanes)
    {
        var low = 0;
        foreach (var lane in Strip.Covering(lanes))
        {
            var (all, ample) = (d.Strip(values, lane), Vector<double>.AllBitsSet);
            for (var quantity = 0; quantity < count; quantity++)
            {
                var least = 0.5 * Margin * d.Strip(meanValues, lane)[quantity];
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Share(int lane)
    {
        for (var quantity = 0; quantity < count; quantity++)
        {
            var (centre, least) = (d.Lane(meanValues, lane)[quantity], double.PositiveInfinity);
            for (var point = 0; point < evaluation.Rows; point++)
            {
                least = Math.Min(least, d.Lane(values, lane)[(point * count) + quantity]);
            }

            if (!(least >= 0.5 * Margin * centre))
            {
                return double.IsFinite(least) ? (1 - Margin) * centre / (centre - least) : 0.5;
            }
        }

        return 1;
    }

    private void Shrink(Lane cell, double share)
    {
        var (width, modal) = (d.Components, d.Scheme.Space == Space.Modal);
        for (var c = 0; c < width; c++)
        {
            var centre = modal ? 0 : d.Basis.MeanOf(cell.From(c), width);
            for (var i = modal ? width + c : c; i < (modal ? d.ValuesPerCell : d.Evolving); i += width)
            {
                cell[i] = centre + (share * (cell[i] - centre));
            }
        }
    }
}
