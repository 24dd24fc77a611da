using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>Keeps track of the packs that hold no water and can get none in this stage, so that sweeps pass them by.</summary>
internal sealed class DryLand
{
    private readonly Grid grid;
    private readonly bool enabled;

    // Packs that water can reach from outside the grid, or that copy cells from elsewhere. They never count as dry.
    private readonly bool[] exposed;

    // Ghost packs beyond a side that lets no water in, and solid ones.
    private readonly bool[] absent;

    public DryLand(Plan plan, MeshData data)
    {
        (grid, enabled) = (data.Grid, plan.Dries && (plan.Law.DryStaysDry || !data.HasSources));
        exposed = [.. Enumerable.Range(0, grid.PackCount).Select(pack => data.Inflows?.Reaches(pack) == true)];
        for (var side = 0; side < 2 * grid.Dimension && enabled; side++)
        {
            if (!grid.IsPhysical(side) || grid.Boundaries[side].Parts.Any(part => LetsIn(part.Boundary)))
            {
                foreach (var cell in grid.Layer(side, 0).Concat(grid.Layer(side, 1)))
                {
                    exposed[cell / grid.Lanes] = true;
                }
            }
        }

        absent = [.. Enumerable.Range(0, enabled ? grid.PackCount : 0).Select(pack => !exposed[pack] && grid.Live(pack) == 0)];
    }

    [MethodImpl(Inline)]
    public bool IsQuiet(Stage stage, int pack) =>
        enabled && stage.Source.Dry[pack] && stage.Base.Dry[pack] && AreNeighboursDry(stage.Source.Dry, pack);

    /// <summary>Records what the examination of a pack's lanes found, and returns those that are broken.</summary>
    [MethodImpl(Inline)]
    public int Note(PackArray state, int pack, int lanes, Outcome outcome)
    {
        if (enabled)
        {
            state.Dry[pack] = !exposed[pack] && ((outcome.Wet | outcome.Broken) & lanes) == 0;
        }

        return outcome.Broken & lanes;
    }

    public static void Clear(PackArray state, int pack)
    {
        if (!state.Dry[pack])
        {
            state.Pack(pack).Span(state.Values).Clear();
            state.Dry[pack] = true;
        }
    }

    private static bool LetsIn(Boundary boundary) => boundary is { Kind: not (BoundaryKind.Wall or BoundaryKind.Axis), LetsOut: false };

    [MethodImpl(Inline)]
    private bool MayBeWet(bool[] dry, int pack) => (uint)pack < (uint)dry.Length && !dry[pack] && !absent[pack];

    [MethodImpl(Hot)]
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
