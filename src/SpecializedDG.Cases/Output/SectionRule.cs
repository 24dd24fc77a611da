namespace SpecializedDG.Cases.Output;

/// <summary>What the flux along x, and then along y, at each node of a cell adds to the discharge through a section.</summary>
/// <param name="Cell">Its number in the block.</param>
/// <param name="Polynomial">The weights while the cell holds a polynomial.</param>
/// <param name="Subcells">Those while it is in subcells.</param>
internal sealed record CellCrossing(int Cell, double[] Polynomial, double[] Subcells);

/// <summary>
/// The quadrature along a section. Its line is cut at every edge of a subcell, and each piece gets the Gauss rule of the nodes,
/// which is exact for a cell's polynomial along any straight line.
/// </summary>
internal sealed class SectionRule(Mesh mesh, Block block, GaussRule rule)
{
    private readonly SortedDictionary<int, CellCrossing> crossings = [];
    private readonly int nodes = rule.Nodes.Count;

    public CellCrossing[] Of(Section section)
    {
        crossings.Clear();
        foreach (var (start, end) in section.Corners.Zip(section.Corners.Skip(1)))
        {
            double[] cuts = [.. Cuts(0, start[0], end[0]).Concat(Cuts(1, start[1], end[1])).Append(0).Append(1).Distinct().Order()];
            double[] At(double share) => [start[0] + (share * (end[0] - start[0])), start[1] + (share * (end[1] - start[1]))];
            foreach (var (from, to) in cuts.Zip(cuts.Skip(1)))
            {
                AddPiece(At(from), At(to));
            }
        }

        return [.. crossings.Values];
    }

    /// <summary>The shares of the way at which a line passes the edges of subcells along an axis.</summary>
    private IEnumerable<double> Cuts(int index, double start, double end)
    {
        var axis = mesh.Axes[index];
        var (first, last) = (GaugePlace.Along(axis, Math.Min(start, end)).Cell, GaugePlace.Along(axis, Math.Max(start, end)).Cell);
        return from cell in Enumerable.Range(first, last - first + 1)
               from edge in Enumerable.Range(0, nodes)
               let share = (axis.Coordinate(cell, (2 * rule.Weights.Take(edge).Sum()) - 1) - start) / (end - start)
               where share is > 0 and < 1
               select share;
    }

    /// <summary>A piece on a face takes the mean of the cells on its two sides, and nothing if one is solid: that face is a wall.</summary>
    private void AddPiece(double[] from, double[] to)
    {
        IEnumerable<int> Beside(int axis) => ((bool[])[true, false])
            .Select(below => GaugePlace.Along(mesh.Axes[axis], (from[axis] + to[axis]) / 2, below).Cell).Distinct();
        Index3[] cells = [.. Beside(0).SelectMany(_ => Beside(1), (x, y) => new Index3(x, y, 0))];
        foreach (var cell in cells.Any(mesh.IsSolid) ? [] : cells.Where(cell => block.Find(cell) >= 0))
        {
            for (var point = 0; point < nodes; point++)
            {
                var (share, weight) = ((rule.Nodes[point] + 1) / 2, rule.Weights[point] / cells.Length);
                var (x, y) = (double.Lerp(from[0], to[0], share), double.Lerp(from[1], to[1], share));

                // The line stands for a surface of revolution where the mesh lacks an angle.
                weight *= LocalAxes.Radians(mesh, 2) == 1 ? Math.Tau * mesh.ScaleFactor(2, x, y) : 1;
                double[] normal = [(to[1] - from[1]) * mesh.ScaleFactor(1, x, y), (from[0] - to[0]) * mesh.ScaleFactor(0, x, y)];
                AddPoint(block.Find(cell), Inside(0, cell, x), Inside(1, cell, y), [weight * normal[0], weight * normal[1]]);
            }
        }
    }

    private CellPoint Inside(int axis, Index3 cell, double position) =>
        CellPoint.At(rule, cell[axis], Math.Clamp((2 * (mesh.Axes[axis].CellsBelow(position) - cell[axis])) - 1, -1, 1));

    private void AddPoint(int cell, CellPoint x, CellPoint y, double[] normal)
    {
        var count = nodes * nodes;
        var crossing = crossings.GetValueOrDefault(cell) ?? (crossings[cell] = new(cell, new double[2 * count], new double[2 * count]));
        for (var axis = 0; axis < normal.Length; axis++)
        {
            crossing.Subcells[(axis * count) + (y.Subcell * nodes) + x.Subcell] += normal[axis];
            for (var node = 0; node < count; node++)
            {
                crossing.Polynomial[(axis * count) + node] += normal[axis] * x.Weights[node % nodes] * y.Weights[node / nodes];
            }
        }
    }
}
