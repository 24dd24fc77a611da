namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates a numerical solution.</summary>
internal sealed class SolutionProbe(VariableSet variables, CellGrid grid, Solution solution) : CellProbe(variables, grid)
{
    private readonly Sampler sampler = grid.SamplerOf(solution);
    private readonly double[] samples = new double[variables.StoredCount * grid.Count];
    private readonly int[] cells = new int[CapacityFor(grid)];
    private Func<int, int, double>? atMeanState;
    private PointValues? mean;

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

        Values.Derive(count * points, atMeanState ??= AtMeanState);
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
