namespace SpecializedDG.Cases.Output;

/// <summary>The output columns on a grid in each cell: column c at point p is a cell's value number <c>c * grid.Count + p</c>.</summary>
internal sealed class CellSamples(OutputColumns columns, CellGrid grid, Solver solver)
{
    private readonly SolutionProbe now = new(columns.Variables, grid, solver.Solution);
    private readonly SolutionProbe? start = columns.Changed.Length > 0 ? new(columns.Variables, grid, solver.Start) : null;

    public int ValuesPerCell { get; } = columns.Names.Count * grid.Count;

    /// <inheritdoc cref="CellSource"/>
    public void Read(int firstCell, int count, Span<double> values)
    {
        for (var done = 0; done < count; done += now.Capacity)
        {
            var cells = Math.Min(now.Capacity, count - done);
            now.Evaluate(firstCell + done, cells);
            start?.Evaluate(firstCell + done, cells);
            for (var slot = 0; slot < cells; slot++)
            {
                Fill(slot * grid.Count, values[((done + slot) * ValuesPerCell)..]);
            }
        }
    }

    private void Fill(int firstPoint, Span<double> cell)
    {
        for (var column = 0; column < columns.PlainCount; column++)
        {
            now.Values[column].AsSpan(firstPoint, grid.Count).CopyTo(cell[(column * grid.Count)..]);
        }

        var next = columns.PlainCount * grid.Count;
        foreach (var column in columns.Changed)
        {
            for (var point = firstPoint; point < firstPoint + grid.Count; point++)
            {
                cell[next++] = now.Values[column][point] - start!.Values[column][point];
            }
        }
    }
}
