using System.Numerics;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>A bit for each cell that is left out: its centre passes <c>mesh.solid</c>, or it touches a gap in data.</summary>
internal sealed class SolidCells
{
    private const int Batch = 1024;

    private readonly Mesh mesh;
    private readonly Index3 size;
    private readonly ulong[] bits;

    public SolidCells(Mesh mesh, PointFunction? test, IReadOnlyList<SpatialData> gaps)
    {
        (this.mesh, size, bits) = (mesh, CellCollector.SizeOf(mesh), new ulong[(mesh.CellCount + 63) / 64]);
        var (cells, centres, passes) = (new List<Index3>(Batch), new double[3 * Batch], new double[Batch]);
        for (var number = 0L; number < mesh.CellCount; number++)
        {
            var cell = new Index3((int)(number % size.X), (int)(number / size.X % size.Y), (int)(number / size.X / size.Y));
            if (Touches(cell, gaps))
            {
                Add(cell);
            }
            else if (test is not null)
            {
                cells.Add(cell);
            }

            if (cells.Count == Batch || (cells.Count > 0 && number == mesh.CellCount - 1))
            {
                AddPassing(test!, cells, centres.AsSpan(0, 3 * cells.Count), passes.AsSpan(0, cells.Count));
                cells.Clear();
            }
        }

        Count = bits.Sum(word => (long)BitOperations.PopCount(word));
    }

    public long Count { get; }

    public bool Contains(Index3 cell) => Number(cell) is var number && ((bits[number / 64] >> (int)(number % 64)) & 1) != 0;

    private long Number(Index3 cell) => cell.X + (size.X * (cell.Y + ((long)size.Y * cell.Z)));

    private void Add(Index3 cell) => bits[Number(cell) / 64] |= 1UL << (int)(Number(cell) % 64);

    private bool Touches(Index3 cell, IReadOnlyList<SpatialData> gaps)
    {
        Axis Extent(int axis) => axis >= mesh.Dimension ? new(0, 1, 1)
            : new(mesh.Axes[axis].Coordinate(cell[axis], -1), mesh.Axes[axis].Coordinate(cell[axis], 1), 1);
        for (var i = 0; i < gaps.Count; i++)
        {
            if (gaps[i].HasGapIn(Extent(0), Extent(1)))
            {
                return true;
            }
        }

        return false;
    }

    private void AddPassing(PointFunction test, List<Index3> cells, Span<double> centres, Span<double> passes)
    {
        centres.Clear();
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            var line = mesh.Axes[axis];
            for (var i = 0; i < cells.Count; i++)
            {
                centres[(axis * cells.Count) + i] = line.Coordinate(cells[i][axis]);
            }
        }

        test(new(centres, centres, 0), passes);
        for (var i = 0; i < cells.Count; i++)
        {
            if (passes[i] != 0)
            {
                Add(cells[i]);
            }
        }
    }
}
