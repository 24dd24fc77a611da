using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Boundaries;

/// <summary>
/// A side that lets waves out. The outside keeps the leaving waves of the inside trace. Copying the entering ones too would
/// feed the cell's own error back into it, so they come from the steady state with the mean variables of the grid line.
/// </summary>
internal sealed unsafe class OpenBoundary
{
    /// <summary>An outside that is this many times as fast as the inside is no continuation of it.</summary>
    private const double MostGain = 2;

    private readonly Discretisation d;
    private readonly AxisKernels findSpeeds;
    private readonly double* speeds;
    private readonly CellOperator cells;
    private readonly Arena arena;
    private readonly Kernel inspect, stateSizes;
    private readonly AxisKernels forward, invert, projectors, drag;
    private readonly Weights lineMean;
    private readonly Characteristics waves;
    private readonly ImposedValues imposed;
    private readonly double[] change;
    private readonly double* variables, mean, steady, split, inside, sizes, slopes, cancelled;

    public OpenBoundary(Discretisation d, CellOperator cells)
    {
        var (table, width, rule) = (d.Kernels, d.Components, d.Basis.Held);
        (this.d, this.cells, arena, inspect, stateSizes) = (d, cells, new Arena(d.Lanes), table["Inspect"], table["StateSizes"]);
        (forward, invert, projectors, drag) = (table.ByAxis("Forward"), table.ByAxis("Invert"), table.ByAxis("Projectors"), table.ByAxis("Drag"));
        (waves, imposed, change) = (new Characteristics(width, d.Law.Waves), new ImposedValues(d), new double[width]);
        lineMean = new Weights(1, rule.Nodes.Count, (_, i) => rule.Weights[i]);
        variables = arena.Vectors(d.Basis.HeldPoints * width);
        mean = arena.Vectors(width);
        steady = arena.Vectors(width + 1);
        sizes = arena.Vectors(width);
        inside = arena.Vectors(width);
        slopes = arena.Vectors(d.FieldCount);
        cancelled = arena.Vectors(1);
        speeds = arena.Vectors(2 * d.Law.Waves);
        findSpeeds = d.Kernels.ByAxis("Waves");
        split = arena.Vectors(d.SplitLength);
    }

    /// <summary>
    /// Turns copies of the inside traces into the outside ones. A shore cell is first order, and its copy does no harm.
    /// Without <paramref name="insides"/>, no values are imposed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Side side, int number, int pack, int lanes, PackModes modes, double* insides, double* traces)
    {
        var (axis, inward, deep) = (number / 2, number % 2 == 0 ? 1 : -1, lanes & ~(d.Dries ? modes.Sturdy : 0));
        forward[axis].Run(d.Basis.HeldPoints, cells.HeldState, cells.HeldFields, variables);
        for (var point = 0; point < d.Basis.FacePoints; point++, traces += d.Record * d.Lanes)
        {
            var fields = traces + d.StateRun;
            if (deep != 0)
            {
                var (first, step) = d.Basis.Line(axis, point);
                lineMean.Apply(variables + (first * d.StateRun), step * d.StateRun, mean, d.StateRun);
                invert[axis].Run(1, traces, fields, mean, steady);
                lineMean.Apply(cells.HeldState + (first * d.StateRun), step * d.StateRun, mean, d.StateRun);
                d.CopyLanes(mean, steady, d.Components, deep & (~d.LanesFrom(steady + d.StateRun, RootStatus.Exact) | Sheets(traces, deep) | ~Sloped(axis, point, fields)));
                if (d.HasSources)
                {
                    AllowForDrag(axis, inward, point, fields);
                }

                projectors[axis].Run(1, steady, fields, split);
                stateSizes.Run(1, steady, fields, sizes);
                d.Copy(traces, inside, d.Components);
                foreach (var lane in new LaneSet(deep))
                {
                    var place = side.PlaceOf((pack * d.Lanes) + lane);
                    var start = side.Start(place)[(point * d.Record)..];
                    var offset = side.Offset(place)[(point * d.Record)..];
                    if (side.IsStarting && (IsStratified(lane, axis, point) is var stratified && (stratified || d.Steady is not null)))
                    {
                        NoteStart(lane, start, offset, stratified);
                    }

                    Anchor(lane, start, offset, drawsBack: side.Kind != BoundaryKind.Values && d.FieldCount > 0);
                    ReplaceEntering(lane, inward, d.Lane(traces, lane));
                }

                // A jump is no sum of small waves. The flux sorts it out, and a shock within the cell draws the outside along.
                var rough = side.Kind == BoundaryKind.Values ? 0 : modes.Subcells;
                d.CopyLanes(steady, traces, d.Components, deep & (rough | inspect.Run(1, traces, fields).Hard));
                d.CopyLanes(inside, traces, d.Components, TooFast(axis, traces, deep));
            }

            foreach (var lane in new LaneSet(side.Kind == BoundaryKind.Values && insides != null ? lanes : 0))
            {
                // With the same trace on both sides the flux has no dissipation, and a hydrograph delivers just its volume.
                if (imposed.Impose(side, axis, inward, side.PlaceOf((pack * d.Lanes) + lane), point, d.Lane(traces, lane)))
                {
                    d.Lane(traces, lane).CopyTo(d.Lane(insides + (point * d.Record * d.Lanes), lane), d.Components);
                }
            }
        }
    }

