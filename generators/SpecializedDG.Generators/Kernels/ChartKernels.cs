using SpecializedDG.Generators.Inversions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Pointwise changes between the state and equilibrium variables. Unknowns have room for a state at each point.</summary>
internal sealed class ChartKernels(Inversion inversion)
{
    private readonly Physics physics = inversion.Physics;

    public static IEnumerable<Expr> Sensitivity(Inversion inversion)
    {
        var (physics, values) = (inversion.Physics, inversion.Chart.Values);
        var sizes = physics.Scales(values, physics.Symbols);
        Expr[][] rows = [.. values.Jacobian(physics.Symbols.State), .. values.Jacobian(physics.Symbols.Fields)];
        return [.. sizes, .. rows.SelectMany(row => row)];
    }

    public void Invert(LawRoutine routine, InvertCall call)
    {
        var start = routine.ReadPoint(call.Nearby, call.Fields);
        var values = routine.Load(call.Variables, 0, inversion.Chart.Symbols);
        routine.Store(call.Results.Strided(physics.Components + 1), 0, inversion.Robust(routine, values, start));
    }

    public void Seed(LawRoutine routine, SeedCall call) =>
        routine.Store(call.Unknowns, 0, inversion.Unknowns(routine.ReadPoint(call.State, call.Fields).State));

    public void Guess(LawRoutine routine, GuessCall call)
    {
        var point = routine.ReadPoint(call.State, call.Fields);
        routine.Store(call.Unknowns, 0, inversion.Unknowns(point.State));
        routine.Store(call.Variables, 0, physics.At(inversion.Chart.Values, point));
    }

    /// <summary>An item is several points.</summary>
    public void QuickInvert(LawRoutine routine, QuickInvertCall call)
    {
        T Chained<T>(T argument) where T : Input => argument.Strided(Modes.Chains * argument.Stride);
        Expr[] Read(Input argument, int i, IEnumerable<Expr> like) => routine.Load(Chained(argument), i * argument.Stride, like);
        var found = inversion.Quick(routine, [.. Enumerable.Range(0, Modes.Chains).Select(i => new Target(
            Read(call.Variables, i, inversion.Chart.Symbols),
            Read(call.Fields, i, physics.Symbols.Fields),
            Read(call.Unknowns, i, inversion.Unknowns(physics.Symbols.State))))]);
        var active = routine.Load(call.Active);
        for (var i = 0; i < Modes.Chains; i++)
        {
            routine.StoreWhere(active, Chained(call.State), i * physics.Components, found.Points[i].State);
            routine.Store(Chained(call.Unknowns), i * physics.Components, found.Unknowns[i]);
        }

        routine.Flag(Flags.Hard, !(found.Trusted & physics.Graph.All(found.Points.Select(physics.Admissible))));
    }

    public void Pull(LawRoutine routine, PullCall call)
    {
        var (state, point) = (physics.Symbols.State, routine.ReadPoint(call.State, call.Fields));
        var unknowns = routine.Load(call.Unknowns, 0, inversion.Unknowns(state));
        var changes = inversion.Chart.Values.Derivative(state, routine.Load(call.Changes, 0, state));
        routine.Store(call.Results, 0, inversion.Using(changes, point, unknowns).Labelled("change", inversion.Chart.Symbols));
    }
}
