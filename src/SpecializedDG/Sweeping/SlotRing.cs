using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>The slots of one sweep: a row of packs in 2D and a plane in 3D, reused as the sweep moves on.</summary>
internal sealed class SlotRing
{
    private readonly Slot[] slots;
    private readonly int dimension;
    private Index3 linkedFor;

    public SlotRing(Plan plan, Arena arena, int kept, IEnumerable<Box> boxes)
    {
        dimension = plan.Dimension;
        slots = new Slot[boxes.Select(box => LengthFor(Strides(box))).DefaultIfEmpty(2).Max()];
        var (traces, fluxes) = (plan.Basis.FacePoints * plan.Record, plan.Basis.FacePoints * plan.Components);
        var (lower, alongX) = (arena.Vectors(dimension * traces), arena.Vectors(2 * traces));
        var busy = arena.Vectors((long)slots.Length * (kept + (dimension * fluxes) + ((dimension - 1) * traces)));
        var spare = arena.Vectors((long)slots.Length * dimension * ((2 * fluxes) + traces), clear: false);
        for (var i = 0; i < slots.Length; i++)
        {
            slots[i] = new Slot { Kept = Take(ref busy, kept) };
            for (var axis = 0; axis < dimension; axis++)
            {
                // Traces that are used at once share their memory, which then stays in the first cache.
                slots[i].Faces[axis] = new SlotFace(slots[i])
                {
                    Lower = lower + (axis * traces),
                    Upper = axis == 0 ? alongX + (i % 2 * traces) : Take(ref busy, traces),
                    Flux = Take(ref busy, fluxes),
                    Split = Take(ref spare, 2 * fluxes),
                    Outside = Take(ref spare, traces),
                };
            }
        }
    }

    /// <summary>Links each slot to its neighbours in a box with a layer of packs around it, and returns the first.</summary>
    public Slot Open(Box box)
    {
        var strides = Strides(box);
        var length = LengthFor(strides);
        for (var i = 0; i < length && strides != linkedFor; i++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                slots[i].Faces[axis].Before = slots[(i + length - strides[axis]) % length].Faces[axis];
                slots[i].Faces[axis].After = slots[(i + strides[axis]) % length].Faces[axis];
            }
        }

        linkedFor = strides;
        return slots[0];
    }

    private static Index3 Strides(Box box) =>
        new(1, box.Upper.X - box.Lower.X + 2, (box.Upper.X - box.Lower.X + 2) * (box.Upper.Y - box.Lower.Y + 2));

    private static Vectors Take(ref Vectors memory, int length) => (memory += length) + -length;

    // An even number, so that neighbours never share their upper x traces.
    private int LengthFor(Index3 strides) => (strides[dimension - 1] + 3) & ~1;
}
