namespace SpecializedDG.Cases.Running;

/// <summary>
/// In a partly dry cell the values at the nodes are means over subcells, and the polynomial through them dips below the bed.
/// There each point takes the values of the nearest node.
/// </summary>
internal sealed class ShoreSampler
{
    private readonly Sampler sampler;
    private readonly double[] nodeValues;
    private readonly int[] nearestNode;
    private readonly int depth;

    public ShoreSampler(Solution solution, CellGrid grid, int depth)
    {
        var nodes = CellGrid.Gauss(solution.HeldPointsPerAxis, grid.Axes.Length);
        this.depth = depth;
        sampler = nodes.SamplerOf(solution);
        nodeValues = new double[solution.Columns.Count * nodes.Count];
        nearestNode = new int[grid.Count];
        for (var point = 0; point < grid.Count; point++)
        {
            for (var axis = grid.Axes.Length - 1; axis >= 0; axis--)
            {
                var (line, place) = (nodes.Axes[axis], grid.Reference(point, axis));
                nearestNode[point] = (nearestNode[point] * line.Length) + Array.IndexOf(line, line.MinBy(node => Math.Abs(node - place)));
            }
        }
    }

    public void Correct(int cell, Span<double> samples)
    {
        var (points, nodes) = (nearestNode.Length, sampler.Count);
        sampler.Sample(cell, nodeValues);
        if (IsWet(nodeValues.AsSpan(depth * nodes, nodes)) && IsWet(samples.Slice(depth * points, points)))
        {
            return;
        }

        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = nodeValues[(i / points * nodes) + nearestNode[i % points]];
        }
    }

    private static bool IsWet(ReadOnlySpan<double> depths)
    {
        foreach (var value in depths)
        {
            if (value <= 0)
            {
                return false;
            }
        }

        return true;
    }
}
