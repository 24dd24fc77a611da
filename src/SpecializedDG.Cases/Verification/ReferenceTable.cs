namespace SpecializedDG.Cases.Verification;

/// <summary>Cell values on a uniform mesh over a case's domain, as in final.csv. The finer mesh is averaged onto the coarser.</summary>
internal sealed class ReferenceTable
{
    // Centres written with few digits may be off by this share of a cell.
    private const double OffCentre = 0.01;

    private readonly NumericTable table;
    private readonly Mesh mesh;
    private readonly Block common;
    private readonly int[] cellOfRow;

    public ReferenceTable(string path, Mesh mesh)
    {
        (table, this.mesh) = (NumericTable.Read(path), mesh);
        var centres = mesh.Axes.Select((_, axis) => table.Column("xyz"[axis].ToString())).ToArray();
        var counts = centres.Select(values => values.Distinct().Count()).ToArray();
        var size = new Index3(1, 1, 1);
        foreach (var (index, axis) in mesh.Axes.Index())
        {
            var own = axis with { Cells = counts[index] };
            var gaps = centres[index].Distinct().Order().Select((centre, cell) => Math.Abs(centre - own.Coordinate(cell)));
            if (gaps.Max() > OffCentre * own.Spacing || counts.Aggregate(1L, (product, count) => product * count) != table.RowCount)
            {
                throw Fault.In(path, "a reference has one row for the centre of each of equal cells that fill the domain, "
                    + $"here [{Fault.Show(axis.Lower)}, {Fault.Show(axis.Upper)}] in {"xyz"[index]}.");
            }

            size = Math.Max(own.Cells, axis.Cells) % Math.Min(own.Cells, axis.Cells) == 0
                ? size.With(index, Math.Min(own.Cells, axis.Cells))
                : throw Fault.In(
                    path, $"this has {own.Cells} cells in {"xyz"[index]} and the run has {axis.Cells}. Make one a multiple of the other.");
        }

        common = new(default, size);
        cellOfRow = [.. Enumerable.Range(0, table.RowCount).Select(row => Locate(axis => centres[axis][row]))];
    }

    /// <summary>The column on the common mesh.</summary>
    public double[] Column(string name) => Average(table.Column(name), cellOfRow);

    /// <summary>Between a column and the cell means of a run.</summary>
    public Norm Distance(string name, double[] means)
    {
        var block = new Block(default, CellCollector.SizeOf(mesh));
        int[] cells =
            [.. Enumerable.Range(0, means.Length).Select(cell => Locate(axis => mesh.Axes[axis].Coordinate(block.MeshIndex(cell)[axis])))];
        var gaps = Column(name).Zip(Average(means, cells), (a, b) => Math.Abs(a - b)).ToList();
        return new(gaps.Average() * mesh.CellVolume * mesh.CellCount, gaps.Max());
    }

    private int Locate(Func<int, double> coordinate) => common.Find(mesh.Axes.Index().Aggregate(default(Index3), (index, axis) =>
    {
        var (number, (lower, upper, _)) = axis;
        return index.With(number, (int)((coordinate(number) - lower) / (upper - lower) * common.Size[number]));
    }));

    private double[] Average(double[] values, int[] cells)
    {
        var means = new double[common.CellCount];
        foreach (var (value, cell) in values.Zip(cells))
        {
            means[cell] += value / (values.Length / common.CellCount);
        }

        return means;
    }
}