    // The lanes whose outside has no speed, or one that would stop the clock, as when it is drawn down to no depth under a discharge.
    private int TooFast(int axis, double* traces, int lanes)
    {
        var (last, fast) = (d.Law.Waves - 1, 0);
        var outer = speeds + (d.Law.Waves * d.Lanes);
        findSpeeds[axis].Run(1, inside, traces + d.StateRun, speeds);
        findSpeeds[axis].Run(1, traces, traces + d.StateRun, outer);
        foreach (var lane in new LaneSet(lanes))
        {
            Lane own = d.Lane(speeds, lane), other = d.Lane(outer, lane);
            fast |= Math.Max(-other[0], other[last]) <= MostGain * Math.Max(-own[0], own[last]) ? 0 : 1 << lane;
        }

        return fast;
    }

    // The lanes in which a field that shapes the flow differs between a face and any node of its line.
    private int Sloped(int axis, int line, double* fields)
    {
        var ((first, step), sloped) = (d.Basis.Line(axis, line), 0);
        for (var i = 0; i < d.Law.ShapingFields.Count * d.Basis.Held.Nodes.Count; i++)
        {
            var (node, field) = Math.DivRem(i, d.Law.ShapingFields.Count);
            var onFace = fields + (d.Law.ShapingFields[field] * d.Lanes);
            var atNode = cells.HeldFields + ((first + (node * step)) * d.FieldRun) + (d.Law.ShapingFields[field] * d.Lanes);
            for (var lane = 0; lane < d.Lanes; lane++)
            {
                sloped |= onFace[lane] != atNode[lane] ? 1 << lane : 0;
            }
        }

        return d.Scheme.Space == Space.Modal ? ~0 : sloped;
    }

    // A sheet that is thin against the slope is no lake, and a lake outside would pour in.
    private int Sheets(double* traces, int lanes)
    {
        var sheets = 0;
        foreach (var lane in new LaneSet(d.Law.Depth < 0 ? 0 : lanes))
        {
            sheets |= d.Lane(steady, lane)[d.Law.Depth] > 2 * Math.Max(d.Lane(traces, lane)[d.Law.Depth], d.Lane(mean, lane)[d.Law.Depth]) ? 1 << lane : 0;
        }

        return sheets;
    }

