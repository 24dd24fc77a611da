namespace SpecializedDG.Staging;

/// <summary>The numerical flux along one axis, on faces and between subcells alike: the scheme's own, or its stand-in.</summary>
internal sealed class FluxSolver(Plan plan, UniformBlock uniforms, Arena arena, Tally tally, int axis, int points)
{
    private readonly Kernel<FluxCall> own = plan.Kernels.Flux[axis];
    private readonly Kernel<FluxCall> inSubcells = plan.Kernels.SubcellFlux[axis], sturdy = plan.Kernels.SturdyFlux[axis];
    private readonly Kernel<HydrostaticCall> hydrostatic = plan.Kernels.Hydrostatic[axis];
    private readonly Out<Greatest> speed = tally.Speed(axis);
    private readonly Vectors spare = arena.Vectors(points * plan.Components), path = arena.Vectors(points * plan.Components);

    /// <summary>Whether the right side feels another flux than the left.</summary>
    public bool HasProducts { get; } = plan.Law.HasProducts;

    /// <summary>Those of the sturdy lanes that need <see cref="Hydrostatic"/> in place of <see cref="Common"/>.</summary>
    [MethodImpl(Inline)]
    public int Shore(int lanes) => hydrostatic.Exists ? lanes : 0;

    /// <summary>The flux for the left side and, but for <see cref="TakePath"/>, for the right.</summary>
    [MethodImpl(Inline)]
    public Outcome Common(In<Left> left, In<Right> right, Vectors results, int lanes, PackModes modes)
    {
        var standIn = inSubcells.Exists ? inSubcells : sturdy;
        var yielding = lanes & (inSubcells.Exists ? modes.Subcells : sturdy.Exists ? modes.Sturdy : 0);
        var first = yielding == lanes ? standIn : own;
        var outcome = lanes == 0 ? default
            : first.Run(points, new(left, right, results.As<Flux>(), path.As<Changes>(), uniforms, Only(lanes), speed));
        if (yielding != 0 && yielding != lanes)
        {
            standIn.Run(points, new(left, right, spare.As<Flux>(), path.As<Changes>(), uniforms, Only(0), speed));
            spare.CopyLanesTo(results, points * plan.Components, yielding);
        }

        return outcome;
    }

    /// <summary>Takes from a flux the products across the last <see cref="Common"/> jumps, which gives that for the right side.</summary>
    public void TakePath(Vectors flux, Vectors forRight) =>
        plan.Kernels.Subtract.Run(points * plan.Components, new(flux.As<Values>(), path.As<Terms>(), forRight.As<Results>()));

    /// <summary>A flux for each side, between states that may be dry and lie on different beds.</summary>
    public void Hydrostatic(In<Left> left, In<Right> right, Out<ForLeft> forLeft, Out<ForRight> forRight, int lanes) =>
        hydrostatic.Run(points, new(left, right, forLeft, forRight, uniforms, Only(lanes), speed));
}
