namespace SpecializedDG.Stepping;

/// <summary>A cell beyond repair, by its number in the whole mesh, and what <see cref="Limiting.Positivity.Diagnose"/> found.</summary>
internal readonly record struct Fault(long Cell, int Kind)
{
    public static Fault None { get; } = new(long.MaxValue, 0);

    public bool Exists => Cell != long.MaxValue;

    public static long IndexOf(Grid grid, int cell)
    {
        var index = 0L;
        for (var axis = grid.Dimension - 1; axis >= 0; axis--)
        {
            index = (index * grid.Mesh.Axes[axis].Cells) + grid.MeshIndex(cell, axis);
        }

        return index;
    }

    /// <summary>The first fault over all ranks.</summary>
    public Fault Overall(Communicator communicator)
    {
        const long Kinds = 1024;
        Span<double> code = [Exists ? -((Cell * Kinds) + Kind) : double.MinValue];
        communicator.Max(code);
        return code[0] == double.MinValue ? None : new Fault((long)-code[0] / Kinds, (int)((long)-code[0] % Kinds));
    }

    public BreakdownException ToException(Plan plan, Mesh mesh, double time) => Kind < plan.Components
        ? new BreakdownException(time, Position(mesh), plan.Law.NamesOf(plan.Law.State)[Kind], "is not finite")
        : new BreakdownException(
            time, Position(mesh), plan.Law.Positive.Concat(plan.Law.Nonnegative).ElementAt(Kind - plan.Components),
            Kind < plan.Components + plan.Law.Positive.Count ? "is not positive" : "is negative");

    /// <summary>The centre of the cell.</summary>
    public double[] Position(Mesh mesh)
    {
        var (position, rest) = (new double[mesh.Dimension], Cell);
        for (var axis = 0; axis < position.Length; axis++)
        {
            var line = mesh.Axes[axis];
            (position[axis], rest) = (line.Coordinate((int)(rest % line.Cells)), rest / line.Cells);
        }

        return position;
    }
}
