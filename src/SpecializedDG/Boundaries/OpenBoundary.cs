using SpecializedDG.Spaces;
using SpecializedDG.Staging;

namespace SpecializedDG.Boundaries;

/// <summary>
/// A side that lets waves out. The outside keeps the leaving waves of the inside trace. Copying the entering ones too would
/// feed the cell's own error back into it, so they come from the steady state with the mean variables of the grid line.
/// </summary>
internal sealed class OpenBoundary(Plan plan, MeshData data, CellOperator cells, UniformBlock uniforms, Arena arena)
{
    /// <summary>An outside that is this many times as deep as the inside is no continuation of it.</summary>
    private const double MostGain = 2;

    /// <summary>From the relative change over half a cell to the share by which a stratified outside is drawn back.</summary>
    private const double DrawBack = 4;

    private readonly KernelSet kernels = plan.Kernels;
    private readonly int width = plan.Components;
    private readonly Weights lineMean = new(1, plan.Basis.Held.Nodes.Count, (_, i) => plan.Basis.Held.Weights[i]);
    private readonly ImposedValues imposed = new(plan, uniforms, arena);
    private readonly Vectors variables = arena.Vectors(plan.Basis.HeldPoints * plan.Components);
    private readonly Vectors mean = arena.Vectors(plan.Components), steady = arena.Vectors(plan.Components + 1);
    private readonly Vectors sizes = arena.Vectors(plan.Components), wanted = arena.Vectors(plan.Components);
    private readonly Vectors slopes = arena.Vectors(plan.FieldCount), cancelled = arena.Vectors(1);
    private readonly Vectors powers = arena.Vectors(plan.Components);

    /// <summary>
    /// Turns copies of the inside traces into the outside ones. A shore cell is first order, and its copy does no harm.
    /// Without <paramref name="insides"/>, no values are imposed.
    /// </summary>
    [MethodImpl(Hot)]
    public void Fill(Side side, int pack, int lanes, PackModes modes, Vectors? insides, Vectors traces)
    {
        var (deep, places) = (lanes & ~(plan.Dries ? modes.Sturdy : 0), side.Places(pack, lanes));
        var isFlat = !plan.IsModal && (data.Sloped[pack] & (1 << side.Axis)) == 0 && !IsRadial(side.Axis);
        MapCall held = new(cells.HeldState.As<State>(), cells.HeldFields.As<Fields>(), variables.As<Results>());
        kernels.LineForward[side.Axis].Run(isFlat || deep == 0 ? 0 : plan.Basis.HeldPoints, held);
        if (!isFlat && deep != 0 && kernels.Powers[side.Axis].Exists)
        {
            CarryToFace(side, pack, deep, held with { Results = powers.As<Results>() });
        }

        for (var point = 0; point < plan.Basis.FacePoints; point++, traces += plan.Record)
        {
            if (deep != 0)
            {
                Extrapolate(side, pack, point, deep, isFlat, traces);
                LetOut(side, places, point, deep, side.Kind == BoundaryKind.Values ? 0 : modes.Subcells, traces);
            }

            foreach (var lane in new LaneSet(side.Kind == BoundaryKind.Values && insides is not null ? lanes : 0))
            {
                // With the same trace on both sides the flux has no dissipation, and a hydrograph delivers just its volume.
                var inside = (insides!.Value + (point * plan.Record)).Lane(lane);
                if (imposed.Impose(side, side.Axis, side.Inward, places + lane, point, traces.Lane(lane)))
                {
                    traces.Lane(lane).CopyTo(inside, width);
                }
                else if (side.Inlet is { } inlet)
                {
                    inlet.Force(places + lane, point, inside);
                    inside.CopyTo(traces.Lane(lane), width);
                }
            }
        }
    }

