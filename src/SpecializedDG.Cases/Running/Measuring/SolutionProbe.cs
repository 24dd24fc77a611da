namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates a numerical solution.</summary>
internal sealed class SolutionProbe(VariableSet variables, CellGrid grid, Solution solution)
    : CellProbe(variables, grid, solution.Mesh, solution.Block)
{
    private readonly Sampler sampler = grid.SamplerOf(solution);
    private readonly double[] samples = new double[variables.StoredCount * grid.Count];
    private Func<int, int, double>? atMeanState;
    private PointValues? mean;

    /// <summary>Gives each cell number of a call points of its own, as many as the grid has.</summary>
    public Func<int, Sampler>? OwnSampler { get; init; }

    protected override void Fill(int count)
    {
        var points = Grid.Count;
        for (var slot = 0; slot < count; slot++)
        {
            (OwnSampler?.Invoke(NumberOf(slot)) ?? sampler).Sample(CellOf(slot), samples);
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
        if (IsSolid(point / Grid.Count))
        {
            return double.NaN;
        }

        mean ??= new(Variables, 1);
        solution.Means(CellOf(point / Grid.Count), samples.AsSpan(0, Variables.StoredCount));
        for (var stored = 0; stored < Variables.StoredCount; stored++)
        {
            mean[stored][0] = samples[stored];
        }

        mean.Derive(1);
        return mean[column][0];
    }
}
