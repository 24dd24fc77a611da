namespace SpecializedDG.Storage;

/// <summary>A rank's block of the mesh, and the rank beyond each of its sides (-1 where the mesh ends).</summary>
internal sealed record Partition(Block Block, int[] Neighbours)
{
    /// <summary>A cut across x counts for more than the others, since it wastes lanes and strides through memory.</summary>
    private const double CostAcrossX = 4;

    public static Partition Of(Problem problem, int rank, int ranks)
    {
        var mesh = problem.Mesh;
        var cells = Each(axis => axis < mesh.Dimension ? mesh.Axes[axis].Cells : 1);
        var layout = new Block(default, Split(cells, ranks));
        var place = layout.MeshIndex(rank);
        int Edge(int axis, int part) => (int)((long)cells[axis] * part / layout.Size[axis]);
        Index3 Each(Func<int, int> value) => new(value(0), value(1), value(2));

        var neighbours = new int[6];
        for (var side = 0; side < neighbours.Length; side++)
        {
            var (axis, parts) = (side / 2, layout.Size[side / 2]);
            var next = place[axis] + (side % 2 == 0 ? -1 : 1);
            var wraps = axis < mesh.Dimension && problem.Boundaries[side].Kind == BoundaryKind.Periodic;
            neighbours[side] = layout.Find(place.With(axis, wraps ? (next + parts) % parts : next));
        }

        var offset = Each(axis => Edge(axis, place[axis]));
        return new(new Block(offset, Each(axis => Edge(axis, place[axis] + 1) - offset[axis])), neighbours);
    }

    // The split with the least surface.
    private static Index3 Split(Index3 cells, int ranks)
    {
        var (best, least) = (default(Index3), double.PositiveInfinity);
        for (var x = 1; x <= Math.Min(ranks, cells.X); x++)
        {
            for (var y = 1; y <= Math.Min(ranks / x, cells.Y); y++)
            {
                var z = ranks / x / y;
                var surface = (CostAcrossX * x / cells.X) + (1.0 * y / cells.Y) + (1.0 * z / cells.Z);
                if (x * y * z == ranks && z <= cells.Z && surface < least)
                {
                    (best, least) = (new Index3(x, y, z), surface);
                }
            }
        }

        return best.X > 0 ? best
            : throw new ArgumentException($"The mesh has too few cells to be split into {ranks} blocks. Use fewer ranks.");
    }
}
