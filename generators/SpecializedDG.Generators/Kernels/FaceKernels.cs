namespace SpecializedDG.Generators.Kernels;

/// <summary>The numerical fluxes at the points of a face, each with a trace on either side.</summary>
internal static class FaceKernels
{
    public static void Flux(LawRoutine routine, FluxCall call, string name, bool damped)
    {
        var (physics, axis) = routine;
        var (left, right) = routine.ReadTraces(call.Left, call.Right);
        var (active, flux) = (routine.Load(call.Active), new NumericalFlux(physics, axis, left, right));
        routine.Interleave([[physics.Speed(axis, left)], [physics.Speed(axis, right)]]);
        var fastest = Max(routine.Uniform(call.Uniforms, Uniforms.Fastest + axis, "fastest"), flux.Speed).Labelled("fastest");
        routine.Store(call.Flux, 0, damped ? flux.Damped(name, fastest) : flux.Named(name, fastest));
        routine.Raise(call.Speed, active & (physics.Admissible(left) & physics.Admissible(right)), flux.Speed);
        routine.Flag(Flags.FieldJump, physics.FieldsJump(left, right));
        var limit = routine.Uniform(call.Uniforms, Uniforms.SpeedLimit + axis, "limit");
        routine.Flag(Flags.Unsound, !(physics.Admissible(left) & (physics.Speed(axis, left) <= limit)));
        routine.Flag(Flags.Unsound + 1, !(physics.Admissible(right) & (physics.Speed(axis, right) <= limit)));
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
