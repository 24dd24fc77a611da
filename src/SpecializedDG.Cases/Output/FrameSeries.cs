namespace SpecializedDG.Cases.Output;

/// <summary>Snapshots of the solution in the case's formats, and the files that list them. Every rank makes the same calls.</summary>
internal sealed class FrameSeries(Case source, OutputColumns columns, Solver solver, SharedFolder folder, int threads)
{
    // The lists are rewritten when they have grown by this factor; doing so for every frame would take quadratic time.
    private const double IndexGrowth = 1.01;

    // A chord over this angle, in radians, lies within 0.5% of the radius from its arc.
    private const double WidestChord = 0.2;

    private readonly List<string> extensions = ResultFiles.FrameExtensions(source.Output);
    private readonly Mesh mesh = source.Problem.Mesh;
    private int indexed;

    /// <summary>The time of each frame so far.</summary>
    public List<double> Times { get; } = [];

    /// <summary>Whether the exact solution can be asked for; it cannot once the case's data have gone bad.</summary>
    public bool WithExact { get; set; } = true;

    // k + 1 points fix a polynomial; lines between more of them show its curve, where files stay small enough.
    private int PointsPerAxis => source.Output.Samples ?? Math.Max(2, mesh.Dimension switch
    {
        1 => (2 * source.Scheme.Degree) + 1,
        2 => source.Scheme.Degree + (source.Scheme.Degree > 1 ? 2 : 1),
        _ => source.Scheme.Degree + 1,
    });

    public void Add(double time)
    {
        if (extensions.Count == 0)
        {
            return;
        }

        foreach (var extension in extensions)
        {
            var name = ResultFiles.Frame(Times.Count, extension);
            switch (extension)
            {
                case "csv":
                    WriteCsv(name);
                    break;
                case "vtu":
                    WriteSamples(name, VtkGrid(), (file, grid) => new VtkWriter(file, mesh, grid, columns.Quantities, time));
                    break;
                case "h5":
                    WriteSamples(name, CellGrid.Centres(PointsPerAxis, mesh.Dimension),
                        (file, grid) => new Hdf5Writer(file, mesh, grid, columns.Names, time));
                    break;
                default:
                    throw new NotSupportedException($"No writer makes .{extension} files.");
            }
        }

        Times.Add(time);
        if (Times.Count > indexed * IndexGrowth)
        {
            WriteIndexes();
        }
    }

    /// <summary>Writes the cell means, and before them the values inside cells, so that no table stands without those.</summary>
    public void WriteCsv(string name)
    {
        WriteNodes(name, solver.Solution, solver.Progress.Time);
        var means = new CellMeans(source, columns, solver, WithExact);
        folder.Write(name, means.Names.Count, means.Read, file => new CsvWriter(file, mesh, means.Names, threads));
    }

    public void WriteNodes(string table, Solution solution, double time)
    {
        var nodes = new CellNodes(source, solution, time, WithExact);
        folder.Write(ResultFiles.NodesOf(table), nodes.ValuesPerCell, nodes.Read, file => new NodeWriter(file, nodes));
    }

    /// <summary>A band for each column, with as many pixels in a cell as it has nodes.</summary>
    public void WriteImage(string name) =>
        WriteSamples(name, CellGrid.Centres(source.Scheme.Degree + 1, mesh.Dimension), (file, grid) =>
            new GeoTiffWriter(file, mesh, grid.Axes[0].Length, new(columns.Names, sizeof(double), double.NaN), MapSystem.Of(source)?.Keys));

    public void WriteIndexes()
    {
        if (folder.Local is not { } local || Times.Count == indexed)
        {
            return;
        }

        indexed = Times.Count;
        var (table, index) = (new TextBuffer().Append("frame,t\n"), new TextBuffer());
        var hasVtk = false;
        index.Append("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
        for (var frame = 0; frame < Times.Count; frame++)
        {
            table.Append(frame).Append(',').Append(Times[frame]).Append('\n');
            if (ResultFiles.Frame(frame, "vtu") is var name && local.Owns(name))
            {
                index.Append("<DataSet timestep=\"").Append(Times[frame]).Append($"\" part=\"0\" file=\"{name}\"/>\n");
                hasVtk = true;
            }
        }

        local.Write(ResultFiles.FrameTimes, table.MoveTo);
        if (hasVtk)
        {
            local.Write(ResultFiles.VtkIndex, index.Append("</Collection>\n</VTKFile>\n").MoveTo);
        }
    }

    /// <summary>From face to face. VTK joins points by straight lines, so a cell that spans a wide angle gets more along it.</summary>
    private CellGrid VtkGrid() => new([.. mesh.Axes.Select((axis, index) =>
    {
        var chords = Math.Ceiling(LocalAxes.Radians(mesh, index) * Enumerable.Range(0, axis.Cells).Max(axis.Width) / WidestChord);
        return CellGrid.Even(source.Output.Samples ?? Math.Max(PointsPerAxis, (int)chords + 1), dimension: 1, reach: 1).Axes[0];
    })]);

    private void WriteSamples(string name, CellGrid grid, Func<FileStream, CellGrid, ICellWriter> createWriter)
    {
        var samples = new CellSamples(columns, grid, solver);
        folder.Write(name, samples.ValuesPerCell, samples.Read, file => createWriter(file, grid));
    }
}