    // A river whose friction cancels its slope keeps its depth, where the steady state without friction would deepen and dam it.
    private void AllowForDrag(int axis, int inward, int line, double* fields)
    {
        var (first, step) = d.Basis.Line(axis, line);
        lineMean.Apply(cells.HeldFields + (first * d.FieldRun), step * d.FieldRun, slopes, d.FieldRun);
        for (var i = 0; i < d.FieldRun; i++)
        {
            slopes[i] = inward * (slopes[i] - fields[i]) / (0.5 * d.Grid.Mesh.Axes[axis].Spacing);
        }

        drag[axis].Run(1, mean, fields, slopes, cancelled);
        for (var i = 0; i < d.StateRun; i++)
        {
            steady[i] += cancelled[i % d.Lanes] * (mean[i] - steady[i]);
        }
    }

    // Whether a grid line starts at rest in a field that varies along it.
    private bool IsStratified(int lane, int axis, int line)
    {
        var (first, step) = d.Basis.Line(axis, line);
        var last = first + ((d.Basis.Held.Nodes.Count - 1) * step);
        var (state, fields) = (d.Lane(inside, lane), d.Lane(cells.HeldFields, lane));
        var stratified = false;
        for (var i = 0; i < d.Law.ShapingFields.Count; i++)
        {
            var field = fields.From(d.Law.ShapingFields[i]);
            stratified |= Math.Abs(field[last * d.FieldCount] - field[first * d.FieldCount]) > 1e-12 * Math.Abs(field[first * d.FieldCount]);
        }

        for (var c = 0; c < change.Length; c++)
        {
            stratified &= d.VectorAxes[c] < 0 || Math.Abs(state[c]) <= 1e-12 * d.Lane(sizes, lane)[c];
        }

        return stratified;
    }

    // A body at rest that is not of the block's family would begin to slide out, so only its change is extrapolated. Nothing outside
    // holds it up either, so it is drawn back to its start, about as fast as sound crosses its scale height. That share follows the offsets.
    private void NoteStart(int lane, ReadOnlySpan<double> start, Span<double> offset, bool stratified)
    {
        var share = 0.0;
        for (var c = 0; c < change.Length; c++)
        {
            offset[c] = start[c] - d.Lane(steady, lane)[c];
            share = Math.Max(share, 4 * Math.Abs(start[c] - d.Lane(mean, lane)[c]) / (d.Lane(sizes, lane)[c] + 1e-300));
        }

        if (stratified)
        {
            offset[change.Length] = Math.Min(share, 1);
        }
    }

    // An open side follows whatever is inside, and would add up round-off for ever. While nothing more has arrived, it keeps to the start.
    private void Anchor(int lane, ReadOnlySpan<double> start, ReadOnlySpan<double> offset, bool drawsBack)
    {
        var (state, unchanged) = (d.Lane(steady, lane), true);
        for (var c = 0; c < change.Length; c++)
        {
            state[c] += (d.Steady is null ? 1 - cancelled[lane] : 1) * offset[c];
            unchanged &= Math.Abs(state[c] - start[c]) <= 1e-12 * d.Lane(sizes, lane)[c];
        }

        var share = unchanged ? 1 : drawsBack ? offset[change.Length] : 0;
        for (var c = 0; c < change.Length && share > 0; c++)
        {
            state[c] = start[c] + ((1 - share) * (state[c] - start[c]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReplaceEntering(int lane, int inward, Lane trace)
    {
        if (!waves.Read(d.Lane(split, lane)))
        {
            return;
        }

        // The trace is rebuilt from the steady state and the leaving waves, so that standing ones are damped too.
        for (var c = 0; c < change.Length; c++)
        {
            (change[c], trace[c]) = (d.Lane(inside, lane)[c] - d.Lane(steady, lane)[c], d.Lane(steady, lane)[c]);
        }

        for (var wave = 0; wave < waves.Count; wave++)
        {
            for (var c = 0; c < change.Length && inward * waves.Speed(wave) < -1e-6 * waves.Fastest; c++)
            {
                trace[c] += waves.Part(wave, c, change);
            }
        }
    }
}
