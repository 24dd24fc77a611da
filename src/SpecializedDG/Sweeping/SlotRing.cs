using System.Runtime.CompilerServices;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The slots of one sweep: a row of packs in 2D and a plane in 3D, reused as the sweep moves on.</summary>
internal sealed unsafe class SlotRing
{
    private readonly Arena arena;
    private readonly Slot[] slots;

    public SlotRing(Discretisation d, int capacity)
    {
        arena = new Arena(d.Lanes);
        slots = GC.AllocateArray<Slot>(capacity, pinned: true);
        First = (Slot*)Unsafe.AsPointer(ref slots[0]);
        var (traces, fluxes) = (d.Basis.FacePoints * d.Record * d.Lanes, d.Basis.FacePoints * d.StateRun);
        var lower = arena.Numbers(d.Dimension * traces);
        var alongX = arena.Numbers(2 * traces);
        var busy = arena.Numbers((long)capacity * ((d.ValuesPerCell * d.Lanes) + (d.Dimension * fluxes) + ((d.Dimension - 1) * traces)));
        var spare = arena.Numbers((long)capacity * d.Dimension * ((2 * fluxes) + traces), clear: false);
        NoFlux = arena.Numbers(fluxes);
        for (var i = 0; i < capacity; i++)
        {
            slots[i].Rate = Take(ref busy, d.ValuesPerCell * d.Lanes);
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                // Traces that are used at once share their memory, which then stays in the first cache.
                ref var face = ref slots[i].Faces[axis];
                face.Lower = lower + (axis * traces);
                face.Upper = axis == 0 ? alongX + (i % 2 * traces) : Take(ref busy, traces);
                face.Flux = Take(ref busy, fluxes);
                face.Spare = Take(ref spare, (2 * fluxes) + traces);
            }
        }
    }

    public Slot* First { get; }

    /// <summary>Zeros, for faces on dry land.</summary>
    public double* NoFlux { get; }

    /// <summary>The slots that a box needs: an even number, so that neighbours never share their upper x traces.</summary>
    public static int LengthFor(Box box, int dimension) => (Strides(box)[dimension - 1] + 3) & ~1;

    /// <summary>How many slots apart neighbours are, with a layer of packs around the box.</summary>
    public static Index3 Strides(Box box) => new(1, box.Upper.X - box.Lower.X + 2, (box.Upper.X - box.Lower.X + 2) * (box.Upper.Y - box.Lower.Y + 2));

    private static double* Take(ref double* memory, int length)
    {
        memory += length;
        return memory - length;
    }
}
