using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Sets the rate of a given steady state against the terms that should cancel in it. Both are taken over whole cells,
/// which forgives what a cell does not resolve, and relative to the local size of each component.
/// </summary>
internal sealed unsafe class SteadyCheck(Discretisation d, GivenSteady steady)
{
    /// <summary>Terms that change a cell by less than this share while a wave crosses it are round-off.</summary>
    private const double RoundOff = 1e-11;

    private readonly Arena arena = new(d.Lanes);
    private readonly AxisKernels terms = d.Kernels.ByAxis("Terms");

    public double Unsteadiness(Communicator communicator)
    {
        var (width, length) = (d.Components, d.Components * (1 + d.FieldCount));
        var sums = new double[2 * width];
        double* sizes = arena.Vectors(d.Basis.HeldPoints * width), values = arena.Vectors(d.Basis.FieldSlots * length), gross = arena.Vectors(width);
        for (var pack = 0; pack < d.Grid.PackCount; pack++)
        {
            d.Kernels["StateSizes"].Run(d.Basis.HeldPoints, steady.State.Pack(pack), d.Fields.Pack(pack), sizes);
            new Span<double>(gross, d.StateRun).Clear();
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                terms[axis].Run(d.Basis.FieldSlots, steady.State.Pack(pack), d.Fields.Pack(pack), values);
                foreach (var lane in new LaneSet(d.Grid.Owned(pack)))
                {
                    AddTerms(axis, d.Lane(values, lane), d.Lane(d.Fields.Pack(pack), lane), d.Lane(gross, lane));
                }
            }

            foreach (var lane in new LaneSet(d.Grid.Owned(pack)))
            {
                for (var c = 0; c < width; c++)
                {
                    var size = d.Basis.MeanOf(d.Lane(sizes, lane).From(c), width);
                    var net = Math.Abs(d.Basis.MeanOf(d.Lane(steady.Rate.Pack(pack), lane).From(c), width)) / size;
                    var whole = (d.Lane(gross, lane)[c] / size) + net + (RoundOff * d.Numbers[Uniforms.Fastest]);
                    (sums[c], sums[width + c]) = double.IsFinite(whole) ? (sums[c] + net, sums[width + c] + whole) : (sums[c], sums[width + c]);
                }
            }
        }

        GC.KeepAlive(arena);
        communicator.Sum(sums);

        // Two terms that cancel count once.
        return sums[..width].Max() is > 0 and var worst ? Math.Min(2 * worst / sums[width..].Max(), 1) : 0;
    }

    // The change of the flux from face to face, and the force of each field's rise.
    private void AddTerms(int axis, Lane values, Lane fields, Lane gross)
    {
        var (basis, width, length) = (d.Basis, d.Components, d.Components * (1 + d.FieldCount));
        var share = d.Numbers[Uniforms.Aspect + axis] / basis.FacePoints;
        for (var line = 0; line < basis.FacePoints; line++)
        {
            var lower = basis.HeldPoints + (2 * axis * basis.FacePoints) + line;
            var upper = lower + basis.FacePoints;
            for (var c = 0; c < width; c++)
            {
                gross[c] += share * Math.Abs(values[(upper * length) + c] - values[(lower * length) + c]);
                for (var f = 0; f < d.FieldCount; f++)
                {
                    var force = 0.5 * (values[(upper * length) + ((1 + f) * width) + c] + values[(lower * length) + ((1 + f) * width) + c]);
                    gross[c] += share * Math.Abs(force * (fields[(upper * d.FieldCount) + f] - fields[(lower * d.FieldCount) + f]));
                }
            }
        }
    }
}
