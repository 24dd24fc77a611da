namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>One variable on the Gauss nodes of cells: the polynomial through them or, in subcells, a step for each.</summary>
internal sealed record NodeValues(NodeLayout Layout, bool[] InSubcells, double[] Values) : MeshValues(Values)
{
    private const int MostPointsPerCell = 64;

    /// <summary>Lines go straight from node to node, as suits an exact solution, which may jump anywhere. For 1D alone.</summary>
    public bool IsJoined { get; init; }

    private GaussRule Rule => Layout.Rule;

    /// <summary>A change is taken at the nodes. Between them, steps minus a polynomial would show a slope instead of a tiny wave.</summary>
    public override MeshValues Combine(MeshValues other, Func<double, double, double> function)
    {
        var (combined, theirs) = ((NodeValues)base.Combine(other, function), ((NodeValues)other).InSubcells);
        return theirs == InSubcells ? combined : combined with { InSubcells = [.. InSubcells.Zip(theirs, (a, b) => a || b)] };
    }

    /// <summary>The polynomials in every cell, which a field is whatever the state does.</summary>
    public NodeValues Smooth() => this with { InSubcells = new bool[InSubcells.Length] };

    /// <summary>Each cell goes from face to face, so that jumps show as they are.</summary>
    public override (double[] Positions, double[] Values) Line(IReadOnlyList<double> point, int axis, Detail detail)
    {
        var (along, nodes) = (Layout.Mesh.Axes[axis], Rule.Nodes.Count);
        var curves = new (double, CellPoint)[MostPointsPerCell + 1][];
        var steps = Enumerable.Range(0, 2 * nodes)
            .Select(end => ((2 * Rule.Weights.Take((end + 1) / 2).Sum()) - 1, CellPoint.At(Rule, 0, Rule.Nodes[end / 2]))).ToArray();
        var place = Through(point);
        List<double> positions = [], values = [];
        for (var cell = 0; cell < along.Cells; cell++)
        {
            place[axis] = place[axis] with { Cell = cell };
            foreach (var (reference, inCell) in IsStepped(CellAt(place)) && !IsJoined ? steps : Curve(cell))
            {
                place[axis] = inCell with { Cell = cell };
                positions.Add(along.Coordinate(cell, reference));
                values.Add(At(place));
            }
        }

        return ([.. positions], [.. values]);

        // A wide cell gets more of the points.
        (double, CellPoint)[] Curve(int cell)
        {
            var share = (double)detail.LinePoints / along.Cells * (along.Width(cell) / along.Spacing);
            var count = nodes <= 2 ? 2 : Math.Clamp((int)share, nodes, MostPointsPerCell);
            return curves[count] ??= [.. (IsJoined ? Rule.Nodes : Enumerable.Range(0, count).Select(i => (2.0 * i / (count - 1)) - 1))
                .Select(reference => (reference, CellPoint.At(Rule, 0, reference)))];
        }
    }

    public override CellValues Plane(MapView view, Detail detail)
    {
        var (place, nodes) = (Through(view.Point), Rule.Nodes.Count);
        return view.Sample(detail.MapPixels, cells => nodes == 1 ? 1 : detail.MapPoints(cells, nodes),
            (cell, reference) => CellPoint.At(Rule, cell, reference), (first, second) =>
            {
                (place[view.Axes[0]], place[view.Axes[1]]) = (first, second);
                return At(place);
            });
    }

    /// <summary>On a line or a plane, 1 where a cell is in subcells and not wholly blank, and else 0.</summary>
    public CellValues Subcells(MapView view, Detail detail)
    {
        var place = Through(view.Point);
        return view.Mark(view.Axes.Length == 1 ? detail.LinePoints : detail.MapPixels, (first, second) =>
        {
            // A line has one axis, which the second assignment sets.
            place[view.Axes[^1]] = CellPoint.None with { Cell = second };
            place[view.Axes[0]] = CellPoint.None with { Cell = first };
            return CellAt(place) is var cell && InSubcells[cell] && Layout.Of(cell, Values).ContainsAnyExcept(double.NaN);
        });
    }

    private CellPoint[] Through(IReadOnlyList<double> point)
    {
        CellPoint[] place = [CellPoint.None, CellPoint.None, CellPoint.None];
        foreach (var (index, axis) in Layout.Mesh.Axes.Index())
        {
            var (cell, reference) = GaugePlace.Along(axis, point[index]);
            place[index] = CellPoint.At(Rule, cell, reference);
        }

        return place;
    }

    private int CellAt(CellPoint[] place) =>
        place[0].Cell + (Layout.Cells.Size.X * (place[1].Cell + (Layout.Cells.Size.Y * place[2].Cell)));

    /// <summary>No polynomial goes through a blank node.</summary>
    private bool IsStepped(int cell) => InSubcells[cell] || Layout.Of(cell, Values).Contains(double.NaN);

    private double At(CellPoint[] place)
    {
        var (cell, side) = (CellAt(place), Rule.Nodes.Count);
        var nodes = Layout.Of(cell, Values);
        if (nodes.Length == 1)
        {
            return nodes[0];
        }

        // Summing deviations gives a constant back exactly.
        var (sum, node) = (0.0, 0);
        foreach (var z in place[2].Weights)
        {
            foreach (var y in place[1].Weights)
            {
                foreach (var x in place[0].Weights)
                {
                    sum += x * y * z * (nodes[node++] - nodes[0]);
                }
            }
        }

        return InSubcells[cell] || double.IsNaN(sum)
            ? nodes[place[0].Subcell + (side * (place[1].Subcell + (side * place[2].Subcell)))]
            : nodes[0] + sum;
    }
}
