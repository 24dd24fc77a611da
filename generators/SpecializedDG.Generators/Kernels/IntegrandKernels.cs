namespace SpecializedDG.Generators.Kernels;

/// <summary>What the modal space integrates, point by point: the flux along each axis, then the balanced source.</summary>
internal static class IntegrandKernels
{
    public static void Volume(LawRoutine routine, IntegrandsCall call)
    {
        var (physics, point) = (routine.Physics, routine.ReadPoint(call.State, call.Fields));
        var forces = physics.Axes.Select(axis => physics.Force(axis, point, routine.ReadSlopes(call.Slopes, call.Uniforms, axis)))
            .ToArray();
        Expr[] terms = [.. physics.Axes.SelectMany(axis => physics.Flux(axis, point)), .. forces.Transpose().Select(physics.Graph.Sum)];
        routine.Store(call.Integrands.Strided(terms.Length), 0, terms);
    }

    public static void SubtractVolume(LawRoutine routine, SubtractVolumeCall call)
    {
        var (physics, axis) = routine;
        var (point, width, dimension) = (routine.ReadPoint(call.Steady, call.Fields), physics.Components, physics.Law.Dimension);
        var slopes = routine.Load(call.Slopes, axis * physics.FieldCount, physics.Symbols.Fields);
        var (aspect, active) = (routine.Aspect(call.Uniforms, axis), routine.Load(call.Active));
        var integrands = call.Integrands.Strided((dimension + 1) * width);
        var (flux, force) = (physics.Flux(axis, point), physics.Force(axis, point, [.. slopes.Select(slope => aspect * slope)]));
        foreach (var (offset, terms) in new[] { (axis * width, flux), (dimension * width, force) })
        {
            routine.Store(integrands, offset, routine.Load(integrands, offset, terms).Zip(terms, (old, term) => old - If(active, term, 0)));
        }
    }

    public static void SubtractFace(LawRoutine routine, SubtractFaceCall call)
    {
        var (point, active) = (routine.ReadPoint(call.Steady, call.Fields), routine.Load(call.Active));
        routine.Store(call.Flux, 0, routine.Physics.Flux(routine.Axis, point).Select(flux => If(active, -flux, 0)));
    }
}
