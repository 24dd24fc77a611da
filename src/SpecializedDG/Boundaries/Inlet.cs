namespace SpecializedDG.Boundaries;

/// <summary>
/// Spreads a discharge over the face points of a segment as a river would: in proportion to the depth to the power 3/2, below the level
/// at the lowest point or, if that is higher, below the level at which the flow is critical. Every rank holds the whole cross-section.
/// </summary>
internal sealed class Inlet
{
    /// <summary>The level only shares out the discharge, so it needs no more than this share of the depth.</summary>
    private const double Settled = 1e-9;

    private readonly Plan plan;
    private readonly Communicator communicator;
    private readonly Func<double, double> supply;
    private readonly int axis, inward, lowest, gaugedCell = -1, gaugedNode;
    private readonly double[] areas, beds, flows;

    // The speed of waves in water of depth 1.
    private readonly double celerity;

    // For each of this rank's face points on the side, its place in the cross-section.
    private readonly int[] places;

    /// <exception cref="ArgumentException">The segment holds no face point.</exception>
    public Inlet(Plan plan, MeshData data, int side, Func<double, double> supply, Coverage? coverage, Communicator communicator)
    {
        var (grid, points, arena) = (data.Grid, plan.Basis.FacePoints, new Arena(plan.Lanes));
        (this.plan, this.communicator, this.supply, axis, inward) = (plan, communicator, supply, side / 2, side % 2 == 0 ? 1 : -1);
        int Count(int along) => along == axis || along >= grid.Dimension ? 1 : grid.Mesh.Axes[along].Cells;
        var (section, cells) = (new Block(default, new(Count(0), Count(1), Count(2))), coverage is null ? [] : grid.Layer(side, 0));
        places = [.. cells.SelectMany(cell => Enumerable.Range(points * section.Find(grid.MeshIndex(cell).With(axis, 0)), points))];
        (areas, beds, flows) =
            (new double[section.CellCount * points], new double[section.CellCount * points], new double[section.CellCount * points]);
        Vectors unit = arena.Vectors(plan.Record), found = arena.Vectors(Math.Max(points, plan.Law.Waves));
        foreach (var (place, cell) in cells.Index())
        {
            var fields = data.Fields.Pack(cell / plan.Lanes) + ((plan.Basis.HeldPoints + (side * points)) * plan.FieldCount);
            plan.Kernels.Bed.Run(points, new(unit.As<State>(), fields.As<Fields>(), found.As<Results>()));
            foreach (var (point, area) in FaceAreas.Of(plan, grid, cell, side).Index()
                .Where(own => coverage!.Lanes(place, 1, own.Index) != 0))
            {
                (areas[places[(place * points) + point]], beds[places[(place * points) + point]]) =
                    (area, found.Lane(cell % plan.Lanes)[point]);
            }
        }

        communicator.Sum(areas);
        communicator.Sum(beds);
        lowest = areas.Any(area => area > 0) ? Enumerable.Range(0, areas.Length).Where(i => areas[i] > 0).MinBy(i => beds[i])
            : throw new ArgumentException($"The discharge on the {(inward > 0 ? "lower" : "upper")} side along {"xyz"[axis]} reaches "
                + "no node of an open cell. Make its segment wider, or the cells smaller.");
        if (Array.IndexOf(places, lowest) is >= 0 and var own)
        {
            var (first, step) = plan.Basis.Line(axis, own % points);
            (gaugedCell, gaugedNode) = (cells[own / points], first + (side % 2 * plan.Scheme.Degree * step));
        }

        celerity = StillWater.Speed(plan, 1);
        GC.KeepAlive(arena);
    }

    /// <summary>Shares out the discharge for a stage. Every rank must call it.</summary>
    public void Prepare(double time, PackArray state)
    {
        Span<double> depth = [gaugedCell < 0 ? 0 : Math.Max(state.Cell(gaugedCell)[(gaugedNode * plan.Components) + plan.Law.Depth], 0)];
        communicator.Max(depth);
        var discharge = supply(time);

        // Newton's method falls straight to the critical level from one at which the lowest point alone would pass it all.
        var height = Math.Max(depth[0], CriticalDepth(discharge / areas[lowest]));
        var (capacity, slope) = Capacity(height);
        while (height > depth[0] && (capacity - discharge) / slope is var fall && fall > Settled * height)
        {
            (capacity, slope) = Capacity(height = Math.Max(depth[0], height - fall));
        }

        foreach (ref var flow in flows.AsSpan())
        {
            flow *= capacity > 0 ? inward * discharge / capacity : 0;
        }
    }

    /// <summary>The <see cref="PointFunction"/> of the flow's vector at this rank's face points.</summary>
    public void Give(Points points, Span<double> values)
    {
        values.Clear();
        for (var i = 0; i < places.Length; i++)
        {
            values[(axis * points.Count) + i] = flows[places[i]];
        }
    }

    /// <summary>Where no wave can carry the flow in, as against a fast sheet from inside, the trace is given it all the same.</summary>
    public void Force(int place, int point, Lane trace)
    {
        var (flow, depth) = (flows[places[(place * plan.Basis.FacePoints) + point]], trace[plan.Law.Depth]);
        var (raised, discharge) = (Math.Max(depth, CriticalDepth(Math.Abs(flow))), Array.IndexOf(plan.VectorAxes, axis));
        for (var c = 0; c < plan.Components; c++)
        {
            trace[c] = c == discharge ? flow : plan.VectorAxes[c] >= 0 ? 0 : depth > 0 ? trace[c] / depth * raised : raised;
        }
    }

    private double CriticalDepth(double flow) => Math.Cbrt(flow / celerity * (flow / celerity));

    // The critical discharge below a level that is this high over the lowest point, and its slope. It leaves each point's in the flows.
    [MethodImpl(Hot)]
    private (double Value, double Slope) Capacity(double height)
    {
        double value = 0, slope = 0;
        for (var i = 0; i < areas.Length; i++)
        {
            var depth = areas[i] > 0 ? Math.Max(height - (beds[i] - beds[lowest]), 0) : 0;
            flows[i] = celerity * Math.Sqrt(depth) * depth;
            (value, slope) = (value + (areas[i] * flows[i]), slope + (1.5 * areas[i] * celerity * Math.Sqrt(depth)));
        }

        return (value, slope);
    }
}