    // Gives each node the variables that its steady flow has where the area is that of the face.
    private void CarryToFace(Side side, int pack, int lanes, MapCall call)
    {
        kernels.Powers[side.Axis].Run(call);
        var layout = new MetricLayout(plan.Scheme.Degree + 1);
        foreach (var lane in new LaneSet(lanes))
        {
            var metric = data.Metric!.Along(pack, side.Axis).Lane(lane);
            var (face, step) = (metric[layout.Widening(side.Inward > 0 ? 0 : layout.Nodes + 1)], plan.Basis.Line(side.Axis, 0).Step);
            for (var i = 0; i < plan.Basis.HeldPoints * width; i++)
            {
                var (node, power) = (i / width / step % layout.Nodes, powers.Lane(lane)[i % width]);
                variables.Lane(lane)[i] *= power == 0 ? 1 : Math.Pow(face * metric[layout.Narrowing(node + 1)], power);
            }
        }
    }

    // Finds the steady state on the face that has the line's mean variables or, where that will not do, takes the line's mean.
    [MethodImpl(Hot)]
    private void Extrapolate(Side side, int pack, int line, int lanes, bool isFlat, Vectors trace)
    {
        var ((first, step), fields) = (plan.Basis.Line(side.Axis, line), trace + width);
        lineMean.Apply(cells.HeldState + (first * width), step * width, mean, width);
        if (isFlat)
        {
            mean.CopyTo(steady, width);
        }
        else
        {
            lineMean.Apply(variables + (first * width), step * width, wanted, width);
            kernels.LineInvert[side.Axis].Run(new(trace.As<State>(), fields.As<Fields>(), wanted.As<Variables>(), steady.As<Results>()));
            var unfit = ~(steady + width).LanesFrom(RootStatus.Exact) | Sheets(trace, lanes) | ~Sloped(side.Axis, line, fields);
            mean.CopyLanesTo(steady, width, lanes & unfit);
        }

        if (data.HasSources)
        {
            AllowForDrag(side.Axis, side.Inward, pack, line, fields);
        }
    }

    // Gives the trace the entering waves of that steady state.
    [MethodImpl(Hot)]
    private void LetOut(Side side, int places, int line, int lanes, int rough, Vectors trace)
    {
        var fields = (trace + width).As<Fields>();
        kernels.StateSizes.Run(new(steady.As<State>(), fields, sizes.As<Results>()));
        foreach (var lane in new LaneSet(lanes))
        {
            var start = side.Start(places + lane)[(line * plan.Record)..];
            var offset = side.Offset(places + lane)[(line * plan.Record)..];
            if (side.IsStarting && IsStratified(trace, lane, side.Axis, line) is var stratified && (stratified || data.Steady is not null))
            {
                NoteStart(lane, start, offset, stratified);
            }

            Anchor(lane, start, offset, drawsBack: side.Kind != BoundaryKind.Values && plan.FieldCount > 0);
        }

        var (smooth, upper) = (Mask.Of(lanes & ~rough).As<Smooth>(), Mask.Of(side.Inward < 0 ? lanes : 0).As<Upper>());
        kernels.Outlet[side.Axis].Run(new(trace.As<State>(), fields, steady.As<Steady>(), Only(lanes), smooth, upper));
    }

    // The lanes in which the radius or a field that shapes the flow differs between a face and any node of its line.
    private int Sloped(int axis, int line, Vectors fields)
    {
        var ((first, step), sloped) = (plan.Basis.Line(axis, line), 0);
        for (var i = 0; i < plan.Law.ShapingFields.Count * plan.Basis.Held.Nodes.Count; i++)
        {
            var (node, field) = Math.DivRem(i, plan.Law.ShapingFields.Count);
            var onFace = fields + plan.Law.ShapingFields[field];
            var atNode = cells.HeldFields + ((first + (node * step)) * plan.FieldCount) + plan.Law.ShapingFields[field];
            for (var lane = 0; lane < plan.Lanes; lane++)
            {
                sloped |= onFace[lane] != atNode[lane] ? 1 << lane : 0;
            }
        }

        return plan.IsModal || IsRadial(axis) ? ~0 : sloped;
    }

    private bool IsRadial(int axis) => axis == 0 && kernels.Radial.Exists;

