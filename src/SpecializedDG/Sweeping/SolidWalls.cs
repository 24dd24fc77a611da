using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>Puts a mirror image in place of the trace of a solid cell, as at a wall of the mesh.</summary>
internal sealed class SolidWalls(Plan plan, Grid grid, Stage stage, Arena arena, int axis)
{
    private readonly int points = plan.Basis.FacePoints, length = plan.Basis.FacePoints * plan.Record;
    private readonly Vectors lower = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly Vectors upper = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly byte[] below = grid.SolidLanes(axis, -1);

    /// <summary>The lanes of a pack whose lower face lies within the solid.</summary>
    [MethodImpl(Inline)]
    public int Buried(int pack) => below[pack] & grid.Solid[pack];

    /// <summary>The traces on the two sides of a pack's lower faces, given those of the cells.</summary>
    [MethodImpl(Hot)]
    public (Vectors Left, Vectors Right) Mirror(int pack, int lanes, Vectors left, Vectors right) =>
        (Replace(left, right, lanes & below[pack], isUpper: false, lower),
            Replace(right, left, lanes & grid.Solid[pack], isUpper: true, upper));

    [MethodImpl(Inline)]
    private Vectors Replace(Vectors own, Vectors other, int lanes, bool isUpper, Vectors room)
    {
        if (lanes == 0)
        {
            return own;
        }

        own.CopyTo(room, length);
        other.CopyLanesTo(room, length, lanes);
        var side = Mask.Of(isUpper ? lanes : 0).As<Upper>();
        plan.Kernels.Wall[axis].Run(points, new(room.As<Left>(), Only(stage.RecordsSteady ? 0 : lanes), side));
        return room;
    }
}
