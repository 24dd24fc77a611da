using System.Collections.Concurrent;

namespace SpecializedDG.Cases.Output;

/// <summary>
/// The flood maps with as many pixels in a cell as it has nodes. A pixel follows the solution at its centre, as a gauge there would:
/// the polynomial or, on a shore, the subcell. So it is wet only where the solution is.
/// </summary>
internal sealed class PixelMaps
{
    private const int Depth = 0, Speed = 1, Surface = 2, Arrival = 3;

    private readonly ConcurrentBag<SolutionProbe> probes = [];
    private readonly Solution solution;
    private readonly VariableSet variables;
    private readonly CellGrid grid;
    private readonly int[] discharge;
    private readonly int level;
    private readonly double arrivalDepth, film;

    // By cell, map and pixel. They are infinite until the water comes.
    private readonly double[][] rows;

    /// <param name="source">A case in 2D whose model can dry.</param>
    /// <param name="solution">What is followed.</param>
    /// <param name="arrivalDepth">The depth at which the water has arrived.</param>
    /// <param name="film">The depth up to which the ground is dry.</param>
    public PixelMaps(Case source, Solution solution, double arrivalDepth, double film)
    {
        (this.solution, this.arrivalDepth, this.film) = (solution, arrivalDepth, film);
        var (flux, surface) = (SectionMeter.Discharge(source.Law), new Quantity("the level", IsVector: false, [source.Law.Drying!.Level]));
        (variables, grid) = (new(source.Law, [flux, surface]), CellGrid.Centres(source.Scheme.Degree + 1, dimension: 2));
        (discharge, level) = ([.. variables.ColumnsOf(flux)], variables.ColumnsOf(surface).Single());
        rows = [.. Enumerable.Range(0, solution.Block.Size.Y).Select(_ => new double[solution.Block.Size.X * ValuesPerCell])];
        for (var cell = 0; cell < solution.Block.CellCount; cell++)
        {
            Cell(cell).Fill(double.NegativeInfinity);
            Cell(cell)[(Arrival * grid.Count)..].Fill(double.PositiveInfinity);
        }
    }

    public int ValuesPerCell => ResultFiles.MapImages.Length * grid.Count;

    public static double EstimateBytes(Case source) => !source.Output.HasMapImages ? 0
        : Math.Pow(source.Scheme.Degree + 1, 2) * source.Problem.Mesh.CellCount * ResultFiles.MapImages.Length * sizeof(double);

    public Span<double> Cell(int cell) =>
        rows[cell / solution.Block.Size.X].AsSpan(cell % solution.Block.Size.X * ValuesPerCell, ValuesPerCell);

    /// <summary>Threads may update different cells at once.</summary>
    public void Update(List<int> cells, double time)
    {
        var probe = probes.TryTake(out var idle) ? idle : new(variables, grid, solution);
        for (var done = 0; done < cells.Count; done += probe.Capacity)
        {
            var batch = CollectionsMarshal.AsSpan(cells).Slice(done, Math.Min(probe.Capacity, cells.Count - done));
            probe.Evaluate(batch);
            for (var slot = 0; slot < batch.Length; slot++)
            {
                Raise(Cell(batch[slot]), probe.Values, slot * grid.Count, time);
            }
        }

        probes.Add(probe);
    }

    /// <summary>Every rank must call it.</summary>
    public void Write(SharedFolder folder, GeoKeys? keys)
    {
        foreach (var (map, name) in ResultFiles.MapImages.Index())
        {
            void Read(int firstCell, int count, Span<double> values)
            {
                for (var i = 0; i < count; i++)
                {
                    Cell(firstCell + i).Slice(map * grid.Count, grid.Count).CopyTo(values[(i * grid.Count)..]);
                }
            }

            var band = new Bands([Path.GetFileNameWithoutExtension(name)], sizeof(float), AsciiGridWriter.NoData);
            folder.Write(name, grid.Count, Read, file => new GeoTiffWriter(file, solution.Mesh, grid.Axes[0].Length, band, keys));
        }
    }

    private void Raise(Span<double> maps, PointValues values, int firstPoint, double time)
    {
        var (depths, levels, alongX, alongY) = (values[variables.Depth!.Value], values[level], values[discharge[0]], values[discharge[1]]);
        for (int pixel = 0, point = firstPoint, pixels = grid.Count; pixel < pixels; pixel++, point++)
        {
            if (depths[point] is var depth && depth > film)
            {
                var own = maps[pixel..];
                var speed = Math.Sqrt((alongX[point] * alongX[point]) + (alongY[point] * alongY[point])) / depth;
                own[Depth * pixels] = Math.Max(own[Depth * pixels], depth);
                own[Speed * pixels] = Math.Max(own[Speed * pixels], speed);
                own[Surface * pixels] = Math.Max(own[Surface * pixels], levels[point]);
                own[Arrival * pixels] = Math.Min(own[Arrival * pixels], depth >= arrivalDepth ? time : double.PositiveInfinity);
            }
        }
    }
}
