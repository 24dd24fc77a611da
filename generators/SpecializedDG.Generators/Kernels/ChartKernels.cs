using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Pointwise changes between the state and equilibrium variables.</summary>
internal static class ChartKernels
{
    public static Routine Forward(Inversion inversion) => PointKernels.Map(inversion.Physics, "The equilibrium variables.", inversion.Chart.Values);

    public static Routine Sensitivity(Inversion inversion)
    {
        var (physics, values) = (inversion.Physics, inversion.Chart.Values);
        return PointKernels.Map(physics, "The sizes of the variables, then their Jacobians by the state and by the fields.",
        [
            .. physics.Scales(values, physics.Symbols),
            .. values.Jacobian(physics.Symbols.State).SelectMany(row => row),
            .. values.Jacobian(physics.Symbols.Fields).SelectMany(row => row),
        ]);
    }

    /// <summary>Arguments: a nearby state, fields, equilibrium variables, results.</summary>
    public static Routine Invert(Inversion inversion)
    {
        var physics = inversion.Physics;
        var routine = new Routine(physics.Graph, "The state with given equilibrium variables, on the branch of a nearby state, then how the search ended.");
        var start = routine.ReadPoint(physics);
        var values = routine.Load(routine.Argument("values", physics.Components), 0, inversion.Chart.Symbols);
        routine.Store(routine.Argument("results", physics.Components + 1), 0, inversion.Robust(routine, values, start));
        return routine;
    }

    /// <summary>Arguments: state, fields, unknowns (with room for a state at each point) and, if asked for, equilibrium variables.</summary>
    public static Routine Seed(Inversion inversion, bool withVariables)
    {
        var physics = inversion.Physics;
        var routine = new Routine(physics.Graph, "The unknowns of the inversion for a given state.");
        var point = routine.ReadPoint(physics);
        routine.Store(routine.Argument("unknowns", physics.Components), 0, inversion.Unknowns(point.State));
        routine.Store(routine.Argument("values", physics.Components), 0, withVariables ? physics.At(inversion.Chart.Values, point) : []);
        return routine;
    }

    /// <summary>Arguments: equilibrium variables, fields, unknowns, state, lanes to fill. An item is several points.</summary>
    public static Routine QuickInvert(Inversion inversion)
    {
        var physics = inversion.Physics;
        var (width, fieldWidth) = (physics.Components, physics.FieldCount);
        var routine = new Routine(physics.Graph, "The state with given equilibrium variables, from good values of the unknowns, which it improves.");
        var (values, fields) = (routine.Argument("values", Modes.Chains * width), routine.Argument("fields", Modes.Chains * fieldWidth));
        var (unknowns, state) = (routine.Argument("unknowns", Modes.Chains * width), routine.Argument("state", Modes.Chains * width));
        var found = inversion.Quick(routine, [.. Enumerable.Range(0, Modes.Chains).Select(i => new Target(
            routine.Load(values, i * width, inversion.Chart.Symbols),
            routine.Load(fields, i * fieldWidth, physics.Symbols.Fields),
            routine.Load(unknowns, i * width, inversion.Unknowns(physics.Symbols.State))))]);
        var lanes = routine.ReadMask("lanes");
        for (var i = 0; i < Modes.Chains; i++)
        {
            routine.Store(state, i * width, found.Points[i].State.Zip(routine.Load(state, i * width, physics.Symbols.State), (value, old) => Functions.If(lanes, value, old)));
            routine.Store(unknowns, i * width, found.Unknowns[i]);
        }

        routine.Flag(Flags.Hard, !(found.Trusted & physics.Graph.All(found.Points.Select(physics.Admissible))));
        return routine;
    }

    /// <summary>Arguments: state, fields, unknowns, changes, results.</summary>
    public static Routine Pull(Inversion inversion)
    {
        var physics = inversion.Physics;
        var routine = new Routine(physics.Graph, "Turns small changes of the state into changes of the equilibrium variables.");
        var point = routine.ReadPoint(physics);
        var unknowns = routine.Load(routine.Argument("unknowns", physics.Components), 0, inversion.Unknowns(physics.Symbols.State));
        var changes = routine.Argument("changes", physics.Components);
        routine.Store(routine.Argument("results", physics.Components), 0, inversion.Using(inversion.Chart.Values.Derivative(physics.Symbols.State, routine.Load(changes, 0, physics.Symbols.State)), point, unknowns));
        return routine;
    }
}
