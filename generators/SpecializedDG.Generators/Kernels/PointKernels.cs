using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that evaluate a law point by point, whatever the degree.</summary>
internal static class PointKernels
{
    /// <summary>Takes the next two arguments as the state and the fields of each point.</summary>
    public static Point ReadPoint(this Routine routine, Physics physics) => new(
        routine.Load(routine.Argument("state", physics.Components), 0, physics.Symbols.State),
        routine.Load(routine.Argument("fields", physics.FieldCount), 0, physics.Symbols.Fields));

    /// <summary>Takes the next argument as a mask of lanes.</summary>
    public static Expr ReadMask(this Routine routine, string name) => routine.Load(routine.Argument(name), 0, name);

    /// <summary>The factor that puts an axis' terms in units of 1 / Δx.</summary>
    public static Expr Aspect(this Routine routine, Pointer uniforms, int axis) => axis == 0 ? routine.Graph.One : routine.Uniform(uniforms, Uniforms.Aspect + axis, "aspect");

    /// <summary>Arguments: state, fields, results.</summary>
    public static Routine Map(Physics physics, string summary, IReadOnlyList<Expr> formulas)
    {
        var routine = new Routine(physics.Graph, summary);
        var point = routine.ReadPoint(physics);
        routine.Store(routine.Argument("results", formulas.Count), 0, physics.At(formulas, point));
        return routine;
    }

    public static Routine Observe(Physics physics) =>
        Map(physics, "Every variable that users can name.", [.. physics.Law.Variables.SelectMany(variable => variable.Components)]);

    public static Routine Positives(Physics physics) =>
        Map(physics, "What must stay positive.", physics.Positives(physics.Symbols));

    public static Routine Waves(Physics physics, int axis) => Map(physics, "The wave speeds.", physics.Law.Waves[axis]);

    public static Routine Split(Physics physics, int axis, IReadOnlyList<Expr>? variables) =>
        Map(physics, "The wave speeds, then the projector onto each wave.", Projectors.Of(physics, axis, variables));

    public static Routine Terms(Physics physics, int axis) => Map(
        physics,
        "The flux, then for each field the source that a unit slope of it drives.",
        [.. physics.Law.Flux[axis], .. physics.Coupling[axis].SelectMany(field => field)]);

    /// <summary>Arguments: state, fields and, if they are asked for, the active lanes and the greatest speed so far along each axis.</summary>
    public static Routine Inspect(Physics physics, bool withSpeeds)
    {
        var routine = new Routine(physics.Graph, "Flags states that are not finite or not positive.");
        var point = routine.ReadPoint(physics);
        var admissible = physics.Admissible(point);
        if (physics.Law.Drying is { } drying)
        {
            var (depth, wetted) = (point.State[drying.Depth], physics.Wetted(point));
            admissible = (depth >= 0) & physics.Graph.All(physics.Law.Positive.Select(quantity => physics.At(quantity.Components[0], wetted) >= 0));
            routine.Flag(Flags.Wet, depth > 0);
        }

        routine.Flag(Flags.Hard, !(admissible & physics.Finite(point.State)));
        if (withSpeeds)
        {
            var (counts, speeds) = (routine.ReadMask("active") & admissible, routine.Argument("speeds"));
            routine.Store(speeds, 0, physics.Axes.Select(axis =>
                Functions.Max(Functions.If(counts, physics.Speed(axis, physics.Wetted(point)), 0), routine.Load(speeds, axis, "speed"))));
        }

        return routine;
    }
}