    // A sheet that is thin against the slope is no lake, and a lake outside would pour in.
    private int Sheets(Vectors traces, int lanes)
    {
        var sheets = 0;
        foreach (var lane in new LaneSet(plan.Law.Depth < 0 ? 0 : lanes))
        {
            var depth = plan.Law.Depth;
            sheets |= steady.Lane(lane)[depth] > MostGain * Math.Max(traces.Lane(lane)[depth], mean.Lane(lane)[depth]) ? 1 << lane : 0;
        }

        return sheets;
    }

    // A river whose friction cancels its slope keeps its depth, where the steady state without friction would deepen and dam it.
    private void AllowForDrag(int axis, int inward, int pack, int line, Vectors fields)
    {
        var (first, step) = plan.Basis.Line(axis, line);
        lineMean.Apply(cells.HeldFields + (first * plan.FieldCount), step * plan.FieldCount, slopes, plan.FieldCount);
        for (var i = 0; i < plan.FieldCount * plan.Lanes; i++)
        {
            var length =
                data.Metric is null ? data.Grid.Mesh.Axes[axis].Spacing : data.Grid.Length((pack * plan.Lanes) + (i % plan.Lanes), axis);
            slopes[i] = inward * (slopes[i] - fields[i]) / (0.5 * length);
        }

        kernels.Drag[axis].Run(new(mean.As<State>(), fields.As<Fields>(), slopes.As<Values>(), cancelled.As<Results>()));
        for (var i = 0; i < width * plan.Lanes; i++)
        {
            steady[i] += cancelled[i % plan.Lanes] * (mean[i] - steady[i]);
        }
    }

    // Whether a grid line starts at rest in a field that varies along it.
    private bool IsStratified(Vectors inside, int lane, int axis, int line)
    {
        var (first, step) = plan.Basis.Line(axis, line);
        var last = first + ((plan.Basis.Held.Nodes.Count - 1) * step);
        var (state, fields) = (inside.Lane(lane), cells.HeldFields.Lane(lane));
        var stratified = false;
        for (var i = 0; i < plan.Law.ShapingFields.Count; i++)
        {
            var field = fields.From(plan.Law.ShapingFields[i]);
            var (lower, upper) = (field[first * plan.FieldCount], field[last * plan.FieldCount]);
            stratified |= Math.Abs(upper - lower) > JumpTest.RoundOff * Math.Abs(lower);
        }

        for (var c = 0; c < width; c++)
        {
            stratified &= plan.VectorAxes[c] < 0 || Math.Abs(state[c]) <= JumpTest.RoundOff * sizes.Lane(lane)[c];
        }

        return stratified;
    }

    // A body at rest that is not of the block's family would begin to slide out, so only its change is extrapolated. Nothing outside
    // holds it up, so it is drawn back to its start about as fast as sound crosses its scale height. That share follows the offsets.
    private void NoteStart(int lane, ReadOnlySpan<double> start, Span<double> offset, bool stratified)
    {
        var share = 0.0;
        for (var c = 0; c < width; c++)
        {
            offset[c] = start[c] - steady.Lane(lane)[c];
            share = Math.Max(share, DrawBack * Math.Abs(start[c] - mean.Lane(lane)[c]) / (sizes.Lane(lane)[c] + Strip.Tiny));
        }

        if (stratified)
        {
            offset[width] = Math.Min(share, 1);
        }
    }

    // An open side follows the inside, and would add up round-off for ever. While nothing more has arrived, it keeps to the start.
    private void Anchor(int lane, ReadOnlySpan<double> start, ReadOnlySpan<double> offset, bool drawsBack)
    {
        var (state, size, kept, unchanged) = (steady.Lane(lane), sizes.Lane(lane), data.Steady is null ? 1 - cancelled[lane] : 1, true);
        for (var c = 0; c < width; c++)
        {
            state[c] += kept * offset[c];
            unchanged &= Math.Abs(state[c] - start[c]) <= JumpTest.RoundOff * size[c];
        }

        var share = unchanged ? 1 : drawsBack ? offset[width] : 0;
        for (var c = 0; c < width && share > 0; c++)
        {
            state[c] = start[c] + ((1 - share) * (state[c] - start[c]));
        }
    }
}
