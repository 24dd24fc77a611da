using static SpecializedDG.Cases.Input.Balance.InitialSamples;

namespace SpecializedDG.Cases.Input.Balance;

/// <summary>
/// Recognises what a block <c>on flat fields</c> is for: a state at rest that varies although its flux does not.
/// Such a block's variables need not all be constant, so <see cref="FamilyFit"/> cannot tell.
/// </summary>
internal static class RestingContact
{
    /// <summary>
    /// The waves that may ride on the contact, as a share of its strength. Its block may prefer a flux with next to no dissipation,
    /// which suits waves only while they are linear.
    /// </summary>
    private const double Ripple = 0.01;

    public static bool Is(InitialSamples samples)
    {
        // On flat ground, water beside dry land is a dam break.
        var law = samples.Law;
        var fields = Enumerable.Range(0, law.Dimension).SelectMany(axis => BalancedFields.Along(law, axis)).Select(i => samples.Fields[i]);
        if (samples.Wet.Length < samples.Lattice.Count
            || fields.Any(field => Spread(field) > BalancedFields.RoundOff * field.Max(Math.Abs)))
        {
            return false;
        }

        // Against the least size, so that a strong wave in the thin part of the data counts as strong.
        double[] sizes = [.. samples.Sizes.Select(size => size.Zip(samples.Speed, (a, b) => a * b).Min())];
        var imbalance = law.Flux.Max(flux => samples.Evaluate(flux).Zip(sizes, (values, size) => Share(Spread(values), size)).Max());
        var strength = Strength(samples);
        return Ripple * strength > BalancedFields.RoundOff && Math.Max(imbalance, samples.Motion().Max()) <= Ripple * strength;
    }

    /// <summary>How many of a block's variables stay nearly constant across the contact.</summary>
    public static int Constants(InitialSamples samples, Equilibrium block)
    {
        var (state, allowed) = (samples.Law.State, Ripple * Strength(samples));
        Expr Size(Expr value) => value.Graph.Sum(state.Select(component => Functions.Abs(value.Derivative(component) * component)));
        return block.Cell.Values.Select(value => samples.Evaluate([value, Size(value)]))
            .Count(columns => Spread(columns[0]) <= allowed * columns[1].Max());
    }

    private static double Strength(InitialSamples samples) =>
        samples.State.Zip(samples.Sizes, (values, size) => Share(Spread(values), size.Max())).Max();

    private static double Spread(double[] values) => values.Max() - values.Min();
}
