namespace SpecializedDG.Spaces;

/// <summary>
/// Sets the rate of a given steady state against the terms that should cancel in it. Both are taken over whole cells,
/// which forgives what a cell does not resolve, and relative to the local size of each component.
/// </summary>
internal sealed class SteadyCheck(Plan plan, MeshData data, GivenSteady steady, UniformBlock uniforms)
{
    /// <summary>Terms that change a cell by less than this share while a wave crosses it are round-off.</summary>
    private const double RoundOff = 1e-11;

    private readonly Arena arena = new(plan.Lanes);
    private readonly int slopes = plan.FieldCount + (plan.Law.HasProducts ? plan.Components : 0);

    public double Unsteadiness(Communicator communicator)
    {
        var (width, length) = (plan.Components, plan.Components * (1 + slopes));
        var sums = new double[2 * width];
        var (sizes, values) = (arena.Vectors(plan.Basis.HeldPoints * width), arena.Vectors(plan.Basis.FieldSlots * length));
        var gross = arena.Vectors(width);
        for (var pack = 0; pack < data.Grid.PackCount; pack++)
        {
            var (state, fields) = (steady.State.Pack(pack).As<State>(), data.Fields.Pack(pack).As<Fields>());
            plan.Kernels.StateSizes.Run(plan.Basis.HeldPoints, new(state, fields, sizes.As<Results>()));
            gross.Span(width).Clear();
            for (var axis = 0; axis < plan.Dimension; axis++)
            {
                plan.Kernels.Terms[axis].Run(plan.Basis.FieldSlots, new(state, fields, values.As<Results>()));
                foreach (var lane in new LaneSet(data.Grid.Owned(pack)))
                {
                    var (own, given) = (steady.State.Pack(pack).Lane(lane), data.Fields.Pack(pack).Lane(lane));
                    var aspect = data.Grid.Mesh.Spacing / data.Grid.Length((pack * plan.Lanes) + lane, axis);
                    AddTerms(axis, aspect, values.Lane(lane), own, given, gross.Lane(lane));
                }
            }

            foreach (var lane in new LaneSet(data.Grid.Owned(pack)))
            {
                for (var c = 0; c < width; c++)
                {
                    var size = plan.Basis.MeanOf(sizes.Lane(lane).From(c), width);
                    var net = Math.Abs(data.MeanOf((pack * plan.Lanes) + lane, steady.Rate.Pack(pack).Lane(lane).From(c), width)) / size;
                    var whole = (gross.Lane(lane)[c] / size) + net + (RoundOff * uniforms[Uniforms.Fastest]);
                    (net, whole) = double.IsFinite(whole) ? (net, whole) : (0, 0);
                    (sums[c], sums[width + c]) = (sums[c] + net, sums[width + c] + whole);
                }
            }
        }

        GC.KeepAlive(arena);
        communicator.Sum(sums);

        // Two terms that cancel count once.
        return sums[..width].Max() is > 0 and var worst ? Math.Min(2 * worst / sums[width..].Max(), 1) : 0;
    }

    // The change of the flux from face to face, and the force of each field's rise, and of the state's in a product.
    private void AddTerms(int axis, double aspect, Lane values, Lane state, Lane fields, Lane gross)
    {
        var (basis, width, length) = (plan.Basis, plan.Components, plan.Components * (1 + slopes));
        var share = aspect / basis.FacePoints;
        for (var line = 0; line < basis.FacePoints; line++)
        {
            var lower = basis.HeldPoints + (2 * axis * basis.FacePoints) + line;
            var upper = lower + basis.FacePoints;
            for (var c = 0; c < width; c++)
            {
                gross[c] += share * Math.Abs(values[(upper * length) + c] - values[(lower * length) + c]);
                for (var f = 0; f < slopes; f++)
                {
                    var force = 0.5 * (values[(upper * length) + ((1 + f) * width) + c] + values[(lower * length) + ((1 + f) * width) + c]);
                    var (rising, stride) =
                        f < plan.FieldCount ? (fields.From(f), plan.FieldCount) : (state.From(f - plan.FieldCount), width);
                    gross[c] += share * Math.Abs(force * (rising[upper * stride] - rising[lower * stride]));
                }
            }
        }
    }
}
