using System.Runtime.CompilerServices;
using SpecializedDG.Boundaries;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>
/// Takes a stage on a box of packs in a single pass: a pack's volume terms, then its lower faces, then the update of the pack
/// one row (or plane) behind, all while they are in cache. The traces of the layer around the box are worked out again,
/// so boxes are independent and any split gives the same bits.
/// </summary>
internal sealed unsafe class Sweep
{
    private readonly Discretisation d;
    private readonly Grid grid;
    private readonly Tally tally;
    private readonly CellOperator cells;
    private readonly DryLand dryLand;
    private readonly OutsideTraces outside;
    private readonly FaceSolver[] faces;
    private readonly SlotRing ring;
    private readonly Arena arena;
    private readonly Kernel previous;
    private readonly double* shifted;
    private readonly double* belowMesh;
    private readonly int dimension, traceLength, upperOutside;
    private readonly byte[] touching;
    private int length;

    public Sweep(Discretisation d, Tally tally, CellOperator cells, DryLand dryLand, Side?[] sides, IEnumerable<Box> boxes)
    {
        (this.d, grid, this.tally, this.cells, this.dryLand, dimension) = (d, d.Grid, tally, cells, dryLand, d.Dimension);
        (outside, arena, previous) = (new OutsideTraces(d, sides, cells), new Arena(d.Lanes), d.Kernels["Previous"]);
        faces = [.. Enumerable.Range(0, dimension).Select(axis => new FaceSolver(d, tally, axis))];
        ring = new SlotRing(d, boxes.Select(box => SlotRing.LengthFor(box, dimension)).DefaultIfEmpty(2).Max());
        (traceLength, upperOutside) = (d.Basis.FacePoints * d.Record, 2 * d.Basis.FacePoints * d.StateRun);
        shifted = arena.Vectors(traceLength);
        belowMesh = arena.Vectors(traceLength);

        // For each pack of a row: whether it holds the first cell (1), the last (2) or the ghost beyond it (4) at an end of the mesh.
        touching = new byte[grid.Packs.X];
        touching[1 / d.Lanes] |= (byte)(grid.IsPhysical(0) ? 1 : 0);
        touching[grid.Block.Size.X / d.Lanes] |= (byte)(grid.IsPhysical(1) ? 2 : 0);
        touching[(grid.Block.Size.X + 1) / d.Lanes] |= (byte)(grid.IsPhysical(1) ? 4 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Stage stage, Box box)
    {
        var (strides, last) = (SlotRing.Strides(box), dimension - 1);
        var (marginY, marginZ) = (dimension > 1 ? 1 : 0, dimension > 2 ? 1 : 0);
        var (lag, packLag, index) = (strides[last], grid.PackStride[last], 0);
        length = SlotRing.LengthFor(box, dimension);
        for (var z = box.Lower.Z - marginZ; z < box.Upper.Z + marginZ; z++)
        {
            for (var y = box.Lower.Y - marginY; y < box.Upper.Y + marginY; y++)
            {
                var (outY, outZ) = (y < box.Lower.Y || y >= box.Upper.Y, z < box.Lower.Z || z >= box.Upper.Z);
                var row = new Row(y, z, (y * grid.PackStride.Y) + (z * grid.PackStride.Z), outY ? 1 : outZ ? 2 : -1, y >= box.Upper.Y || z >= box.Upper.Z);
                var finishes = dimension == 1 || (dimension == 2 ? y > box.Lower.Y : z > box.Lower.Z && !outY);
                for (var x = box.Lower.X - 1; x <= box.Upper.X; x++, index = index + 1 == length ? 0 : index + 1)
                {
                    var outX = x < box.Lower.X || x == box.Upper.X;
                    if (outX ? !outY && !outZ : !(outY && outZ))
                    {
                        Visit(stage, row, x, index, strides, outX ? 0 : row.OnlyAxis, outX ? x == box.Upper.X : row.OnlyAxis < 0 || row.Beyond);
                    }

                    if (dimension == 1 ? x > box.Lower.X : finishes && !outX)
                    {
                        Finish(stage, row.Start + x - packLag, dimension == 1 ? x - 1 : x, Wrap(index - lag), strides);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int index) => index < 0 ? index + length : index >= length ? index - length : index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(Stage stage, in Row row, int x, int index, Index3 strides, int onlyAxis, bool withFaces)
    {
        var slot = ring.First + index;
        var pack = row.Start + x;
        if ((uint)x >= (uint)touching.Length)
        {
            // Beyond the end of the row. What is read from here only reaches padding lanes.
            (slot->Shore, slot->Quiet, slot->Faces[0].Jumps) = (0, false, 0);
            slot->Faces[0].ForLeft = ring.NoFlux;
            return;
        }

        var beyondMesh = onlyAxis > 0 && IsBeyondMesh(onlyAxis, onlyAxis == 1 ? row.Y : row.Z);
        (slot->Shore, slot->Fallback, slot->Quiet) = (0, 0, !beyondMesh && dryLand.IsQuiet(stage, pack));
        var lanes = onlyAxis > 0 ? grid.OwnedLanes[x] : grid.LiveLanes[x];
        if (!beyondMesh && !slot->Quiet && lanes != 0)
        {
            cells.Begin(stage, pack, lanes, slot, onlyAxis);
        }

        if (onlyAxis <= 0)
        {
            AlongX(stage, pack, x, slot, ring.First + Wrap(index - 1), withFaces);
        }

        for (var axis = 1; axis < dimension && withFaces; axis++)
        {
            if (onlyAxis < 0 || onlyAxis == axis)
            {
                Across(stage, axis, axis == 1 ? row.Y : row.Z, pack, grid.OwnedLanes[x], slot, ring.First + Wrap(index - strides[axis]));
            }
        }
    }

    private bool IsBeyondMesh(int axis, int place) => place == 0 ? grid.IsPhysical(2 * axis) : place == grid.Packs[axis] - 1 && grid.IsPhysical((2 * axis) + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AlongX(Stage stage, int pack, int x, Slot* slot, Slot* before, bool withFaces)
    {
        ref var face = ref slot->Faces[0];
        var ends = touching[x];
        if ((ends & 2) != 0 && !slot->Quiet)
        {
            face.OutsideShore = outside.Fill(1, pack, 1 << (grid.Block.Size.X % d.Lanes), slot->Shore, face.Upper, face.Spare + upperOutside);
        }

        if (!withFaces || SkipsDryFace(slot, before, ref face))
        {
            return;
        }

        previous.Run(d.Basis.FacePoints, before->Faces[0].Upper, face.Upper, shifted);
        var shore = slot->Shore | (slot->Shore << 1) | (before->Shore >> (d.Lanes - 1));
        if ((ends & 5) != 0)
        {
            shore |= PlaceOutside(pack, ends, slot, before);
        }

        faces[0].Solve(stage, pack, shifted, face.Lower, grid.FaceLanes[x], shore, ref face);
    }

    // Puts the traces outside the mesh into the lanes of its first and last x face.
    private int PlaceOutside(int pack, int ends, Slot* slot, Slot* before)
    {
        var shore = 0;
        if ((ends & 1) != 0)
        {
            shore = outside.Fill(0, pack, 1 << 1, slot->Shore, slot->Faces[0].Lower, belowMesh);
            d.CopyLanes(belowMesh, shifted, traceLength, 1 << 1);
        }

        if ((ends & 4) != 0)
        {
            var (inner, ghost) = (grid.Block.Size.X % d.Lanes, (grid.Block.Size.X + 1) % d.Lanes);
            ref var source = ref (ghost == 0 ? before : slot)->Faces[0];
            d.Lane(source.Spare + upperOutside, inner).CopyTo(d.Lane(slot->Faces[0].Lower, ghost), traceLength);
            shore |= source.OutsideShore == 0 ? 0 : 1 << ghost;
        }

        return shore;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Across(Stage stage, int axis, int place, int pack, int lanes, Slot* slot, Slot* before)
    {
        ref var face = ref slot->Faces[axis];
        var left = before->Faces[axis].Upper;
        var right = face.Lower;
        var (shore, top) = (slot->Shore | before->Shore, grid.Packs[axis] - 1);
        if (place == top - 1 && grid.IsPhysical((2 * axis) + 1) && !slot->Quiet)
        {
            face.OutsideShore = outside.Fill((2 * axis) + 1, pack, lanes, slot->Shore, face.Upper, face.Spare + upperOutside);
        }

        if (SkipsDryFace(slot, before, ref face))
        {
            return;
        }

        if (place == 1 && grid.IsPhysical(2 * axis))
        {
            shore |= outside.Fill(2 * axis, pack, lanes, slot->Shore, right, left = belowMesh);
        }
        else if (place == top && grid.IsPhysical((2 * axis) + 1))
        {
            right = before->Faces[axis].Spare + upperOutside;
            shore |= before->Faces[axis].OutsideShore;
        }

        faces[axis].Solve(stage, pack, left, right, lanes, shore, ref face);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SkipsDryFace(Slot* slot, Slot* before, ref SlotFace face)
    {
        if (slot->Quiet || before->Quiet)
        {
            face.ForLeft = face.ForRight = ring.NoFlux;
            face.Jumps = 0;
        }

        return slot->Quiet || before->Quiet;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(Stage stage, int pack, int x, int index, Index3 strides)
    {
        var slot = ring.First + index;
        int lanes = grid.OwnedLanes[x], troubled = 0, broken = 0;
        if (slot->Quiet)
        {
            dryLand.Clear(stage.Target, pack);
        }
        else if (lanes != 0)
        {
            var alongX = ring.First + Wrap(index + 1);
            var alongY = dimension > 1 ? ring.First + Wrap(index + strides.Y) : slot;
            var alongZ = dimension > 2 ? ring.First + Wrap(index + strides.Z) : slot;
            cells.Finish(stage, pack, lanes, slot, alongX, alongY, alongZ);
            troubled = slot->Fallback | slot->Faces[0].Jumps | (slot->Faces[0].Jumps >> 1) | (alongX->Faces[0].Jumps << (d.Lanes - 1))
                | slot->Faces[1].Jumps | alongY->Faces[1].Jumps | slot->Faces[2].Jumps | alongZ->Faces[2].Jumps;
            troubled &= lanes & ~slot->Shore;
            broken = stage.Examines ? dryLand.Note(stage.Target, pack, lanes, cells.Examine(stage.Target.Pack(pack), pack)) : 0;
            tally.Flagged |= (troubled | broken) != 0;
        }

        (stage.Troubled[pack], stage.Broken[pack]) = ((byte)troubled, (byte)broken);
    }

    /// <summary>A row of packs. One in the layer around the box serves the faces of <paramref name="OnlyAxis"/> alone.</summary>
    private readonly record struct Row(int Y, int Z, int Start, int OnlyAxis, bool Beyond);
}
