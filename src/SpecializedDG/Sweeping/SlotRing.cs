using System.Runtime.CompilerServices;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The slots of one sweep: a row of packs in 2D and a plane in 3D, reused as the sweep moves on.</summary>
internal sealed unsafe class SlotRing
{
    private readonly Arena arena;
    private readonly Slot[] slots;
    private readonly int dimension;
    private Index3 linkedFor;

    public SlotRing(Discretisation d, int kept, IEnumerable<Box> boxes)
    {
        (arena, dimension) = (new Arena(d.Lanes), d.Dimension);
        slots = GC.AllocateArray<Slot>(boxes.Select(box => LengthFor(Strides(box))).DefaultIfEmpty(2).Max(), pinned: true);
        var (traces, fluxes) = (d.Basis.FacePoints * d.Record * d.Lanes, d.Basis.FacePoints * d.StateRun);
        var lower = arena.Numbers(dimension * traces);
        var alongX = arena.Numbers(2 * traces);
        var busy = arena.Numbers((long)slots.Length * ((kept * d.Lanes) + (dimension * fluxes) + ((dimension - 1) * traces)));
        var spare = arena.Numbers((long)slots.Length * dimension * ((2 * fluxes) + traces), clear: false);
        NoFlux = arena.Numbers(fluxes);
        for (var i = 0; i < slots.Length; i++)
        {
            At(i)->Kept = Take(ref busy, kept * d.Lanes);
            for (var axis = 0; axis < dimension; axis++)
            {
                // Traces that are used at once share their memory, which then stays in the first cache.
                var face = At(i)->Face(axis);
                face->Lower = lower + (axis * traces);
                face->Upper = axis == 0 ? alongX + (i % 2 * traces) : Take(ref busy, traces);
                face->Flux = Take(ref busy, fluxes);
                face->Split = Take(ref spare, 2 * fluxes);
                face->Outside = Take(ref spare, traces);
            }
        }
    }

    /// <summary>Zeros, for faces on dry land.</summary>
    public double* NoFlux { get; }

    /// <summary>Links each slot to its neighbours in a box with a layer of packs around it, and returns the first.</summary>
    public Slot* Open(Box box)
    {
        var strides = Strides(box);
        var length = LengthFor(strides);
        for (var i = 0; i < length && strides != linkedFor; i++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                At(i)->Face(axis)->Before = At((i + length - strides[axis]) % length);
                At(i)->Face(axis)->After = At((i + strides[axis]) % length);
            }
        }

        linkedFor = strides;
        return At(0);
    }

    private static Index3 Strides(Box box) => new(1, box.Upper.X - box.Lower.X + 2, (box.Upper.X - box.Lower.X + 2) * (box.Upper.Y - box.Lower.Y + 2));

    private static double* Take(ref double* memory, int length)
    {
        memory += length;
        return memory - length;
    }

    // An even number, so that neighbours never share their upper x traces.
    private int LengthFor(Index3 strides) => (strides[dimension - 1] + 3) & ~1;

    private Slot* At(int index) => (Slot*)Unsafe.AsPointer(ref slots[index]);
}
