namespace SpecializedDG.Cases.Output;

/// <summary>The rows of a CSV file: the cell means of the output columns and, in 1D, of the exact solution, for plots to overlay.</summary>
internal sealed class CellMeans
{
    private readonly OutputColumns columns;
    private readonly Solution solution;
    private readonly SolutionProbe now;
    private readonly SolutionProbe? start;
    private readonly ExactProbe? exact;
    private readonly int[] exactColumns;

    public CellMeans(Case source, OutputColumns columns, Solver solver, bool withExact)
    {
        (this.columns, solution) = (columns, solver.Solution);
        var (variables, grid) = (columns.Variables, CellGrid.Gauss(solution.HeldPointsPerAxis, source.Law.Dimension));
        now = new(variables, grid, solution);
        start = columns.Changed.Length > 0 ? new(variables, grid, solver.Start) : null;
        exact = withExact ? ExactOf(source, variables, solution, solver.Progress.Time) : null;
        exactColumns = exact is null ? [] : [.. Enumerable.Range(0, columns.PlainCount).Where(column => !variables.IsField(column))];
        Names = [.. columns.Names, .. exactColumns.Select(column => "exact_" + variables.Names[column])];
    }

    public IReadOnlyList<string> Names { get; }

    public static int ExactPoints(Solution solution) => solution.HeldPointsPerAxis + 2;

    /// <summary>The exact solution on a Gauss rule in each cell, if the case has one and is in 1D.</summary>
    public static ExactProbe? ExactOf(Case source, VariableSet variables, Solution solution, double time) =>
        source.Exact is null || source.Law.Dimension > 1 ? null
        : new(variables, CellGrid.Gauss(ExactPoints(solution), 1), source with { Exact = OrInitial(source) }, solution.Block, time);

    /// <inheritdoc cref="CellSource"/>
    public void Read(int firstCell, int count, Span<double> values)
    {
        var batch = Math.Min(now.Capacity, exact?.Capacity ?? int.MaxValue);
        for (var done = 0; done < count; done += batch)
        {
            var cells = Math.Min(batch, count - done);
            now.Evaluate(firstCell + done, cells);
            start?.Evaluate(firstCell + done, cells);
            exact?.Evaluate(firstCell + done, cells);
            for (var slot = 0; slot < cells; slot++)
            {
                Fill(firstCell + done + slot, slot, values[((done + slot) * Names.Count)..]);
            }
        }
    }

    /// <summary>A similarity solution in x / t has no value at t = 0, where the initial data say what it tends to.</summary>
    private static PointFunction OrInitial(Case source) => (points, values) =>
    {
        try
        {
            source.Exact!(points, values);
        }
        catch (InputException) when (points.Time == 0)
        {
            source.Problem.Initial(points, values);
        }
    };

    private void Fill(int cell, int slot, Span<double> row)
    {
        var next = columns.Variables.StoredCount;
        solution.Means(cell, row[..next]);
        for (; next < columns.PlainCount; next++)
        {
            row[next] = now.Mean(next, slot);
        }

        foreach (var column in columns.Changed)
        {
            row[next++] = now.Mean(column, slot) - start!.Mean(column, slot);
        }

        foreach (var column in exactColumns)
        {
            row[next++] = exact!.Mean(column, slot);
        }
    }
}
