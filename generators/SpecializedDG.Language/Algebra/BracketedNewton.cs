using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Language.Algebra;

/// <summary>
/// The search for the root of a <see cref="RootEquation"/>, as formulas, so that kernels and cases run the same one.
/// It is Newton's method from the secant's root, with bisection wherever that leaves the bracket or slows down.
/// </summary>
public static class BracketedNewton
{
    /// <summary>Enough halvings to cross 120 decades.</summary>
    public const int MostSteps = 400;

    private const double LastStep = 1e-9; // The method squares the error, so after a relative step this small it is round-off.
    private const double Narrowest = 4e-16; // A bracket of two last places.
    private const double NearEnd = 1e-6; // A root that is meant to lie on an end may miss it by this share, through cancellation.

    // What the search holds. The last three never change.
    private const int Trial = 0, Low = 1, High = 2, Stride = 3, Going = 4, Found = 5, Rise = 6, Blank = 7, Bracketed = 8;

    public static Expr[] Start(RootEquation equation, IReadOnlyList<Expr> inputs)
    {
        var (low, high, graph) = (inputs[0], inputs[1], inputs[0].Graph);
        var (atLow, atHigh) = (equation.Residual(low, inputs), equation.Residual(high, inputs));

        // An end at which the residual has no value gets the sign that the other lacks.
        var rises = (atHigh > atLow) | (!(atHigh <= atLow) & ((atHigh > 0) | (atLow < 0)));
        var secant = (low + ((high - low) * (atLow / (atLow - atHigh)))).Labelled("secant");
        var first = If(secant < low, low, If(secant > high, high, If(secant >= low, secant, Middle(low, high))));
        return
        [
            first, low, high, graph.Constant(double.PositiveInfinity), low <= high, graph.Truth(false),
            If(rises, 1, -1), If(Equal(atHigh, atHigh), -1, 1), ((atLow <= 0) & (atHigh >= 0)) | ((atLow >= 0) & (atHigh <= 0)),
        ];
    }

    /// <summary>A search that has ended stands still, so its bits do not depend on those that run beside it.</summary>
    public static (Expr[] Next, Expr Unfinished) Step(RootEquation equation, IReadOnlyList<Expr> inputs, Expr[] now)
    {
        var (trial, going) = (now[Trial], now[Going]);
        var residual = equation.Residual(trial, inputs).Labelled("residual");
        var slope = residual.Derivative(trial).Labelled("slope");
        var step = If(Equal(residual, trial.Graph.Zero), trial.Graph.Zero, residual / slope).Labelled("step");
        var isPast = (If(Equal(residual, residual), now[Rise] * residual, now[Blank]) > 0).Labelled("isPast");
        var (low, high) = (If(isPast, now[Low], trial).Labelled("low"), If(isPast, trial, now[High]).Labelled("high"));
        Expr IsWithin(double share) => (Abs(step) <= share * Abs(trial)) & ((Abs(slope) < double.PositiveInfinity) | (Abs(residual) <= 0));
        var (isNarrow, newton) = ((high - low <= Narrowest * Abs(trial)).Labelled("isNarrow"), (trial - step).Labelled("newton"));
        var isClose = (IsWithin(LastStep) | (isNarrow & IsWithin(NearEnd))).Labelled("isClose");
        var isQuick = (newton > low) & (newton < high) & (Abs(step) <= 0.5 * now[Stride]);
        var next = If(going, If(isClose | isQuick, newton, Middle(low, high)), trial).Labelled("trial");
        var found = (now[Found] | (going & (isClose | (isNarrow & now[Bracketed])))).Labelled("found");
        var unfinished = going & !(isClose | isNarrow);
        return ([next, low, high, Abs(next - trial), unfinished, found, .. now.Skip(Rise)], unfinished);
    }

    /// <summary>NaN where there is no root.</summary>
    public static Expr Result(IReadOnlyList<Expr> end) => If(end[Found], end[Trial], double.NaN);

    private static Expr Middle(Expr low, Expr high) => If((low > 0) & (high > 4 * low), low * Sqrt(high / low), 0.5 * (low + high));
}
