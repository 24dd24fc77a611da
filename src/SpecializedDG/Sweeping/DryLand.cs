using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>Keeps track of the packs that hold no water and can get none in this stage, so that sweeps pass them by.</summary>
internal sealed unsafe class DryLand
{
    private readonly Grid grid;
    private readonly bool enabled;

    // Packs that water can reach from outside the grid, or that copy cells from elsewhere. They never count as dry.
    private readonly bool[] exposed;

    // Ghost packs beyond a side that lets no water in.
    private readonly bool[] absent;

    public DryLand(Discretisation d)
    {
        (grid, enabled) = (d.Grid, d.Dries && (d.Law.DryStaysDry || !d.HasSources));
        exposed = new bool[grid.PackCount];
        for (var side = 0; side < 2 * d.Dimension && enabled; side++)
        {
            if (!grid.IsPhysical(side) || d.Problem.Boundaries[side] is { Kind: not BoundaryKind.Wall, LetsOut: false })
            {
                foreach (var cell in grid.Layer(side, 0).Concat(grid.Layer(side, 1)))
                {
                    exposed[cell / d.Lanes] = true;
                }
            }
        }

        absent = [.. Enumerable.Range(0, enabled ? grid.PackCount : 0).Select(pack => !exposed[pack] && grid.Live(pack) == 0)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsQuiet(Stage stage, int pack) => enabled && stage.Source.Dry[pack] && stage.Base.Dry[pack] && AreNeighboursDry(stage.Source.Dry, pack);

    /// <summary>Records what the examination of a pack's lanes found, and returns those that are broken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Note(PackArray state, int pack, int lanes, Outcome outcome)
    {
        if (enabled)
        {
            state.Dry[pack] = !exposed[pack] && ((outcome.Wet | outcome.Hard) & lanes) == 0;
        }

        return outcome.Hard & lanes;
    }

    public void Clear(PackArray state, int pack)
    {
        if (!state.Dry[pack])
        {
            new Span<double>(state.Pack(pack), state.Values * grid.Lanes).Clear();
            state.Dry[pack] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeWet(bool[] dry, int pack) => (uint)pack < (uint)dry.Length && !dry[pack] && !absent[pack];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreNeighboursDry(bool[] dry, int pack)
    {
        for (var axis = 0; axis < grid.Dimension; axis++)
        {
            var stride = grid.PackStride[axis];
            if (MayBeWet(dry, pack - stride) || MayBeWet(dry, pack + stride))
            {
                return false;
            }
        }

        return true;
    }
}
