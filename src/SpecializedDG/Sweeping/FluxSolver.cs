using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The numerical flux along one axis, on faces and between subcells alike: the scheme's own, or HLL in sturdy lanes.</summary>
internal sealed unsafe class FluxSolver
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel flux, hll, hydrostatic;
    private readonly int points;
    private readonly double* speed, spare;

    public FluxSolver(Discretisation d, Tally tally, int axis, int points)
    {
        (this.d, this.points, arena) = (d, points, new Arena(d.Lanes));
        (flux, hydrostatic) = (d.Kernels.ByAxis("Flux", $" {d.Scheme.Flux}")[axis], d.Kernels.ByAxis("Hydrostatic")[axis]);
        hll = CellMode.SturdyFluxes.Contains(d.Scheme.Flux) ? default : d.Kernels.ByAxis("SturdyFlux")[axis];
        speed = tally.Speed(axis);
        spare = arena.Vectors(points * d.Components);
    }

    /// <summary>Those of the sturdy lanes that need <see cref="Hydrostatic"/> in place of <see cref="Common"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Shore(int sturdy) => hydrostatic.Exists ? sturdy : 0;

    /// <summary>One flux for both sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Common(double* left, double* right, double* results, int lanes, int sturdy)
    {
        var outcome = lanes == 0 ? default : flux.Run(points, left, right, results, d.Numbers, d.Mask(lanes), speed);
        if ((sturdy & lanes) != 0 && hll.Exists)
        {
            hll.Run(points, left, right, spare, d.Numbers, d.Mask(0), speed);
            d.CopyLanes(spare, results, points * d.Components, sturdy & lanes);
        }

        return outcome;
    }

    /// <summary>A flux for each side, between states that may be dry and lie on different beds.</summary>
    public void Hydrostatic(double* left, double* right, double* forLeft, double* forRight, int lanes) =>
        hydrostatic.Run(points, left, right, forLeft, forRight, d.Numbers, d.Mask(lanes), speed);
}
