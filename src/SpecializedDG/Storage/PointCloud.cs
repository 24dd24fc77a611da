namespace SpecializedDG.Storage;

/// <summary>The same points in each of a list of cells, at which a user's function is evaluated.</summary>
internal sealed class PointCloud
{
    // How far inside a face comparisons are decided: enough to outlast a formula's rounding, also where coordinates are in the millions.
    private const double HairOfCell = 1e-9;
    private const double HairOfCoordinate = 1e-14;

    private readonly Grid grid;
    private readonly double[][] references;
    private readonly double[] coordinates;
    private readonly double[] inside;
    private readonly double[] values;
    private readonly int components;
    private int count;

    /// <summary>Takes tensor grids of reference coordinates, whose points follow each other in every cell.</summary>
    public PointCloud(Grid grid, IEnumerable<IReadOnlyList<double>[]> tensors, int mostCells, int components)
    {
        (this.grid, this.components) = (grid, components);
        references = [.. tensors.SelectMany(tensor => Basis.Tensor(tensor)
            .Select(point => tensor.Select((axis, a) => axis[point[a]]).ToArray()))];
        var capacity = mostCells * references.Length;
        (coordinates, inside, values) = (new double[3 * capacity], new double[3 * capacity], new double[components * capacity]);
    }

    public int PointsPerCell => references.Length;

    public double this[int cell, int point, int component]
    {
        [MethodImpl(Inline)]
        get => values[(component * count) + (cell * references.Length) + point];
    }

    [MethodImpl(Hot)]
    public void Place(ReadOnlySpan<int> cells)
    {
        count = cells.Length * references.Length;
        Array.Clear(coordinates);
        Array.Clear(inside);
        for (var a = 0; a < grid.Dimension; a++)
        {
            var (axis, at) = (grid.Mesh.Axes[a], a * count);
            foreach (var cell in cells)
            {
                var index = grid.MeshIndex(cell, a);
                var farthest = axis.IsStretched ? Math.Abs(axis.Coordinate(index)) : Math.Max(Math.Abs(axis.Lower), Math.Abs(axis.Upper));
                var hair = Math.Max(HairOfCell * axis.Width(index), HairOfCoordinate * farthest);
                foreach (var reference in references)
                {
                    coordinates[at] = axis.Coordinate(index, reference[a]);
                    inside[at] = coordinates[at] - (Math.Truncate(reference[a]) * hair);
                    at++;
                }
            }
        }
    }

    public void Evaluate(PointFunction? function, double time) => function?.Invoke(
        new Points(coordinates.AsSpan(0, 3 * count), inside.AsSpan(0, 3 * count), time), values.AsSpan(0, components * count));

    /// <summary>Writes a cell's values point by point.</summary>
    [MethodImpl(Hot)]
    public void CopyTo(int cell, Lane target)
    {
        for (var point = 0; point < references.Length; point++)
        {
            for (var c = 0; c < components; c++)
            {
                target[(point * components) + c] = this[cell, point, c];
            }
        }
    }
}
