namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that evaluate a law point by point, whatever the degree.</summary>
internal static class PointKernels
{
    public static void Map(LawRoutine routine, MapCall call, IReadOnlyList<Expr> formulas) =>
        routine.Store(call.Results.Strided(formulas.Count), 0, routine.Physics.At(formulas, routine.ReadPoint(call.State, call.Fields)));

    public static void Inspect(LawRoutine routine, InspectCall call) => FlagFaults(routine, routine.ReadPoint(call.State, call.Fields));

    public static void Survey(LawRoutine routine, SurveyCall call)
    {
        var (physics, point) = (routine.Physics, routine.ReadPoint(call.State, call.Fields));
        var admissible = FlagFaults(routine, point);
        var counts = (routine.Load(call.Active) & admissible).Labelled("counts");
        foreach (var axis in physics.Axes)
        {
            routine.Raise(call.Speeds, counts, physics.Speed(axis, physics.Wetted(point)), axis);
        }
    }

    /// <summary>Sources that vary with place or time are left out.</summary>
    public static void Drag(LawRoutine routine, DragCall call)
    {
        var (physics, axis) = routine;
        var (law, point) = (physics.Law, physics.Wetted(routine.ReadPoint(call.State, call.Fields)));
        var force = physics.Force(axis, point, routine.Load(call.Slopes.Strided(physics.FieldCount), 0, law.Fields));
        Expr Local(Expr source) => source.DependsOn(physics.Surroundings) ? law.Graph.Zero : physics.At(source, point);
        int[] along = [.. Enumerable.Range(0, physics.Components).Where(i => physics.VectorAxes[i] == axis)];
        var opposed = law.Graph.Sum(along.Select(i => -force[i] * (Local(physics.PlainSource[i]) + Local(law.StiffSource[i]))));
        var whole = law.Graph.Sum(along.Select(i => force[i] * force[i]));
        routine.Store(call.Share, 0, [If(opposed.Labelled("opposed") > 0, Min(opposed / Max(whole, Tiny.Square), 1), 0)]);
    }

    private static Expr FlagFaults(LawRoutine routine, Point point)
    {
        var (physics, isSound) = (routine.Physics, routine.Physics.IsSound(point));
        if (physics.Depth >= 0)
        {
            routine.Flag(Flags.Wet, point.State[physics.Depth] > 0);
        }

        if (physics.Law.Nonnegative.Count > 0)
        {
            routine.Flag(Flags.Negative, !AmountKernels.Hold(physics, point));
        }

        routine.Flag(Flags.Hard, !isSound);
        return isSound;
    }
}
