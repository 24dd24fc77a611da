namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates a numerical solution.</summary>
internal sealed class SolutionProbe : CellProbe
{
    private readonly Solution solution;
    private readonly Sampler sampler;
    private readonly double[] samples;
    private readonly int[] cells;
    private readonly Func<int, int, double> atMeanState;
    private PointValues? mean;

    public SolutionProbe(VariableSet variables, CellGrid grid, Solution solution)
        : base(variables, grid, CapacityFor(grid))
    {
        this.solution = solution;
        sampler = grid.SamplerOf(solution);
        samples = new double[variables.StoredCount * grid.Count];
        cells = new int[Capacity];
        atMeanState = AtMeanState;
    }

    /// <summary>Turns the cell numbers of a call into those of the solution's block.</summary>
    public Func<int, int>? Renumber { get; init; }

    public override void Evaluate(int firstCell, int count)
    {
        var points = Grid.Count;
        for (var slot = 0; slot < count; slot++)
        {
            cells[slot] = Renumber?.Invoke(firstCell + slot) ?? (firstCell + slot);
            sampler.Sample(cells[slot], samples);
            for (var column = 0; column < Variables.StoredCount; column++)
            {
                samples.AsSpan(column * points, points).CopyTo(Values[column].AsSpan(slot * points));
            }
        }

        Values.Derive(count * points, atMeanState);
    }

    // Beside a shock the polynomial may leave the admissible states between the nodes; the cell's mean never does.
    private double AtMeanState(int column, int point)
    {
        mean ??= new(Variables, 1);
        solution.Means(cells[point / Grid.Count], samples.AsSpan(0, Variables.StoredCount));
        for (var stored = 0; stored < Variables.StoredCount; stored++)
        {
            mean[stored][0] = samples[stored];
        }

        mean.Derive(1);
        return mean[column][0];
    }
}
