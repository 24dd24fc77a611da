namespace SpecializedDG.Cases.Output;

/// <summary>The output columns on a grid in each cell: column c at point p is a cell's value number <c>c * grid.Count + p</c>.</summary>
internal sealed class CellSamples(OutputColumns columns, CellGrid grid, Solver solver, Func<Solution, SolutionProbe> probe)
{
    private readonly SolutionProbe now = probe(solver.Solution);
    private readonly SolutionProbe? start = columns.Changed.Length > 0 ? probe(solver.Start) : null;

    public CellSamples(OutputColumns columns, CellGrid grid, Solver solver)
        : this(columns, grid, solver, solution => new(columns.Variables, grid, solution))
    {
    }

    public int ValuesPerCell { get; } = columns.Names.Count * grid.Count;

    /// <summary>Reads single points of the block, which take the place of its cells and share all that they can.</summary>
    public static CellSamples AtPoints(OutputColumns columns, IReadOnlyList<GaugePlace> places, Solver solver)
    {
        var centre = CellGrid.Gauss(1, solver.Solution.Mesh.Dimension);
        return new(columns, centre, solver, solution =>
        {
            Sampler[] samplers = [.. places.Select(place => solution.CreateSampler([.. place.References.Select(at => new[] { at })]))];
            return new(columns.Variables, centre, solution)
            {
                Renumber = number => solution.Block.Find(places[number].Cell),
                OwnSampler = number => samplers[number],
            };
        });
    }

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
