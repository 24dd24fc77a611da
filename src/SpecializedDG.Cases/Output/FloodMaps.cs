namespace SpecializedDG.Cases.Output;

/// <summary>For each cell, the greatest mean depth so far and the time at which it first reached the arrival depth.</summary>
internal sealed class FloodMaps
{
    public const int ValuesPerCell = 2;

    // The default arrival depth lies above the films at a front: a share of the initial depth or, if all is dry, of a cell.
    private const double ShareOfGreatestDepth = 1e-3;
    private const double ShareOfCellSide = 1e-4;

    private readonly Solution solution;
    private readonly int depth;
    private readonly int threads;

    // The greatest depth, then the arrival time, which is infinite until the water comes.
    private readonly double[] values;

    /// <summary>Takes the solution at time 0. Every rank must call it.</summary>
    public FloodMaps(Solution solution, int depth, double? arrivalDepth, SolverOptions options)
    {
        (this.solution, this.depth, threads) = (solution, depth, options.Threads);
        values = new double[ValuesPerCell * solution.Block.CellCount];
        ArrivalDepth = double.PositiveInfinity;
        Update(0);
        Span<double> greatest = [values.DefaultIfEmpty().Max()];
        options.Communicator.Max(greatest);
        ArrivalDepth = arrivalDepth ?? (greatest[0] > 0 ? ShareOfGreatestDepth * greatest[0] : ShareOfCellSide * CellSide(solution.Mesh));
        for (var i = 0; i < values.Length; i += ValuesPerCell)
        {
            values[i + 1] = double.PositiveInfinity;
        }

        Update(0);
    }

    public double ArrivalDepth { get; }

    public Span<double> Cell(int cell) => values.AsSpan(cell * ValuesPerCell, ValuesPerCell);

    public void Update(double time) => CellChunks.Run(solution.Block.CellCount, threads, () =>
    {
        var means = new double[solution.Columns.Count];
        return (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                solution.Means(cell, means);
                var map = Cell(cell);
                map[0] = Math.Max(map[0], means[depth]);
                map[1] = means[depth] > 0 && means[depth] >= ArrivalDepth ? Math.Min(map[1], time) : map[1];
            }
        };
    });

    /// <summary>Every rank must call it.</summary>
    public void Write(SharedFolder folder)
    {
        folder.Write(
            ResultFiles.Maps,
            ValuesPerCell,
            (first, count, target) => values.AsSpan(first * ValuesPerCell, count * ValuesPerCell).CopyTo(target),
            stream => new CsvWriter(stream, solution.Mesh, ["max_depth", "arrival_time"], threads));
        if (AsciiGridWriter.Fits(solution.Mesh))
        {
            var fromTop = folder with { Collector = folder.Collector.Flipped() };
            fromTop.Write(ResultFiles.DepthGrid, 1, RowsFromTop(0), stream => new AsciiGridWriter(stream, solution.Mesh));
            fromTop.Write(ResultFiles.ArrivalGrid, 1, RowsFromTop(1), stream => new AsciiGridWriter(stream, solution.Mesh));
        }
    }

    /// <summary>The shortest mean side of the cells, as a length in the middle of the domain.</summary>
    private static double CellSide(Mesh mesh)
    {
        double Middle(int axis) => axis < mesh.Dimension ? (mesh.Axes[axis].Lower + mesh.Axes[axis].Upper) / 2 : 0;
        return mesh.Axes.Select((axis, index) => axis.Spacing * mesh.ScaleFactor(index, Middle(0), Middle(1))).Min();
    }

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
