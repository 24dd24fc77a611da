namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>What must hold at every point.</summary>
/// <param name="Node">The value of the case that is to blame where it does not.</param>
/// <param name="Holds">The test.</param>
/// <param name="Message">The complaint, given the place and a way to evaluate expressions there.</param>
internal sealed record Requirement(Node Node, Expr Holds, Func<string, Func<Expr, string>, string> Message)
{
    public static Expr IsFinite(Expr value) => Functions.Abs(value) < double.PositiveInfinity;

    public static Requirement Finite(Node node, Expr value) =>
        new(node, IsFinite(value),
            (place, show) => $"this is not finite ({show(value)}) at {place}. Correct the formula, or guard it with if(test, a, b).");

    public static Requirement Positive(Node node, string name, Expr value, bool mayVanish = false) =>
        new(node, mayVanish ? value >= 0 : value > 0,
            (place, show) => $"{name} is {show(value)} at {place}, but it must be {(mayVanish ? "0 or more" : "positive")}.");
}
