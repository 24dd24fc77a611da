using SpecializedDG.Boundaries;
using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>Brings together the two traces of each lower face of a pack: from its neighbour, or from outside the mesh.</summary>
internal sealed class PackFaces(Plan plan, Grid grid, Stage stage, Arena arena, OutsideTraces outside, FaceSolver[] solvers)
{
    private readonly Kernel<ShiftCall> previous = plan.Kernels.Previous;
    private readonly Edges[] edges = [.. Enumerable.Range(0, grid.Packs.X).Select(x => grid.EdgesAt(0, x))];
    private readonly SolidWalls[]? solids =
        grid.Mesh.Solid is null ? null : [.. solvers.Select((_, axis) => new SolidWalls(plan, grid, stage, arena, axis))];

    private readonly int points = plan.Basis.FacePoints, lastLane = plan.Lanes - 1;

    // The lanes of a row's first and last owned cell.
    private readonly int lowerLane = grid.First % plan.Lanes, upperLane = (grid.First + grid.Block.Size.X - 1) % plan.Lanes;
    private readonly Vectors shifted = Traces(plan, arena), belowMesh = Traces(plan, arena);
    private Vectors spareLower = Traces(plan, arena), spareUpper = Traces(plan, arena);

    /// <summary>Zeros, for faces on dry land.</summary>
    public Vectors NoFlux { get; } = Traces(plan, arena);

    [MethodImpl(Inline)]
    public void AlongX(int pack, int x, Slot slot, bool withFaces)
    {
        var (face, edge) = (slot.Faces[0], edges[x]);
        if ((edge & Edges.Last) != 0 && !slot.Quiet)
        {
            face.OutsideShore = outside.Fill(1, pack, 1 << upperLane, slot.Modes, face.Upper, face.Outside);
        }

        if (withFaces && !Skips(0, pack, grid.FaceLanes[x], face))
        {
            var modes = Shift(face.Before, face);
            modes = edge == Edges.None ? modes : modes.WithShore(PlaceOutside(pack, edge, face));
            Solve(0, pack, shifted, face.Lower, grid.FaceLanes[x], modes, KnownAlongX(face.Before, face), face);
        }
    }

    /// <summary>Gives the first pack of a periodic row memory in which its x traces last until <see cref="CloseRow"/>.</summary>
    public void SwapTraces(SlotFace first) =>
        (first.Lower, first.Upper, spareLower, spareUpper) = (spareLower, spareUpper, first.Lower, first.Upper);

    /// <summary>Solves the x faces of that pack against the row's last one, and hands the flux to the slot beyond it.</summary>
    [MethodImpl(Hot)]
    public void CloseRow(int firstPack, SlotFace first, SlotFace beyond)
    {
        var modes = Shift(beyond.Before, first);
        Solve(0, firstPack, shifted, first.Lower, (2 << lastLane) - 1, modes, KnownAlongX(beyond.Before, first), first);
        first.ForLeft.CopyTo(beyond.ForLeft = beyond.Flux, points * plan.Components);
        beyond.Verdict = first.Verdict;
        SwapTraces(first);
    }

    [MethodImpl(Inline)]
    public void Across(int axis, Edges edge, int pack, int lanes, Slot slot)
    {
        var face = slot.Faces[axis];
        if (edge != Edges.None)
        {
            AcrossAtEdge(axis, edge, pack, lanes, face);
        }
        else if (!Skips(axis, pack, lanes, face))
        {
            Solve(axis, pack, face.Before.Upper, face.Lower, lanes, slot.Modes | face.Before.Slot.Modes, Known(face), face);
        }
    }

    private static Vectors Traces(Plan plan, Arena arena) => arena.Vectors(plan.Basis.FacePoints * plan.Record);

    // Lines up the upper x traces with the faces that they lie below, and returns the modes of those faces.
    [MethodImpl(Inline)]
    private PackModes Shift(SlotFace before, SlotFace face)
    {
        previous.Run(points, new(before.Upper.As<Lower>(), face.Upper.As<Upper>(), shifted.As<Results>()));
        return face.Slot.Modes | face.Slot.Modes.Below(before.Slot.Modes, lastLane);
    }

    // The faces that are troubled without a test: beside a misfit, or between two cells that stay in subcells anyway.
    [MethodImpl(Inline)]
    private int Known(SlotFace face) =>
        stage.Releases ? face.LowerMisfit | face.Before.UpperMisfit : face.Slot.Modes.Marked & face.Before.Slot.Modes.Marked;

    [MethodImpl(Inline)]
    private int KnownAlongX(SlotFace before, SlotFace face) => ((2 << lastLane) - 1) & (stage.Releases
        ? face.LowerMisfit | (face.UpperMisfit << 1) | (before.UpperMisfit >> lastLane)
        : face.Slot.Modes.Marked & ((face.Slot.Modes.Marked << 1) | (before.Slot.Modes.Marked >> lastLane)));

    // Puts the traces outside the mesh into the lanes of its first and last x face.
    [MethodImpl(Hot)]
    private int PlaceOutside(int pack, Edges edge, SlotFace face)
    {
        var (shore, length) = (0, points * plan.Record);
        if ((edge & Edges.First) != 0)
        {
            shore = outside.Fill(0, pack, 1 << lowerLane, face.Slot.Modes, face.Lower, belowMesh);
            belowMesh.CopyLanesTo(shifted, length, 1 << lowerLane);
        }

        if ((edge & Edges.Beyond) != 0)
        {
            var ghost = (upperLane + 1) & lastLane;
            var source = ghost == 0 ? face.Before : face;
            source.Outside.Lane(upperLane).CopyTo(face.Lower.Lane(ghost), length);
            shore |= source.OutsideShore == 0 ? 0 : 1 << ghost;
        }

        return shore;
    }

    [MethodImpl(Hot)]
    private void AcrossAtEdge(int axis, Edges edge, int pack, int lanes, SlotFace face)
    {
        var (below, modes) = (face.Before, face.Slot.Modes);
        if ((edge & Edges.Last) != 0 && !face.Slot.Quiet)
        {
            face.OutsideShore = outside.Fill((2 * axis) + 1, pack, lanes, modes, face.Upper, face.Outside);
        }

        if (!Skips(axis, pack, lanes, face))
        {
            var (first, beyond) = ((edge & Edges.First) != 0, (edge & Edges.Beyond) != 0);
            var shore = first ? outside.Fill(2 * axis, pack, lanes, modes, face.Lower, belowMesh) : beyond ? below.OutsideShore : 0;
            var (left, right) = (first ? belowMesh : below.Upper, beyond ? below.Outside : face.Lower);
            Solve(axis, pack, left, right, lanes, (modes | below.Slot.Modes).WithShore(shore), Known(face), face);
        }
    }

    [MethodImpl(Inline)]
    private void Solve(int axis, int pack, Vectors left, Vectors right, int lanes, PackModes modes, int known, SlotFace face)
    {
        if (solids is not null)
        {
            lanes &= ~solids[axis].Buried(pack);
            (left, right) = solids[axis].Mirror(pack, lanes, left, right);
        }

        solvers[axis].Solve(pack, left, right, lanes, modes, known, face);
    }

    // Nothing passes on dry land, or within a solid.
    [MethodImpl(Inline)]
    private bool Skips(int axis, int pack, int lanes, SlotFace face)
    {
        if (!(face.Slot.Quiet | face.Before.Slot.Quiet) && (solids is null || (lanes & ~solids[axis].Buried(pack)) != 0))
        {
            return false;
        }

        face.ForLeft = face.ForRight = NoFlux;
        face.Verdict = default;
        return true;
    }
}
