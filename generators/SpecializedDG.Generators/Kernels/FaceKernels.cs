namespace SpecializedDG.Generators.Kernels;

/// <summary>The numerical fluxes at the points of a face, each with a trace on either side.</summary>
internal static class FaceKernels
{
    public static void Flux(LawRoutine routine, FluxCall call, string name, bool damped)
    {
        var (physics, axis) = routine;
        var (left, right) = routine.ReadTraces(call.Left, call.Right);
        (left, right) = (AmountKernels.Raised(physics, left), AmountKernels.Raised(physics, right));
        var (active, flux) = (routine.Load(call.Active), new NumericalFlux(physics, axis, left, right));
        routine.Interleave([[physics.Speed(axis, left)], [physics.Speed(axis, right)]]);
        var fastest = Max(routine.Uniform(call.Uniforms, Uniforms.Fastest + axis, "fastest"), flux.Speed).Labelled("fastest");
        routine.Store(call.Flux, 0, damped ? flux.Damped(name, fastest) : flux.Named(name, fastest));
        routine.Store(call.Path, 0, physics.Law.HasProducts ? flux.Path : []);
        routine.Raise(call.Speed, active & (physics.Admissible(left) & physics.Admissible(right)), flux.Speed);
        routine.Flag(Flags.FieldJump, physics.FieldsJump(left, right));
        var limit = routine.Uniform(call.Uniforms, Uniforms.SpeedLimit + axis, "limit");
        routine.Flag(Flags.Unsound, !(physics.Admissible(left) & (physics.Speed(axis, left) <= limit)));
        routine.Flag(Flags.Unsound + 1, !(physics.Admissible(right) & (physics.Speed(axis, right) <= limit)));
    }

    public static void Wall(LawRoutine routine, WallCall call)
    {
        var (physics, axis) = routine;
        var inside = routine.ReadTrace(call.Traces);
        var beyond = If(routine.Load(call.IsUpper), physics.Mirrored(axis, 1, inside), physics.Mirrored(axis, 0, inside));
        routine.Store(call.Traces, 0, If(routine.Load(call.Active), beyond, inside.State));
    }

    /// <summary>The active lanes are those in which a given steady state jumps.</summary>
    public static void Standing(LawRoutine routine, StandingCall call)
    {
        var (left, right) = routine.ReadTraces(call.Left, call.Right);
        var active = routine.Load(call.Active);
        var (flux, stands) = new NumericalFlux(routine.Physics, routine.Axis, left, right).Standing();
        routine.StoreWhere((active & stands).Labelled("replaced"), call.Flux, 0, flux);
        routine.Flag(Flags.Hard, !stands);
    }
}
