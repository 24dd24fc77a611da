namespace SpecializedDG.Storage;

/// <summary>The sizes and shapes of cells that are not all alike, as kernels read them. Each axis has one table for all its rows.</summary>
internal sealed class Metric
{
    private readonly Arena arena;
    private readonly MetricLayout layout;
    private readonly Index3[] nodes;
    private readonly Grid grid;
    private readonly Basis basis;
    private readonly Vectors[] tables;
    private readonly PackArray haste;
    private readonly Metrics[] metrics;

    public Metric(Plan plan, Grid grid)
    {
        var (mesh, degree) = (grid.Mesh, plan.Scheme.Degree);
        (this.grid, basis, arena, layout, nodes) =
            (grid, plan.Basis, new(grid.Lanes), new(degree + 1), Basis.Tensor(plan.Basis.References()));
        CellShape[] shapes = [.. mesh.Axes.Select((_, axis) => new CellShape(mesh, axis, degree))];
        tables = [.. shapes.Select(Table)];
        metrics = [.. Enumerable.Range(0, grid.PackCount)
            .Select(pack => new Metrics(Along(pack, 0), Along(pack, Math.Min(1, grid.Dimension - 1)), Along(pack, grid.Dimension - 1)))];
        haste = new(grid, grid.Dimension);
        foreach (var (direction, narrowest) in CellShape.Narrowest(mesh, degree).Index())
        {
            double[][] factors = [.. shapes.Select((shape, axis) => Enumerable.Range(0, mesh.Axes[axis].Cells)
                .Select(cell => shape.Tightness(cell, direction)).ToArray())];
            var solidBelow = grid.SolidLanes(direction, -1);
            for (var cell = 0; cell < grid.PackCount * grid.Lanes; cell++)
            {
                // A solid cell must not set the step of its neighbour, or it would differ from a wall.
                var (pack, lane) = Math.DivRem(cell, grid.Lanes);
                var (upper, lower) = (grid.IsSolid(cell) ? -1 : 0, ((solidBelow[pack] >> lane) & 1) != 0 ? 0 : -1);
                ref var share = ref haste.Cell(cell)[direction];
                share = narrowest / mesh.Spacing;
                for (var axis = 0; axis < grid.Dimension; axis++)
                {
                    double Factor(int shift) => factors[axis][grid.Copied(cell, axis, axis == direction ? shift : 0)];
                    share *= Math.Max(Factor(upper), Factor(lower));
                }
            }
        }
    }

    [MethodImpl(Inline)]
    public Metrics Of(int pack) => metrics[pack];

    /// <summary>How much a wave speed on a pack's lower faces, or inside it, counts against one in the narrowest cell.</summary>
    [MethodImpl(Inline)]
    public Vectors Haste(int pack, int axis) => haste.Pack(pack) + axis;

    public Vectors Along(int pack, int axis) => tables[axis] + ((long)grid.PlaceOf(pack)[axis] * Length(axis));

    /// <summary>The mean of one variable over a cell's true volume. That of a constant is exact.</summary>
    public double MeanOf(int cell, Lane values, int stride)
    {
        var (first, sum) = (values[0], 0.0);
        for (var i = 1; i < nodes.Length; i++)
        {
            var weight = basis.Mean[0, i];
            for (var axis = 0; axis < grid.Dimension; axis++)
            {
                weight *=
                    grid.Mesh.Power(axis) == 0 ? 1 : Along(cell / grid.Lanes, axis).Lane(cell % grid.Lanes)[layout.Volume(nodes[i][axis])];
            }

            sum += weight * (values[i * stride] - first);
        }

        return first + sum;
    }

    private int Length(int axis) => grid.Mesh.Power(axis) == 0 ? MetricLayout.Area(0) : layout.Length;

    private Vectors Table(CellShape shape, int axis)
    {
        var (table, line) = (arena.Vectors((long)grid.Packs[axis] * Length(axis)), grid.Mesh.Axes[axis]);
        for (var i = 0; i < grid.Packs[axis] * grid.Lanes; i++)
        {
            var (place, lane) = Math.DivRem(i, grid.Lanes);
            var (cell, target) = ((place * grid.PackStride[axis] * grid.Lanes) + lane, (table + ((long)place * Length(axis))).Lane(lane));
            foreach (var (at, value) in shape.Of(grid.Copied(cell, axis)).Index())
            {
                target[at] = value;
            }

            for (var side = 0; side < 2; side++)
            {
                target[MetricLayout.Beside(side)] =
                    line.Width(grid.Copied(cell, axis, (2 * side) - 1)) / line.Width(grid.Copied(cell, axis));
            }
        }

        return table;
    }
}
