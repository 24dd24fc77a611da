namespace SpecializedDG.Cases.Output;

/// <summary>
/// For each cell, the greatest mean depth so far and the time at which it first reached the arrival depth; and its
/// <see cref="PixelMaps"/>, if the case asks for GeoTIFF.
/// </summary>
internal sealed class FloodMaps
{
    private const int MeanMaps = 2;

    // The default arrival depth lies above the films at a front: a share of the initial depth or, if all is dry, of a cell.
    private const double ShareOfGreatestDepth = 1e-3;
    private const double ShareOfCellSide = 1e-4;

    // Below this share of the arrival depth, given or default, lie only the traces that run ahead of a front.
    private const double FilmShare = 1e-3;

    private readonly Case source;
    private readonly Solution solution;
    private readonly PixelMaps? pixels;
    private readonly int depth;
    private readonly int threads;

    // The greatest depth, then the arrival time, which is infinite until the water comes.
    private readonly double[] values;

    /// <summary>Takes the solution at time 0. Every rank must call it.</summary>
    public FloodMaps(Case source, Solution solution, SolverOptions options)
    {
        (this.source, this.solution, depth, threads) = (source, solution, source.Law.Drying!.Depth, options.Threads);
        values = new double[MeanMaps * solution.Block.CellCount];
        ArrivalDepth = double.PositiveInfinity;
        Update(0);
        Span<double> greatest = [values.DefaultIfEmpty().Max()];
        options.Communicator.Max(greatest);
        var usual = greatest[0] > 0 ? ShareOfGreatestDepth * greatest[0] : ShareOfCellSide * CellSide(solution.Mesh);
        ArrivalDepth = source.Output.Maps!.ArrivalDepth ?? usual;
        for (var i = 0; i < values.Length; i += MeanMaps)
        {
            values[i + 1] = double.PositiveInfinity;
        }

        pixels = source.Output.HasMapImages ? new(source, solution, ArrivalDepth, FilmShare * Math.Min(usual, ArrivalDepth)) : null;
        Update(0);
    }

    public double ArrivalDepth { get; }

    /// <summary>What a checkpoint holds of a cell.</summary>
    public int ValuesPerCell => MeanMaps + (pixels?.ValuesPerCell ?? 0);

    /// <summary>The text of the .prj files, if the case gets any.</summary>
    public static string? ProjectionOf(Case source) =>
        source.Output.Maps is not null && AsciiGridWriter.Fits(source.Problem.Mesh) ? MapSystem.Of(source)?.Wkt : null;

    public void SaveCell(int cell, Span<double> target)
    {
        Cell(cell).CopyTo(target);
        pixels?.Cell(cell).CopyTo(target[MeanMaps..]);
    }

    public void LoadCell(int cell, ReadOnlySpan<double> saved)
    {
        saved[..MeanMaps].CopyTo(Cell(cell));
        saved[MeanMaps..].CopyTo(pixels is null ? [] : pixels.Cell(cell));
    }

    public void Update(double time) => CellChunks.Run(solution.Block.CellCount, threads, () =>
    {
        var (means, wet) = (new double[solution.Columns.Count], new List<int>());
        return (first, count) =>
        {
            wet.Clear();
            for (var cell = first; cell < first + count; cell++)
            {
                solution.Means(cell, means);
                var map = Cell(cell);
                map[0] = Math.Max(map[0], means[depth]);
                map[1] = means[depth] > 0 && means[depth] >= ArrivalDepth ? Math.Min(map[1], time) : map[1];
                if (pixels is not null && means[depth] > 0)
                {
                    wet.Add(cell);
                }
            }

            pixels?.Update(wet, time);
        };
    });

    /// <summary>Every rank must call it.</summary>
    public void Write(SharedFolder folder)
    {
        folder.Write(
            ResultFiles.Maps,
            MeanMaps,
            (first, count, target) => values.AsSpan(first * MeanMaps, count * MeanMaps).CopyTo(target),
            stream => new CsvWriter(stream, solution.Mesh, ["max_depth", "arrival_time"], threads));
        if (AsciiGridWriter.Fits(solution.Mesh))
        {
            var fromTop = folder with { Collector = folder.Collector.Flipped() };
            fromTop.Write(ResultFiles.DepthGrid, 1, RowsFromTop(0), stream => new AsciiGridWriter(stream, solution.Mesh));
            fromTop.Write(ResultFiles.ArrivalGrid, 1, RowsFromTop(1), stream => new AsciiGridWriter(stream, solution.Mesh));
        }

        if (ProjectionOf(source) is { } text)
        {
            Array.ForEach(ResultFiles.Projections, name => folder.Local?.Write(name, new TextBuffer().Append(text).MoveTo));
        }

        pixels?.Write(folder, MapSystem.Of(source)?.Keys);
    }

    /// <summary>The shortest mean side of the cells, as a length in the middle of the domain.</summary>
    private static double CellSide(Mesh mesh)
    {
        double Middle(int axis) => axis < mesh.Dimension ? (mesh.Axes[axis].Lower + mesh.Axes[axis].Upper) / 2 : 0;
        return mesh.Axes.Select((axis, index) => axis.Spacing * mesh.ScaleFactor(index, Middle(0), Middle(1))).Min();
    }

    private Span<double> Cell(int cell) => values.AsSpan(cell * MeanMaps, MeanMaps);

    private CellSource RowsFromTop(int map) => (first, count, target) =>
    {
        var (columns, rows, _) = solution.Block.Size;
        for (var i = 0; i < count; i++)
        {
            var (row, column) = Math.DivRem(first + i, columns);
            target[i] = Cell(((rows - 1 - row) * columns) + column)[map];
        }
    };
}
