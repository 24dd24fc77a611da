namespace SpecializedDG.Storage;

/// <summary>Asks for the maps of the sources again when a stage lies beyond one of <see cref="Problem.SourceMapChanges"/>.</summary>
internal sealed class ChangingMaps(Plan plan, Grid grid, Problem problem, PackArray maps)
{
    private readonly double[] changes = [.. problem.SourceMapChanges.Distinct().Order()];
    private readonly PointCloud cloud = new(grid, [plan.Basis.References()], 1, plan.Law.SourceMaps);
    private int? held;

    public void Prepare(double time)
    {
        // The initial data hold the maps of time 0.
        if (Passed(time) == (held ?? Passed(0)))
        {
            return;
        }

        for (var cell = 0; cell < grid.PackCount * plan.Lanes; cell++)
        {
            // Data need not exist inside a solid.
            if (grid.OwnsRow(cell / plan.Lanes)
                && !grid.Mesh.IsSolid(new(grid.MeshIndex(cell, 0), grid.MeshIndex(cell, 1), grid.MeshIndex(cell, 2))))
            {
                cloud.Place([cell]);
                cloud.Evaluate(problem.SourceMaps, time);
                cloud.CopyTo(0, maps.Cell(cell));
            }
        }

        held = Passed(time);
    }

    private int Passed(double time) => Array.BinarySearch(changes, time) is var found && found >= 0 ? found + 1 : ~found;
}
