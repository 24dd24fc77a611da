namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates a case's exact solution, over its exact fields, on the cells of a block.</summary>
internal sealed class ExactProbe(VariableSet variables, CellGrid grid, Case source, Block block, double time)
    : CellProbe(variables, grid, source.Problem.Mesh, block)
{
    private readonly double[] coordinates = new double[3 * CapacityFor(grid) * grid.Count];
    private readonly double[] results = new double[variables.StoredCount * CapacityFor(grid) * grid.Count];
    private readonly double[] line = new double[grid.Axes[0].Length];
    private readonly int[][] places =
        [.. grid.Axes.Select((_, axis) => Enumerable.Range(0, grid.Count).Select(point => grid.Index(point, axis)).ToArray())];

    protected override void Fill(int count)
    {
        // The case's formulas need not hold in a solid cell, so another cell stands in.
        var open = 0;
        while (IsSolid(open))
        {
            if (++open == count)
            {
                return;
            }
        }

        var total = count * Grid.Count;
        var all = coordinates.AsSpan(0, 3 * total);
        all.Clear();
        for (var slot = 0; slot < count; slot++)
        {
            for (var axis = 0; axis < places.Length; axis++)
            {
                Locate(axis, IndexOf(IsSolid(slot) ? open : slot)[axis], all[((axis * total) + (slot * Grid.Count))..]);
            }
        }

        var points = new Points(all, all, time);
        source.Exact!(points, results.AsSpan(0, Variables.StateCount * total));
        var fields = results.AsSpan((Variables.StateCount * total)..(Variables.StoredCount * total));
        fields.Clear();
        source.Problem.Fields?.Invoke(points, fields);
        for (var column = 0; column < Variables.StoredCount; column++)
        {
            results.AsSpan(column * total, total).CopyTo(Values[column]);
        }

        Values.Derive(total);
    }

    private void Locate(int axis, int cell, Span<double> target)
    {
        var (interval, place) = (source.Problem.Mesh.Axes[axis], places[axis]);
        for (var i = 0; i < line.Length; i++)
        {
            line[i] = interval.Coordinate(cell, Grid.Axes[axis][i]);
        }

        for (var point = 0; point < place.Length; point++)
        {
            target[point] = line[place[point]];
        }
    }
}
