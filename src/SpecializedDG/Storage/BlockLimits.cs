namespace SpecializedDG.Storage;

/// <summary>The state may have any size, but a block's cells and the values along its sides are numbered with 32 bits.</summary>
internal static class BlockLimits
{
    /// <summary>Tables have up to four entries for a cell.</summary>
    private const int MostCells = 500_000_000;

    /// <exception cref="ArgumentException">This rank's block is too large.</exception>
    public static void Require(Plan plan, Problem problem, Communicator communicator)
    {
        var size = Partition.Of(problem, communicator.Rank, communicator.Size).Block.Size;
        int[] counts = [.. Enumerable.Range(0, plan.Dimension).Select(axis => size[axis])];
        var stored = counts.Select((count, axis) => count + (axis == 0 ? 2.0 * plan.Lanes : 2)).Aggregate((a, b) => a * b);
        var side = (double)size.X * size.Y * size.Z / counts.Min();

        // A side holds a halo's message, or the traces and the three coordinates of its face points.
        var slots = Math.Max(plan.FieldCount, problem.Steady is null ? 0 : plan.Components) * plan.Basis.FieldSlots;
        var values = Math.Max(Math.Max(plan.ValuesPerCell, slots), plan.Basis.FacePoints * Math.Max(plan.Record, 3));
        if (Math.Max(stored / MostCells, side * values / Array.MaxLength) is > 1 and var excess)
        {
            throw new ArgumentException(
                $"A block of {string.Join(" x ", counts)} cells is more than one process can number. Use fewer mesh.cells, "
                + $"or at least {Math.Ceiling(excess * communicator.Size)} ranks through MPI, which may share a machine.");
        }
    }
}
