using System.Runtime.CompilerServices;
using SpecializedDG.Boundaries;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>Brings together the two traces of each lower face of a pack: from its neighbour, or from outside the mesh.</summary>
internal sealed unsafe class PackFaces
{
    private readonly Discretisation d;
    private readonly Stage stage;
    private readonly Arena arena;
    private readonly OutsideTraces outside;
    private readonly FaceSolver[] solvers;
    private readonly Kernel previous;
    private readonly Edges[] edges;
    private readonly byte[] faceLanes;
    private readonly double* shifted, belowMesh, noFlux;
    private readonly int points, lastLane;
    private double* spareLower, spareUpper;

    // The lanes of a row's first and last owned cell.
    private readonly int lowerLane, upperLane;

    public PackFaces(Discretisation d, Stage stage, Tally tally, OutsideTraces outside, double* noFlux)
    {
        (this.d, this.stage, this.outside, arena, previous) = (d, stage, outside, new Arena(d.Lanes), d.Kernels["Previous"]);
        (points, lastLane, faceLanes) = (d.Basis.FacePoints, d.Lanes - 1, d.Grid.FaceLanes);
        (lowerLane, upperLane) = (d.Grid.First & lastLane, (d.Grid.First + d.Grid.Block.Size.X - 1) & lastLane);
        solvers = [.. Enumerable.Range(0, d.Dimension).Select(axis => new FaceSolver(d, stage, tally, axis))];
        edges = [.. Enumerable.Range(0, d.Grid.Packs.X).Select(x => d.Grid.EdgesAt(0, x))];
        shifted = arena.Vectors(points * d.Record);
        belowMesh = arena.Vectors(points * d.Record);
        spareLower = arena.Vectors(points * d.Record);
        spareUpper = arena.Vectors(points * d.Record);
        this.noFlux = noFlux;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AlongX(int pack, int x, Slot* slot, bool withFaces)
    {
        var face = slot->Face(0);
        var edge = edges[x];
        if ((edge & Edges.Last) != 0 && !slot->Quiet)
        {
            face->OutsideShore = outside.Fill(1, pack, 1 << upperLane, slot->Modes, face->Upper, face->Outside);
        }

        if (withFaces && !SkipsDryFace(slot, face))
        {
            var modes = Shift(face->Before, slot);
            modes = edge == Edges.None ? modes : modes.WithShore(PlaceOutside(pack, edge, slot));
            solvers[0].Solve(pack, shifted, face->Lower, faceLanes[x], modes, KnownAlongX(face->Before, slot), face);
        }
    }

    /// <summary>Gives the first pack of a periodic row memory in which its x traces last until <see cref="CloseRow"/>.</summary>
    public void OpenRow(Slot* first) => SwapTraces(first->Face(0));

    /// <summary>Solves the x faces of that pack against the row's last one, and hands the flux to the slot beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CloseRow(int firstPack, Slot* first, Slot* beyond)
    {
        SlotFace* face = first->Face(0), twin = beyond->Face(0);
        var modes = Shift(twin->Before, first);
        solvers[0].Solve(firstPack, shifted, face->Lower, (1 << d.Lanes) - 1, modes, KnownAlongX(twin->Before, first), face);
        d.Copy(face->ForLeft, twin->ForLeft = twin->Flux, points * d.Components);
        twin->Verdict = face->Verdict;
        SwapTraces(face);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Across(int axis, Edges edge, int pack, int lanes, Slot* slot)
    {
        var face = slot->Face(axis);
        if (edge != Edges.None)
        {
            AcrossAtEdge(axis, edge, pack, lanes, slot);
        }
        else if (!SkipsDryFace(slot, face))
        {
            var below = face->Before->Face(axis);
            solvers[axis].Solve(pack, below->Upper, face->Lower, lanes, slot->Modes | face->Before->Modes, Known(slot, axis), face);
        }
    }

    // Lines up the upper x traces with the faces that they lie below, and returns the modes of those faces.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PackModes Shift(Slot* before, Slot* slot)
    {
        previous.Run(points, before->Face(0)->Upper, slot->Face(0)->Upper, shifted);
        return slot->Modes | slot->Modes.Below(before->Modes, lastLane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int KnownAlongX(Slot* before, Slot* slot) => ((2 << lastLane) - 1) & (stage.Releases
        ? slot->Face(0)->LowerMisfit | (slot->Face(0)->UpperMisfit << 1) | (before->Face(0)->UpperMisfit >> lastLane)
        : slot->Modes.Marked & ((slot->Modes.Marked << 1) | (before->Modes.Marked >> lastLane)));

    // The faces that are troubled without a test: beside a misfit, or between two cells that stay in subcells anyway.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Known(Slot* slot, int axis) => stage.Releases
        ? slot->Face(axis)->LowerMisfit | slot->Face(axis)->Before->Face(axis)->UpperMisfit
        : slot->Modes.Marked & slot->Face(axis)->Before->Modes.Marked;

    private void SwapTraces(SlotFace* face)
    {
        double* lower = face->Lower, upper = face->Upper;
        face->Lower = spareLower;
        face->Upper = spareUpper;
        spareLower = lower;
        spareUpper = upper;
    }

    // Puts the traces outside the mesh into the lanes of its first and last x face.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceOutside(int pack, Edges edge, Slot* slot)
    {
        var (shore, length) = (0, points * d.Record);
        var face = slot->Face(0);
        if ((edge & Edges.First) != 0)
        {
            shore = outside.Fill(0, pack, 1 << lowerLane, slot->Modes, face->Lower, belowMesh);
            d.CopyLanes(belowMesh, shifted, length, 1 << lowerLane);
        }

        if ((edge & Edges.Beyond) != 0)
        {
            var ghost = (upperLane + 1) & lastLane;
            var source = ghost == 0 ? face->Before->Face(0) : face;
            d.Lane(source->Outside, upperLane).CopyTo(d.Lane(face->Lower, ghost), length);
            shore |= source->OutsideShore == 0 ? 0 : 1 << ghost;
        }

        return shore;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AcrossAtEdge(int axis, Edges edge, int pack, int lanes, Slot* slot)
    {
        var face = slot->Face(axis);
        var below = face->Before->Face(axis);
        if ((edge & Edges.Last) != 0 && !slot->Quiet)
        {
            face->OutsideShore = outside.Fill((2 * axis) + 1, pack, lanes, slot->Modes, face->Upper, face->Outside);
        }

        if (!SkipsDryFace(slot, face))
        {
            var (first, beyond) = ((edge & Edges.First) != 0, (edge & Edges.Beyond) != 0);
            var shore = first ? outside.Fill(2 * axis, pack, lanes, slot->Modes, face->Lower, belowMesh) : beyond ? below->OutsideShore : 0;
            double* left = first ? belowMesh : below->Upper, right = beyond ? below->Outside : face->Lower;
            var modes = (slot->Modes | face->Before->Modes).WithShore(shore);
            solvers[axis].Solve(pack, left, right, lanes, modes, Known(slot, axis), face);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SkipsDryFace(Slot* slot, SlotFace* face)
    {
        if (!(slot->Quiet | face->Before->Quiet))
        {
            return false;
        }

        face->ForLeft = face->ForRight = noFlux;
        face->Verdict = default;
        return true;
    }
}
