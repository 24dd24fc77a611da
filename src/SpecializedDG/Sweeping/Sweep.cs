using SpecializedDG.Spaces;
using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>
/// Takes a stage on a box of packs in a single pass: a pack's traces, then its lower faces, then the update of the pack
/// one row (or plane) behind, all while they are in cache. The traces of the layer around the box are worked out again,
/// so boxes are independent and any split gives the same bits.
/// </summary>
internal sealed class Sweep(Grid grid, Stage stage, CellOperator cells, PackFaces faces, Judge judge, DryLand dryLand, SlotRing ring)
{
    private readonly int[] originals = [.. Enumerable.Range(0, grid.Packs.X).Select(x => grid.Original(0, x))];
    private readonly byte[] solid = grid.Solid;
    private readonly bool wraps = grid.Dimension > 1 && grid.Wraps(0);
    private readonly int dimension = grid.Dimension, lag = grid.PackStride[grid.Dimension - 1];

    public void Run(Box box)
    {
        var slot = ring.Open(box);
        var (marginY, marginZ) = (dimension > 1 ? 1 : 0, dimension > 2 ? 1 : 0);
        for (var z = box.Lower.Z - marginZ; z < box.Upper.Z + marginZ; z++)
        {
            for (var y = box.Lower.Y - marginY; y < box.Upper.Y + marginY; y++)
            {
                var (outY, outZ) = (y < box.Lower.Y || y >= box.Upper.Y, z < box.Lower.Z || z >= box.Upper.Z);
                var row = new Row(grid, y, z, y + 1 < box.Upper.Y + marginY ? (y + 1, z) : (box.Lower.Y - marginY, z + marginZ));
                var finishes = dimension == 2 ? y > box.Lower.Y : dimension == 3 && z > box.Lower.Z && !outY;
                slot = outY || outZ
                    ? RunLayer(row, box, slot, outY && outZ ? -1 : outY ? 1 : 2, y >= box.Upper.Y || z >= box.Upper.Z, finishes)
                    : RunRow(row, box, slot, finishes);
            }
        }
    }

    [MethodImpl(Hot)]
    private Slot RunRow(in Row row, Box box, Slot slot, bool finishes)
    {
        // A whole periodic row needs no margin: its first faces wait for its last traces, as nothing is finished before the next row.
        var closes = wraps && box.Lower.X == grid.Whole.Lower.X && box.Upper.X == grid.Whole.Upper.X;
        var first = slot.Faces[0].After;
        if (closes)
        {
            faces.SwapTraces(first);
        }

        for (var x = box.Lower.X - 1; x <= box.Upper.X; x++, slot = slot.Faces[0].After.Slot)
        {
            var (pack, inside) = (row.Start + x, x >= box.Lower.X && x < box.Upper.X);
            if (closes && x == box.Upper.X)
            {
                faces.CloseRow(row.Start + box.Lower.X, first, slot.Faces[0]);
            }
            else if ((uint)x >= (uint)grid.LiveLanes.Length || (closes && !inside))
            {
                // Beyond the end of the row. What is read from here only reaches padding lanes.
                slot.Reset(quiet: false);
                slot.Faces[0].Verdict = default;
                slot.Faces[0].ForLeft = faces.NoFlux;
            }
            else
            {
                slot.Coming = row.After(x, box);
                Begin(row.Original + originals[x], grid.LiveLanes[x], slot, inside ? -1 : 0);
                faces.AlongX(pack, x, slot, x >= box.Lower.X + (closes ? 1 : 0));
            }

            for (var axis = 1; axis < dimension && inside; axis++)
            {
                faces.Across(axis, row.Edge(axis), pack, grid.OwnedLanes[x], slot);
            }

            if (dimension == 1 ? x > box.Lower.X : finishes && inside)
            {
                Finish(pack - lag, grid.OwnedLanes[dimension == 1 ? x - 1 : x], slot.Faces[dimension - 1].Before.Slot);
            }
        }

        return slot;
    }

    // A row in the layer around the box serves the faces of one axis, or of none at an edge.
    [MethodImpl(Hot)]
    private Slot RunLayer(in Row row, Box box, Slot slot, int axis, bool withFaces, bool finishes)
    {
        for (var x = box.Lower.X - 1; x <= box.Upper.X; x++, slot = slot.Faces[0].After.Slot)
        {
            if (axis < 0 || x < box.Lower.X || x == box.Upper.X)
            {
                continue;
            }

            var (pack, lanes) = (row.Start + x, grid.OwnedLanes[x]);
            slot.Reset(quiet: false);
            if ((row.Edge(axis) & Edges.Beyond) == 0)
            {
                slot.Coming = row.After(x, box);
                Begin(row.Original + x, lanes, slot, axis);
            }

            if (withFaces)
            {
                faces.Across(axis, row.Edge(axis), pack, lanes, slot);
            }

            if (finishes)
            {
                Finish(pack - lag, lanes, slot.Faces[dimension - 1].Before.Slot);
            }
        }

        return slot;
    }

    [MethodImpl(Inline)]
    private void Begin(int pack, int lanes, Slot slot, int onlyAxis)
    {
        lanes &= ~solid[pack];
        slot.Reset(dryLand.IsQuiet(stage, pack));
        if (!slot.Quiet && lanes != 0)
        {
            cells.Begin(pack, lanes, slot, onlyAxis);
        }
    }

    [MethodImpl(Inline)]
    private void Finish(int pack, int lanes, Slot slot)
    {
        lanes &= ~solid[pack];
        if (slot.Quiet)
        {
            DryLand.Clear(stage.Target, pack);
        }
        else if (lanes != 0)
        {
            cells.Finish(pack, lanes, slot);
        }

        if (stage.Flags)
        {
            judge.Note(pack, slot.Quiet ? 0 : lanes, slot);
        }
    }

    /// <summary>A row of packs, and how it lies to the ends of the mesh.</summary>
    private readonly struct Row(Grid grid, int y, int z, (int Y, int Z) next)
    {
        private readonly Edges alongY = grid.Dimension > 1 ? grid.EdgesAt(1, y) : Edges.None;
        private readonly Edges alongZ = grid.Dimension > 2 ? grid.EdgesAt(2, z) : Edges.None;
        private readonly int nextOriginal =
            (grid.Original(1, next.Y) * grid.PackStride.Y) + (grid.Original(2, next.Z) * grid.PackStride.Z);

        public int Start { get; } = (y * grid.PackStride.Y) + (z * grid.PackStride.Z);

        /// <summary>The first pack of the row whose values it has.</summary>
        public int Original { get; } = (grid.Original(1, y) * grid.PackStride.Y) + (grid.Original(2, z) * grid.PackStride.Z);

        /// <summary>The pack of a box that a sweep reads after the one at a given place.</summary>
        public int After(int x, Box box) => x + 1 < box.Upper.X ? Original + x + 1 : nextOriginal + box.Lower.X;

        public Edges Edge(int axis) => axis == 1 ? alongY : alongZ;
    }
}
