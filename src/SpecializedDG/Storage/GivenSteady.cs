namespace SpecializedDG.Storage;

/// <summary>
/// The steady state that a problem gives, and the rate that the scheme finds for it. Every stage subtracts that rate, which was
/// worked out by the same kernels, so the state is kept to the bit.
/// </summary>
internal sealed class GivenSteady(Plan plan, Grid grid)
{
    /// <summary>The state at the nodes, then on the faces, as for the fields.</summary>
    public PackArray State { get; } = new(grid, plan.Basis.FieldSlots * plan.Components);

    public PackArray Rate { get; } = new(grid, plan.Evolving);

    /// <summary>The rate with every cell in subcells, if the scheme may put them there.</summary>
    public PackArray? SubcellRate { get; } = plan.Adapts ? new(grid, plan.Evolving) : null;

    /// <summary>By axis and pack, the lanes at whose lower face the state jumps.</summary>
    public byte[][] Jumps { get; } = [.. Enumerable.Range(0, grid.Dimension).Select(_ => new byte[grid.PackCount])];
}
