using SpecializedDG.Spaces;
using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>Notes of each finished pack which cells are troubled and which are broken, and marks those that go on in subcells.</summary>
internal sealed class Judge(Plan plan, Stage stage, Tally tally, CellOperator cells, DryLand dryLand)
{
    private readonly int dimension = plan.Dimension, lastLane = plan.Lanes - 1;
    private readonly bool adapts = plan.Adapts, sharpFlux = !CellMode.SturdyFluxes.Contains(plan.Scheme.Flux);

    [MethodImpl(Hot)]
    public void Note(int pack, int lanes, Slot slot)
    {
        var (troubled, unsound) = (slot.Fallback, 0);
        for (var axis = 0; axis < dimension; axis++)
        {
            // Along x, an upper face is the lower one of the next lane.
            FaceVerdict own = slot.Faces[axis].Verdict, next = slot.Faces[axis].After.Verdict;
            var jumps = lanes & (own.Jumps | (axis == 0 ? (own.Jumps >> 1) | (next.Jumps << lastLane) : next.Jumps));
            troubled |= jumps == 0 ? 0 : cells.Confirm(pack, axis, jumps);
            unsound |= own.UnsoundRight | (axis == 0 ? (own.UnsoundLeft >> 1) | (next.UnsoundLeft << lastLane) : next.UnsoundLeft);
        }

        var outcome = stage.Examines && lanes != 0 ? cells.Examine(stage.Target.Pack(pack), pack) : default;
        var broken = stage.Examines && lanes != 0 ? dryLand.Note(stage.Target, pack, lanes, outcome) : 0;
        if (adapts)
        {
            Mark(pack, plan.Dries ? lanes & troubled & outcome.Wet : lanes & troubled, lanes, slot);
            (troubled, broken) = (slot.Modes.Subcells & lanes, broken | (unsound & lanes & ~slot.Modes.Subcells));
        }
        else
        {
            troubled &= lanes & ~slot.Modes.Subcells;
        }

        (stage.Troubled[pack], stage.Broken[pack]) = ((byte)troubled, (byte)broken);
        if ((adapts ? broken : troubled | broken) != 0)
        {
            tally.Flagged = true;
        }
    }

    [MethodImpl(Inline)]
    private void Mark(int pack, int troubled, int lanes, Slot slot)
    {
        if (lanes == 0 || stage.RecordsSteady)
        {
            return;
        }

        var marked = slot.Modes.Marked & lanes;
        troubled |= stage.Releases ? 0 : marked;
        var (sturdy, modes) = (sharpFlux ? troubled & slot.Shocks : 0, stage.Target.Pack(pack) + plan.Evolving);
        for (var lane = 0; lane <= lastLane; lane += V.Count)
        {
            modes.Strip(lane)[0] = (Mask.Strip(troubled, lane) & V.One) + (Mask.Strip(sturdy, lane) & V.One);
        }

        tally.Limited += BitOperations.PopCount((uint)marked);
    }
}
