namespace SpecializedDG.Storage;

/// <summary>What a run stores on its grid beside the evolving state. It does not change after the start.</summary>
internal sealed class MeshData(Plan plan, Grid grid, Problem problem)
{
    public Grid Grid => grid;

    /// <summary>Null if the cells are all alike.</summary>
    public Metric? Metric { get; } = grid.Mesh.IsUniform ? null : new(plan, grid);

    public PackArray Fields { get; } = problem.Fields is null
        ? PackArray.OfZeros(grid, plan.Basis.FieldSlots * plan.FieldCount)
        : new(grid, plan.Basis.FieldSlots * plan.FieldCount);

    /// <summary>What the sources read at the held points.</summary>
    public PackArray Maps { get; } = new(grid, plan.Basis.HeldPoints * plan.Law.SourceMaps);

    /// <summary>Keeps <see cref="Maps"/> up to date, if they do change.</summary>
    public ChangingMaps? ChangingMaps =>
        field ??= plan.Law.SourceMaps > 0 && problem.SourceMapChanges.Count > 0 ? new(plan, grid, problem, Maps) : null;

    public PointFunction? Series { get; } = plan.Law.SourceSeries > 0 ? problem.SourceSeries : null;

    public PointInflows? Inflows { get; } = problem.Inflows.Count == 0 ? null : new(plan, grid, problem.Inflows);

    public GivenSteady? Steady { get; } = problem.Steady is null ? null : new(plan, grid);

    /// <summary>The state at time 0.</summary>
    public PackArray Initial { get; } = new(grid, plan.ValuesPerCell, clear: false);

    /// <summary>For each pack, a bit for each axis along which a field that shapes the flow varies within a cell.</summary>
    public byte[] Sloped { get; } = new byte[grid.PackCount];

    /// <summary>Whether there are plain sources that do not vanish.</summary>
    public bool HasSources { get; set; }

    /// <summary>The least size of each component. A law with nothing positive may pass through 0, and takes its initial size.</summary>
    public double[] LeastSizes { get; set; } = [];

    /// <summary>The mean of one variable over a cell's true volume.</summary>
    [MethodImpl(Inline)]
    public double MeanOf(int cell, Lane coefficients, int stride) =>
        Metric?.MeanOf(cell, coefficients, stride) ?? plan.Basis.MeanOf(coefficients, stride);
}
