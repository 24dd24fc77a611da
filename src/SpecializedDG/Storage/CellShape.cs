namespace SpecializedDG.Storage;

/// <summary>The size and the shape of a mesh's cells along one axis, for the nodes of one degree.</summary>
internal sealed class CellShape(Mesh mesh, int axis, int degree)
{
    private const int Halvings = 50; // Enough to place an edge to round-off.

    private readonly NodalLine line = new(degree);
    private readonly GaussRule rule = new(degree + 1);
    private readonly MetricLayout layout = new(degree + 1);
    private readonly Dictionary<int, double[]> known = [];
    private readonly Axis cells = mesh.Axes[axis];

    /// <summary>For each axis, the least length of a cell as far as the time step goes.</summary>
    public static double[] Narrowest(Mesh mesh, int degree)
    {
        if (mesh.IsUniform)
        {
            return [.. mesh.Axes.Select(axis => axis.Spacing)];
        }

        CellShape[] shapes = [.. mesh.Axes.Select((_, axis) => new CellShape(mesh, axis, degree))];
        double Greatest(CellShape shape, int direction) => Enumerable.Range(0, shape.cells.Cells).Max(i => shape.Tightness(i, direction));
        return [.. shapes.Select((_, direction) => mesh.Spacing / shapes.Aggregate(1.0, (all, shape) => all * Greatest(shape, direction)))];
    }

    /// <summary>The <see cref="MetricLayout"/> of a cell, but for the widths beside it.</summary>
    public double[] Of(int cell) => known.TryGetValue(cell, out var values) ? values : known[cell] = Measure(cell);

    /// <summary>
    /// This axis' factor in Δx over a cell's length in some direction. A cell that narrows to a point is shorter than it is wide:
    /// its outer face is large for its volume, as are the edges of its innermost subcell.
    /// </summary>
    public double Tightness(int cell, int direction)
    {
        var (values, nodes) = (Of(cell), Enumerable.Range(0, line.Count));
        if (direction != axis)
        {
            return mesh.Widens(axis, direction) ? nodes.Max(i => values[layout.PerGirth(i)]) : 1;
        }

        double Lift(int side) => values[MetricLayout.Area(side * (line.Count + 1))] / (line.Count * line.Count)
            * nodes.Sum(i => line.ToFace(side, i) * line.ToFace(side, i) * values[layout.PerVolume(i)] / line.Weights[i]);
        double Edges(int i) => (values[layout.EdgeArea(i)] + values[layout.EdgeArea(i + 1)]) / 2 * values[layout.PerVolume(i)];
        return values[MetricLayout.PerLength] * (mesh.Power(axis) == 0 ? 1 : Math.Max(Math.Max(Lift(0), Lift(1)), nodes.Max(Edges)));
    }

    private double[] Measure(int cell)
    {
        var values = new double[mesh.Power(axis) == 0 ? MetricLayout.Area(0) : layout.Length];
        values[MetricLayout.PerLength] = mesh.Axes[0].Spacing / cells.Width(cell);
        if (mesh.Power(axis) == 0)
        {
            return values;
        }

        double[] places = [.. rule.Nodes.Prepend(-1).Append(1).Select(reference => cells.Coordinate(cell, reference))];
        var (meanArea, middle) = (mesh.Measure(axis, cell) / cells.Width(cell), mesh.GirthAt(axis, cells.Coordinate(cell)));
        var isPointed = mesh.GirthAt(axis, places[0]) == 0 || mesh.GirthAt(axis, places[^1]) == 0;
        foreach (var (sample, place) in places.Index())
        {
            values[MetricLayout.Area(sample)] = mesh.AreaAt(axis, place) / meanArea;
            values[layout.Widening(sample)] = isPointed ? 0 : mesh.GirthAt(axis, place) / middle;
            values[layout.Narrowing(sample)] = isPointed ? 0 : middle / mesh.GirthAt(axis, place);
        }

        var shares = mesh.Shares(axis, cell, rule);
        for (var i = 0; i < line.Count; i++)
        {
            var growth = -places.Select((_, sample) => line.Divergence(i, sample) * (values[MetricLayout.Area(sample)] - 1)).Sum();
            (values[layout.Volume(i)], values[layout.PerVolume(i)]) = (shares[i] / line.Weights[i], line.Weights[i] / shares[i]);
            values[layout.Curvature(i)] = growth * values[layout.PerVolume(i)] / mesh.Power(axis);
            values[layout.PerGirth(i)] = 1 / mesh.GirthAt(axis, places[i + 1]);
            values[layout.EdgeArea(i)] = mesh.AreaAt(axis, i == 0 ? places[0] : Enclosing(cell, shares[..i].Sum())) / meanArea;
        }

        values[layout.EdgeArea(line.Count)] = values[MetricLayout.Area(line.Count + 1)];
        return values;
    }

    // The coordinate below which a share of the cell's volume lies.
    private double Enclosing(int cell, double share)
    {
        var (wanted, reference, step) = (share * mesh.Measure(axis, cell), 0.0, 0.5);
        for (var i = 0; i < Halvings; i++, step /= 2)
        {
            reference += mesh.Measure(axis, cell, reference) < wanted ? step : -step;
        }

        return cells.Coordinate(cell, reference);
    }
}
