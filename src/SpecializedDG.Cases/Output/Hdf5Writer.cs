using PureHDF;
using PureHDF.Selections;

namespace SpecializedDG.Cases.Output;

/// <summary>
/// An HDF5 file with each column as an array over a grid that is even in each cell, indexed [z, y, x], the grid's coordinates as
/// <c>x</c>, <c>y</c> and <c>z</c>, and the time as the attribute <c>t</c>. Unless all cells are alike, one more array holds
/// the volume that each point stands for. Solid cells are NaN.
/// </summary>
internal sealed class Hdf5Writer : ICellWriter
{
    private readonly H5NativeWriter writer;
    private readonly H5Dataset<double[]>[] datasets;
    private readonly CellGrid grid;
    private readonly Mesh mesh;
    private readonly (Mesh Parts, H5Dataset<double[]> Dataset)? volumes;
    private double[] slab = [];

    public Hdf5Writer(Stream stream, Mesh mesh, CellGrid grid, IReadOnlyList<string> columns, double time)
    {
        (this.grid, this.mesh) = (grid, mesh);
        var file = new H5File { Attributes = { ["t"] = time } };
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            var (interval, references) = (mesh.Axes[axis], grid.Axes[axis]);
            file["xyz"[axis].ToString()] = Enumerable.Range(0, interval.Cells)
                .SelectMany(cell => references.Select(point => interval.Coordinate(cell, point))).ToArray();
        }

        datasets = new H5Dataset<double[]>[columns.Count];
        for (var column = 0; column < datasets.Length; column++)
        {
            file[columns[column]] = datasets[column] = new(fileDims: InPoints(CellCollector.SizeOf(mesh)));
        }

        if (!mesh.IsUniform)
        {
            volumes = (CellGrid.Divided(mesh, grid.Axes[0].Length), new(fileDims: InPoints(CellCollector.SizeOf(mesh))));
            file[OutputColumns.VolumeBeside(columns)] = volumes.Value.Dataset;
            file.Attributes["coordinates"] = Geometry.Names[(int)mesh.Coordinates];
        }

        writer = file.BeginWrite(stream);
    }

    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        var side = grid.Axes[0].Length;
        var place = new HyperslabSelection(grid.Axes.Length, InPoints(first), InPoints(new(count, 1, 1)));
        slab = slab.Length == count * grid.Count ? slab : new double[count * grid.Count];
        for (var column = 0; column < datasets.Length; column++)
        {
            for (var cell = 0; cell < count; cell++)
            {
                for (var line = 0; line < grid.Count / side; line++)
                {
                    var row = values.Slice((((cell * datasets.Length) + column) * grid.Count) + (line * side), side);
                    row.CopyTo(slab.AsSpan(((line * count) + cell) * side));
                }
            }

            writer.Write(datasets[column], slab, fileSelection: place);
        }

        if (volumes is var (parts, dataset))
        {
            for (var i = 0; i < slab.Length; i++)
            {
                var (line, x) = Math.DivRem(i, count * side);
                slab[i] = mesh.IsSolid(first with { X = first.X + (x / side) }) ? double.NaN
                    : parts.Volume(new((first.X * side) + x, (first.Y * side) + (line % side), (first.Z * side) + (line / side)));
            }

            writer.Write(dataset, slab, fileSelection: place);
        }
    }

    public void Finish() => writer.Dispose();

    private ulong[] InPoints(Index3 cells) => [.. grid.Axes.Select((points, axis) => (ulong)cells[axis] * (ulong)points.Length).Reverse()];
}
