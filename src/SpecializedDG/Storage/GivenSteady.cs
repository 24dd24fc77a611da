namespace SpecializedDG.Storage;

/// <summary>
/// The steady state that a problem gives, and the rate that the scheme finds for it. Every stage subtracts that rate, which was
/// worked out by the same kernels, so the state is kept to the bit.
/// </summary>
internal sealed class GivenSteady(Grid grid, int samples, int nodes, int components)
{
    /// <summary>The state at the nodes, then on the faces, as for the fields.</summary>
    public PackArray State { get; } = new(grid, samples * components);

    public PackArray Rate { get; } = new(grid, nodes * components);

    /// <summary>By axis and pack, the lanes at whose lower face the state jumps.</summary>
    public byte[][] Jumps { get; } = [.. Enumerable.Range(0, grid.Dimension).Select(_ => new byte[grid.PackCount])];
}
