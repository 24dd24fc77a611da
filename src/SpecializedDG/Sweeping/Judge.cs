using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;

namespace SpecializedDG.Sweeping;

/// <summary>Notes of each finished pack which cells are troubled and which are broken, and marks those that go on in subcells.</summary>
internal sealed unsafe class Judge(Discretisation d, Stage stage, Tally tally, CellOperator cells, DryLand dryLand)
{
    private readonly int dimension = d.Dimension, lastLane = d.Lanes - 1, modeAt = d.Evolving * d.Lanes;
    private readonly bool adapts = d.Adapts, dries = d.Dries, sharpFlux = !CellMode.SturdyFluxes.Contains(d.Scheme.Flux);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Note(int pack, int lanes, Slot* slot)
    {
        var (troubled, unsound) = (slot->Fallback, 0);
        for (var axis = 0; axis < dimension; axis++)
        {
            // Along x, an upper face is the lower one of the next lane.
            FaceVerdict own = slot->Face(axis)->Verdict, next = slot->Face(axis)->After->Face(axis)->Verdict;
            var jumps = lanes & (own.Jumps | (axis == 0 ? (own.Jumps >> 1) | (next.Jumps << lastLane) : next.Jumps));
            troubled |= jumps == 0 ? 0 : cells.Confirm(stage, pack, axis, jumps);
            unsound |= own.UnsoundRight | (axis == 0 ? (own.UnsoundLeft >> 1) | (next.UnsoundLeft << lastLane) : next.UnsoundLeft);
        }

        var outcome = stage.Examines && lanes != 0 ? cells.Examine(stage.Target.Pack(pack), pack) : default;
        var broken = stage.Examines && lanes != 0 ? dryLand.Note(stage.Target, pack, lanes, outcome) : 0;
        if (adapts)
        {
            Mark(pack, dries ? lanes & troubled & outcome.Wet : lanes & troubled, lanes, slot);
            (troubled, broken) = (slot->Modes.Subcells & lanes, broken | (unsound & lanes & ~slot->Modes.Subcells));
        }
        else
        {
            troubled &= lanes & ~slot->Modes.Subcells;
        }

        (stage.Troubled[pack], stage.Broken[pack]) = ((byte)troubled, (byte)broken);
        if ((adapts ? broken : troubled | broken) != 0)
        {
            tally.Flagged = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int pack, int troubled, int lanes, Slot* slot)
    {
        if (lanes == 0 || stage.RecordsSteady)
        {
            return;
        }

        var marked = slot->Modes.Marked & lanes;
        troubled |= stage.Releases ? 0 : marked;
        double* subcells = d.Mask(troubled), sturdy = d.Mask(sharpFlux ? troubled & slot->Shocks : 0), modes = stage.Target.Pack(pack) + modeAt;
        for (var lane = 0; lane <= lastLane; lane += Vector<double>.Count)
        {
            ((Vector.Load(subcells + lane) & Vector<double>.One) + (Vector.Load(sturdy + lane) & Vector<double>.One)).Store(modes + lane);
        }

        tally.Limited += BitOperations.PopCount((uint)marked);
    }
}
