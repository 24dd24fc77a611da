using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Language.Physics;

/// <summary>
/// Which of two values of a field is the obstacle to a steady flow: the higher bed, but the narrower duct.
/// It is the one that brings the flow nearer to its sonic point or, where there is none, that leaves the smaller state.
/// </summary>
/// <param name="Chokes">Whether the steady states have a sonic point.</param>
/// <param name="IsLower">For each field, whether the obstacle is its lower value.</param>
public sealed record Obstruction(bool Chokes, IReadOnlyList<bool> IsLower)
{
    /// <summary>Decides at seeded states for which the chart is steady.</summary>
    public static Obstruction Of(Law law, Chart chart, int axis, Steadiness steadiness)
    {
        var (sampler, state, n) = (new Sampler(law), law.State, law.State.Count);
        bool[] kept = [.. law.StateVariables.SelectMany(
            variable => variable.Components.Select((_, i) => !variable.IsVector || (i == axis && steadiness > Steadiness.AtRest)))];
        double[] Allowed(double[] point) => [.. point.Select((value, i) => i >= n || kept[i] ? value : 0)];

        var (slowest, fastest) = (law.Waves[axis][0], law.Waves[axis][law.Waves[axis].Count - 1]);
        var chokes = sampler.Evaluate([slowest, fastest], Allowed)
            .Select(sample => sample.Values.Count(speed => speed.Value > 0)).Distinct().Count() > 1;

        // With the logarithm of a speed, the states nearest to the sonic point outweigh all others.
        Expr Magnitude() => law.Graph.Sum(state.Where((_, i) => kept[i]).Select(value => Log(Abs(value))));
        Expr[] measure = [chokes ? Log(Min(Abs(slowest), Abs(fastest))) : Magnitude()];
        Expr[] byState = [.. measure.Concat(chart.Values).ToArray().Jacobian(state).SelectMany(row => row)];
        return new(chokes, [.. law.Fields.Select(field => sampler
            .Evaluate([.. chart.Values.Concat(measure).ToArray().Derivative([field], [Abs(field)]), .. byState], Allowed)
            .Select(sample => Rate(sample, n)).Where(rate => rate.IsSignificant).Sum(rate => rate.Value) > 0)]);
    }

    // The measure's change with the field at constant V, where the state changes by −(∂V/∂U)⁻¹ ∂V/∂field.
    private static Rounded Rate(Sample sample, int n) =>
        new Matrix(sample.Values, (2 * n) + 1, n).Solve([.. sample.Values.Take(n)], sample.Point) is { } change
            ? change.Select((part, i) => sample.Values[n + 1 + i] * part).Aggregate(sample.Values[n], (sum, term) => sum - term)
            : 0;
}
