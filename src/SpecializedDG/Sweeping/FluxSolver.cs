using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The numerical flux along one axis, on faces and between subcells alike: the scheme's own, or HLL where that gives way.</summary>
internal sealed unsafe class FluxSolver
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel flux, hll, hydrostatic;
    private readonly int points, hllFrom;
    private readonly double* speed, spare;

    public FluxSolver(Discretisation d, Tally tally, int axis, int points)
    {
        (this.d, this.points, arena) = (d, points, new Arena(d.Lanes));
        (flux, hydrostatic) = (d.Kernels.ByAxis("Flux", $" {d.Scheme.Flux}")[axis], d.Kernels.ByAxis("Hydrostatic")[axis]);
        Kernel Variant(string name) => d.Kernels.ByAxis(name, $" {d.Scheme.Flux}")[axis];
        (hll, hllFrom) = Variant("SubcellFlux").Exists ? (Variant("SubcellFlux"), CellMode.Subcells) : (Variant("SturdyFlux"), CellMode.Sturdy);
        hllFrom = hll.Exists ? hllFrom : -1;
        speed = tally.Speed(axis);
        spare = arena.Vectors(points * d.Components);
    }

    /// <summary>Those of the sturdy lanes that need <see cref="Hydrostatic"/> in place of <see cref="Common"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Shore(int sturdy) => hydrostatic.Exists ? sturdy : 0;

    /// <summary>One flux for both sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Common(double* left, double* right, double* results, int lanes, PackModes modes)
    {
        var yielding = lanes & (hllFrom == CellMode.Subcells ? modes.Subcells : hllFrom == CellMode.Sturdy ? modes.Sturdy : 0);
        var outcome = lanes == 0 ? default : (yielding == lanes ? hll : flux).Run(points, left, right, results, d.Numbers, d.Mask(lanes), speed);
        if (yielding != 0 && yielding != lanes)
        {
            hll.Run(points, left, right, spare, d.Numbers, d.Mask(0), speed);
            d.CopyLanes(spare, results, points * d.Components, yielding);
        }

        return outcome;
    }

    /// <summary>A flux for each side, between states that may be dry and lie on different beds.</summary>
    public void Hydrostatic(double* left, double* right, double* forLeft, double* forRight, int lanes) =>
        hydrostatic.Run(points, left, right, forLeft, forRight, d.Numbers, d.Mask(lanes), speed);
}
