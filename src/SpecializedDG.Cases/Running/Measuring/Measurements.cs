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
            Compare(solution, Probe(grid, solution), () => new ExactProbe(variables, grid, source, solution.Block, time)));
    }

    /// <summary>Against the start, where the scheme holds its values.</summary>
    public IReadOnlyDictionary<string, Norm> Drift(Solution solution, Solution start)
    {
        var grid = CellGrid.Gauss(solution.HeldPointsPerAxis, source.Law.Dimension);
        return Combine(solution.Mesh, Compare(solution, Probe(grid, solution), Probe(grid, start)));
    }

    /// <summary>Between two solutions in one process, on the Gauss points of a mesh that cuts each coarse cell into whole cells.</summary>
    /// <remarks>What is solid on either mesh is left out.</remarks>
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
            int FineCell(int cell)
            {
                var (x, y, z) = wide.MeshIndex(cell);
                return narrow.Find(new((x * ratio.X) + part.X, (y * ratio.Y) + part.Y, (z * ratio.Z) + part.Z));
            }

            // Where a fine cell's points lie in the coarse cell. On a stretched axis that differs from cell to cell.
            double Reference(int cell, int axis, double point)
            {
                var (line, index) = (coarse.Mesh.Axes[axis], wide.MeshIndex(cell)[axis]);
                return line.IsStretched
                    ? (2 * (line.CellsBelow(fine.Mesh.Axes[axis].Coordinate((index * ratio[axis]) + part[axis], point)) - index)) - 1
                    : ((point + 1 + (2 * part[axis])) / ratio[axis]) - 1;
            }

            CellGrid Shrunk(int cell) =>
                new([.. grid.Axes.Select((points, axis) => Array.ConvertAll(points, point => Reference(cell, axis, point)))]);
            var isStretched = coarse.Mesh.Axes.Any(axis => axis.IsStretched);
            return Compare(
                coarse,
                () => new SolutionProbe(variables, Shrunk(0), coarse)
                {
                    OwnSampler = isStretched ? cell => Shrunk(cell).SamplerOf(coarse) : null,
                },
                () => new SolutionProbe(variables, grid, fine) { Renumber = FineCell });
        }));
    }

    /// <summary>The integral of each component of the state.</summary>
    public IReadOnlyDictionary<string, double> Totals(Solution solution)
    {
        var (sums, means) = (new CompensatedSum[variables.StateCount], new double[variables.StoredCount]);
        var isUniform = solution.Mesh.IsUniform;
        for (int cell = 0, cells = solution.Block.CellCount; cell < cells; cell++)
        {
            var index = solution.Block.MeshIndex(cell);
            if (solution.Mesh.IsSolid(index))
            {
                continue;
            }

            solution.Means(cell, means);
            var volume = isUniform ? 1 : solution.Mesh.Volume(index);
            for (var column = 0; column < sums.Length; column++)
            {
                sums[column].Add(volume * means[column]);
            }
        }

        var totals = SumOverRanks(sums, solution.Mesh);
        return Enumerable.Range(0, totals.Length).ToDictionary(column => variables.Names[column], column => totals[column]);
    }

    /// <summary>A point that weighs nothing is passed over.</summary>
    private static Norm Difference(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<double> weights, Norm before)
    {
        var (sum, greatest) = (0.0, before.Linf);
        for (var i = 0; i < weights.Length; i++)
        {
            var gap = weights[i] == 0 ? 0 : Math.Abs(first[i] - second[i]);
            sum += weights[i] * gap;
            greatest = gap > greatest ? gap : greatest;
        }

        return new(before.L1 + sum, greatest);
    }

    private Func<CellProbe> Probe(CellGrid grid, Solution solution) => () => new SolutionProbe(variables, grid, solution);

    /// <summary>Norms by chunk and then column, over the second probe's cells. A volume that all cells share is left out.</summary>
    private Norm[][] Compare(Solution solution, Func<CellProbe> createFirst, Func<CellProbe> createSecond)
    {
        var (block, isUniform) = (solution.Block, solution.Mesh.IsUniform);
        var chunks = new Norm[CellChunks.Count(block.CellCount)][];
        CellChunks.Run(block.CellCount, threads, () =>
        {
            var (first, second) = (createFirst(), createSecond());
            var (weights, points) = (new double[second.Values[0].Length], second.Values[0].Length / second.Capacity);
            return (start, length) =>
            {
                var norms = chunks[start / CellChunks.Size] = new Norm[variables.Names.Count];
                for (var done = 0; done < length; done += first.Capacity)
                {
                    var count = Math.Min(first.Capacity, length - done);
                    first.Evaluate(start + done, count);
                    second.Evaluate(start + done, count);
                    for (var slot = 0; slot < count; slot++)
                    {
                        var volume = first.IsSolid(slot) || second.IsSolid(slot) ? 0 : isUniform ? 1 : second.Volume(slot);
                        var shares = second.Shares(slot);
                        for (var point = 0; point < points; point++)
                        {
                            weights[(slot * points) + point] = volume * shares[point];
                        }
                    }

                    for (var column = 0; column < norms.Length; column++)
                    {
                        norms[column] =
                            Difference(first.Values[column], second.Values[column], weights.AsSpan(0, count * points), norms[column]);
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
        var integrals = Array.ConvertAll(sums, sum => sum.Value * (mesh.IsUniform ? mesh.CellVolume : 1));
        ranks.Sum(integrals);
        return integrals;
    }
}
