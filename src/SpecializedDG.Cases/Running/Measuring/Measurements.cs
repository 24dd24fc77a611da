namespace SpecializedDG.Cases.Running;

/// <summary>The size of a difference: its integral over the domain, and its greatest value.</summary>
public readonly record struct Norm(double L1, double Linf);

/// <summary>
/// Norms and totals of a case's solutions, by component: <c>rho</c>, <c>m_x</c>, <c>p</c>. With several ranks, each makes the same calls.
/// </summary>
public sealed class Measurements(Case source, int threads = 1, Communicator? ranks = null)
{
    private readonly VariableSet variables = new(source.Law, source.Law.Variables);
    private readonly Communicator ranks = ranks ?? Communicator.Alone;

    private CellGrid ErrorGrid => CellGrid.Gauss((2 * source.Scheme.Degree) + 1, source.Law.Dimension);

    /// <summary>The names under which a variable is measured.</summary>
    public static IEnumerable<string> Components(Quantity variable) => VariableSet.ComponentNames(variable);

    /// <summary>Against the case's exact solution, on (2k + 1)^d Gauss points.</summary>
    public IReadOnlyDictionary<string, Norm> Errors(Solution solution, double time)
    {
        var grid = ErrorGrid;
        return Combine(solution.Mesh,
            Compare(solution.Block, grid, Probe(grid, solution), () => new ExactProbe(variables, grid, source, solution.Block, time)));
    }

    /// <summary>Against the start, where the scheme holds its values.</summary>
    public IReadOnlyDictionary<string, Norm> Drift(Solution solution, Solution start)
    {
        var grid = CellGrid.Gauss(solution.HeldPointsPerAxis, source.Law.Dimension);
        return Combine(solution.Mesh, Compare(solution.Block, grid, Probe(grid, solution), Probe(grid, start)));
    }

    /// <summary>Between two solutions in one process, on the Gauss points of a mesh that cuts each coarse cell into whole cells.</summary>
    public IReadOnlyDictionary<string, Norm> Distance(Solution coarse, Solution fine)
    {
        var (wide, narrow, grid) = (coarse.Block, fine.Block, ErrorGrid);
        var ratio = new Index3(narrow.Size.X / wide.Size.X, narrow.Size.Y / wide.Size.Y, narrow.Size.Z / wide.Size.Z);
        var parts = new Block(default, ratio);
        if ((long)parts.CellCount * wide.CellCount != fine.Mesh.CellCount)
        {
            throw new ArgumentException("The meshes are not nested.", nameof(fine));
        }

        return Combine(fine.Mesh, Enumerable.Range(0, parts.CellCount).Select(parts.MeshIndex).SelectMany(part =>
        {
            var shrunk = new CellGrid([.. grid.Axes.Select(
                (points, axis) => points.Select(point => ((point + 1 + (2 * part[axis])) / ratio[axis]) - 1).ToArray())]);
            int FineCell(int cell)
            {
                var (x, y, z) = wide.MeshIndex(cell);
                return narrow.Find(new((x * ratio.X) + part.X, (y * ratio.Y) + part.Y, (z * ratio.Z) + part.Z));
            }

            return Compare(wide, grid, Probe(shrunk, coarse), () => new SolutionProbe(variables, grid, fine) { Renumber = FineCell });
        }));
    }

    /// <summary>The integral of each component of the state.</summary>
    public IReadOnlyDictionary<string, double> Totals(Solution solution)
    {
        var (sums, means) = (new CompensatedSum[variables.StateCount], new double[variables.StoredCount]);
        for (int cell = 0, cells = solution.Block.CellCount; cell < cells; cell++)
        {
            solution.Means(cell, means);
            for (var column = 0; column < sums.Length; column++)
            {
                sums[column].Add(means[column]);
            }
        }

        var totals = SumOverRanks(sums, solution.Mesh);
        return Enumerable.Range(0, totals.Length).ToDictionary(column => variables.Names[column], column => totals[column]);
    }

    private static Norm Difference(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<double> weights, Norm before)
    {
        var (sum, greatest) = (0.0, before.Linf);
        for (int i = 0, point = 0; i < first.Length; i++, point = point + 1 == weights.Length ? 0 : point + 1)
        {
            var gap = Math.Abs(first[i] - second[i]);
            sum += weights[point] * gap;
            greatest = gap > greatest ? gap : greatest;
        }

        return new(before.L1 + sum, greatest);
    }

    private Func<CellProbe> Probe(CellGrid grid, Solution solution) => () => new SolutionProbe(variables, grid, solution);

    /// <summary>Norms by chunk and then column, with the cell's volume left out.</summary>
    private Norm[][] Compare(Block block, CellGrid grid, Func<CellProbe> createFirst, Func<CellProbe> createSecond)
    {
        var chunks = new Norm[CellChunks.Count(block.CellCount)][];
        CellChunks.Run(block.CellCount, threads, () =>
        {
            var (first, second) = (createFirst(), createSecond());
            return (start, length) =>
            {
                var norms = chunks[start / CellChunks.Size] = new Norm[variables.Names.Count];
                for (var done = 0; done < length; done += first.Capacity)
                {
                    var count = Math.Min(first.Capacity, length - done);
                    first.Evaluate(start + done, count);
                    second.Evaluate(start + done, count);
                    for (var column = 0; column < norms.Length; column++)
                    {
                        var values = first.Values[column].AsSpan(0, count * grid.Count);
                        norms[column] = Difference(values, second.Values[column], grid.Weights, norms[column]);
                    }
                }
            };
        });
        return chunks;
    }

    private Dictionary<string, Norm> Combine(Mesh mesh, IEnumerable<Norm[]> chunks)
    {
        var (sums, greatest) = (new CompensatedSum[variables.Names.Count], new double[variables.Names.Count]);
        foreach (var norms in chunks)
        {
            for (var column = 0; column < norms.Length; column++)
            {
                sums[column].Add(norms[column].L1);
                greatest[column] = Math.Max(greatest[column], norms[column].Linf);
            }
        }

        var integrals = SumOverRanks(sums, mesh);
        ranks.Max(greatest);
        return Enumerable.Range(0, sums.Length).Where(column => !variables.IsField(column))
            .ToDictionary(column => variables.Names[column], column => new Norm(integrals[column], greatest[column]));
    }

    private double[] SumOverRanks(CompensatedSum[] sums, Mesh mesh)
    {
        var integrals = Array.ConvertAll(sums, sum => sum.Value * mesh.CellVolume);
        ranks.Sum(integrals);
        return integrals;
    }
}
