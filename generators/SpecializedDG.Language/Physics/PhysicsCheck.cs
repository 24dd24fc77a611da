using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Language.Physics;

public enum Steadiness
{
    None,
    AtRest,
    MovingWithoutCrossFlow,
    Moving,
}

public sealed record PhysicsReport(IReadOnlyList<LawDiagnostic> Diagnostics, IReadOnlyList<KeyValuePair<string, Steadiness>> Equilibria);

public static class PhysicsCheck
{
    public static PhysicsReport Run(Model model, IReadOnlyDictionary<string, double>? parameters = null) => new([], []);

    public static Steadiness Classify(Law law, Chart chart, int axis) => throw new NotImplementedException();
}
