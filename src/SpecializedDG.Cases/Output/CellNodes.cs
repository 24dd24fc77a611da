namespace SpecializedDG.Cases.Output;

/// <summary>
/// What pictures need of a cell: 1 if it is in subcells, else 0; the state and the fields on its Gauss nodes;
/// and in 1D those of the exact solution, on the points where its means are taken.
/// </summary>
internal sealed class CellNodes
{
    private readonly Solution solution;
    private readonly Sampler sampler;
    private readonly ExactProbe? exact;
    private readonly int exactNodes;

    public CellNodes(Case source, Solution solution, double time, bool withExact)
    {
        var nodes = source.Scheme.Degree + 1;
        (this.solution, sampler) = (solution, CellGrid.Gauss(nodes, source.Law.Dimension).SamplerOf(solution));
        exact = withExact ? CellMeans.ExactOf(source, new(source.Law, []), solution, time) : null;
        exactNodes = exact is null ? 0 : CellMeans.ExactPoints(solution);
        Header = NodeFormat.Header(source.Law, solution.Mesh, time, nodes, exactNodes);
        Lengths = new int[solution.Columns.Count * (exact is null ? 1 : 2)];
        for (var column = 0; column < Lengths.Length; column++)
        {
            ValuesPerCell += Lengths[column] = column < solution.Columns.Count ? sampler.Count : exactNodes;
        }
    }

    public byte[] Header { get; }

    /// <summary>The number of values in each column of a cell.</summary>
    public int[] Lengths { get; }

    public int ValuesPerCell { get; } = 1;

    /// <inheritdoc cref="CellSource"/>
    public void Read(int firstCell, int count, Span<double> values)
    {
        for (var i = 0; i < count; i++)
        {
            values[i * ValuesPerCell] = solution.IsInSubcells(firstCell + i) ? 1 : 0;
            sampler.Sample(firstCell + i, values[((i * ValuesPerCell) + 1)..]);
        }

        var columns = solution.Columns.Count;
        for (var done = 0; exact is not null && done < count; done += exact.Capacity)
        {
            var cells = Math.Min(exact.Capacity, count - done);
            exact.Evaluate(firstCell + done, cells);
            for (var slot = 0; slot < cells; slot++)
            {
                var target = values[(((done + slot + 1) * ValuesPerCell) - (columns * exactNodes))..];
                for (var column = 0; column < columns; column++)
                {
                    exact.Values[column].AsSpan(slot * exactNodes, exactNodes).CopyTo(target[(column * exactNodes)..]);
                }
            }
        }
    }
}
