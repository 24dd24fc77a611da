namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates variables on a grid in each of a few cells. One thread at a time.</summary>
internal abstract class CellProbe(VariableSet variables, CellGrid grid)
{
    private const int BatchPoints = 256;

    /// <summary>The most cells in one call.</summary>
    public int Capacity { get; } = CapacityFor(grid);

    /// <summary>Point p of the call's cell number i is at <c>i * grid.Count + p</c>.</summary>
    public PointValues Values { get; } = new(variables, CapacityFor(grid) * grid.Count);

    protected VariableSet Variables { get; } = variables;

    protected CellGrid Grid { get; } = grid;

    public abstract void Evaluate(int firstCell, int count);

    /// <summary>The mean of a column over the call's cell number <paramref name="slot"/>.</summary>
    public double Mean(int column, int slot)
    {
        var weights = Grid.Weights;
        var values = Values[column].AsSpan(slot * weights.Length, weights.Length);

        // Summing deviations gives a constant back exactly.
        var sum = 0.0;
        for (var point = 0; point < weights.Length; point++)
        {
            sum += weights[point] * (values[point] - values[0]);
        }

        return values[0] + sum;
    }

    protected static int CapacityFor(CellGrid grid) => Math.Max(1, BatchPoints / grid.Count);
}
