namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>
/// Where each cell's values lie in an array. To bound the memory, a cell keeps its nodes only if they can be seen,
/// on a cut through the point or on a slice whose cells are larger than pixels. Any other keeps its mean.
/// </summary>
internal sealed class NodeLayout
{
    // A slice of more cells than a picture has pixels shows nothing of their inside.
    private const int MostCellsSeenInto = 512 * 512;

    private readonly int[] starts;

    public NodeLayout(Mesh mesh, int nodes, IReadOnlyList<double> point)
    {
        (Mesh, Rule, Cells) = (mesh, new(nodes), new(default, CellCollector.SizeOf(mesh)));
        NodesPerCell = (int)Math.Pow(nodes, mesh.Dimension);
        int[] middle = [.. mesh.Axes.Select((axis, index) => GaugePlace.Along(axis, point[index]).Cell)];
        starts = new int[Cells.CellCount + 1];
        for (var cell = 0; cell < Cells.CellCount; cell++)
        {
            var (index, axesAway, spanned) = (Cells.MeshIndex(cell), 0, 1L);
            for (var axis = 0; axis < middle.Length; axis++)
            {
                (axesAway, spanned) = index[axis] == middle[axis] ? (axesAway, spanned) : (axesAway + 1, spanned * Cells.Size[axis]);
            }

            var kept = axesAway < 2 || (axesAway == 2 && spanned <= MostCellsSeenInto) ? NodesPerCell : 1;
            starts[cell + 1] = kept <= Array.MaxLength - starts[cell] ? starts[cell] + kept
                : throw new InputException("The run has too many nodes to draw. Move its folder nodes away to draw the cell means.");
        }
    }

    public Mesh Mesh { get; }

    public Block Cells { get; }

    /// <summary>The nodes along each axis of a cell.</summary>
    public GaussRule Rule { get; }

    public int NodesPerCell { get; }

    public int Length => starts[^1];

    /// <summary>A cell's nodes, x fastest, or its mean alone.</summary>
    public Span<double> Of(int cell, double[] values) => values.AsSpan(starts[cell]..starts[cell + 1]);
}
