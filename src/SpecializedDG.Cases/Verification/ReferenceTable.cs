namespace SpecializedDG.Cases.Verification;

/// <summary>Cell values as in final.csv, on a case's mesh with more or fewer cells. The finer mesh is averaged onto the coarser.</summary>
internal sealed class ReferenceTable
{
    // Centres written with few digits may be off by this share of a cell.
    private const double OffCentre = 0.01;

    private readonly NumericTable table;
    private readonly Mesh mesh, own;
    private readonly Block common;
    private readonly Index3[] cellOfRow;

    public ReferenceTable(string path, Case source)
    {
        (table, mesh) = (NumericTable.Read(path), source.Problem.Mesh);
        var centres = mesh.Axes.Select((_, axis) => table.Column("xyz"[axis].ToString())).ToArray();
        int[] counts = [.. mesh.Axes.Select((axis, index) => CellsAlong(axis, [.. centres[index].Distinct().Order()]))];
        InputException Misfit(int axis) => Fault.In(path, "a reference has one row for the centre of each of "
            + (mesh.Solid is null && !mesh.Axes.Any(line => line.IsStretched) ? "equal cells" : "open cells, stretched as in the case,")
            + $" that fill the domain, here [{Fault.Show(mesh.Axes[axis].Lower)}, {Fault.Show(mesh.Axes[axis].Upper)}] in {"xyz"[axis]}.");
        if (mesh.Solid is null && counts.Aggregate(1.0, (product, count) => product * count) != table.RowCount)
        {
            throw Misfit(0);
        }

        own = mesh.IsUniform && mesh.Solid is null ? new([.. mesh.Axes.Zip(counts, (axis, count) => axis with { Cells = count })])
            : source.WithCells(counts.Select(count => (double)count)).Problem.Mesh;
        cellOfRow = new Index3[table.RowCount];
        var size = new Index3(1, 1, 1);
        foreach (var (index, axis) in own.Axes.Index())
        {
            foreach (var (row, centre) in centres[index].Index())
            {
                var cell = GaugePlace.Along(axis, centre).Cell;
                cellOfRow[row] = Math.Abs(centre - axis.Coordinate(cell)) <= OffCentre * axis.Width(cell)
                    ? cellOfRow[row].With(index, cell) : throw Misfit(index);
            }

            var cells = mesh.Axes[index].Cells;
            size = Math.Max(axis.Cells, cells) % Math.Min(axis.Cells, cells) == 0 ? size.With(index, Math.Min(axis.Cells, cells))
                : throw Fault.In(
                    path, $"this has {axis.Cells} cells in {"xyz"[index]} and the run has {cells}. Make one a multiple of the other.");
        }

        common = cellOfRow.ToHashSet().SetEquals(OpenCells(own)) ? new(default, size) : throw Misfit(0);
    }

    /// <summary>The column on the common mesh.</summary>
    public double[] Column(string name) => Average(own, cellOfRow, table.Column(name)).Means;

    /// <summary>Between a column and the means of a run's cells that are not solid, where both have some.</summary>
    public Norm Distance(string name, double[] means)
    {
        var (run, reference) = (Average(mesh, OpenCells(mesh), means), Column(name));
        var gaps = Enumerable.Range(0, common.CellCount).Where(cell => run.Volumes[cell] > 0 && !double.IsNaN(reference[cell]))
            .Select(cell => (Size: Math.Abs(run.Means[cell] - reference[cell]), Volume: run.Volumes[cell])).ToList();
        return gaps.Count == 0 ? new(double.NaN, double.NaN) : new(gaps.Sum(gap => gap.Size * gap.Volume), gaps.Max(gap => gap.Size));
    }

    private static IEnumerable<Index3> OpenCells(Mesh mesh) => Enumerable.Range(0, checked((int)mesh.CellCount))
        .Select(new Block(default, CellCollector.SizeOf(mesh)).MeshIndex).Where(cell => !mesh.IsSolid(cell));

    /// <summary>A solid may take whole columns out of the table. The usual distance between its centres then tells their number.</summary>
    private int CellsAlong(Axis axis, double[] centres)
    {
        if (mesh.Solid is null || centres.Length < 2)
        {
            return centres.Length;
        }

        var step = centres.Zip(centres[1..], (a, b) => axis.CellsBelow(b) - axis.CellsBelow(a)).Order().ElementAt((centres.Length - 2) / 2);
        return (int)Math.Clamp(step < 1 ? axis.Cells * Math.Round(1 / step) : axis.Cells / Math.Round(step), 1, int.MaxValue);
    }

    private (double[] Means, double[] Volumes) Average(Mesh from, IEnumerable<Index3> cells, double[] values)
    {
        var (means, volumes, size) = (new double[common.CellCount], new double[common.CellCount], CellCollector.SizeOf(from));
        Array.Fill(means, double.NaN);
        foreach (var (cell, value) in cells.Zip(values))
        {
            int Coarse(int axis) => cell[axis] / (size[axis] / common.Size[axis]);
            var (target, volume) = (common.Find(new(Coarse(0), Coarse(1), Coarse(2))), from.Volume(cell));
            means[target] = volumes[target] == 0 ? value : means[target] + ((value - means[target]) * volume / (volumes[target] + volume));
            volumes[target] += volume;
        }

        return (means, volumes);
    }
}
