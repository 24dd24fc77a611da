namespace SpecializedDG.Cases.Running;

/// <summary>Evaluates variables on a grid in each of a few cells of a block. Those of a solid cell are NaN. One thread at a time.</summary>
internal abstract class CellProbe(VariableSet variables, CellGrid grid, Mesh mesh, Block block)
{
    private const int BatchPoints = 256;

    private readonly int[] cells = new int[CapacityFor(grid)];
    private readonly double[] shares = new double[grid.Count];
    private int sharesCell = -1, first;

    /// <summary>The most cells in one call.</summary>
    public int Capacity { get; } = CapacityFor(grid);

    /// <summary>Point p of the call's cell number i, which is its slot, is at <c>i * grid.Count + p</c>.</summary>
    public PointValues Values { get; } = new(variables, CapacityFor(grid) * grid.Count);

    /// <summary>Turns the cell numbers of a call into those of the block.</summary>
    public Func<int, int>? Renumber { get; init; }

    protected VariableSet Variables { get; } = variables;

    protected CellGrid Grid { get; } = grid;

    private CellShares CurvedShares => field ??= CellShares.Of(mesh, Grid.Axes[0].Length);

    public void Evaluate(int firstCell, int count)
    {
        first = firstCell;
        for (var slot = 0; slot < count; slot++)
        {
            cells[slot] = Renumber?.Invoke(firstCell + slot) ?? (firstCell + slot);
        }

        Evaluate(cells.AsSpan(0, count));
    }

    /// <summary>Takes any cells of the block.</summary>
    public void Evaluate(ReadOnlySpan<int> chosen)
    {
        chosen.CopyTo(cells);
        Fill(chosen.Length);
        for (var slot = 0; slot < chosen.Length; slot++)
        {
            for (var column = IsSolid(slot) ? 0 : Variables.Names.Count; column < Variables.Names.Count; column++)
            {
                Values[column].AsSpan(slot * Grid.Count, Grid.Count).Fill(double.NaN);
            }
        }
    }

    public double Volume(int slot) => mesh.Volume(IndexOf(slot));

    public bool IsSolid(int slot) => mesh.Solid is { } solid && solid(IndexOf(slot));

    /// <summary>What each point of a Gauss grid weighs in a mean over the true volume, until the next call.</summary>
    public ReadOnlySpan<double> Shares(int slot)
    {
        if (mesh.Coordinates == Coordinates.Cartesian)
        {
            return Grid.Weights;
        }

        if (sharesCell != cells[slot])
        {
            sharesCell = cells[slot];
            CurvedShares.Fill(IndexOf(slot), shares);
        }

        return shares;
    }

    /// <summary>The mean of a column over the call's cell number <paramref name="slot"/>.</summary>
    public double Mean(int column, int slot)
    {
        var weights = Shares(slot);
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

    protected Index3 IndexOf(int slot) => block.MeshIndex(cells[slot]);

    protected int CellOf(int slot) => cells[slot];

    /// <summary>Before <see cref="Renumber"/>.</summary>
    protected int NumberOf(int slot) => first + slot;

    /// <summary>Writes the values of the first slots. Those of solid cells are dropped.</summary>
    protected abstract void Fill(int count);
}
