namespace SpecializedDG.Language.Physics;

/// <summary>Compares the two speeds of <c>waves between</c> with the eigenvalues.</summary>
internal static class BoundCheck
{
    /// <summary>A bound may be passed by this share of the greatest speed, which the margin of the time step covers.</summary>
    private const double Slack = 0.01;

    /// <summary>Many laws are hyperbolic in slow flow alone, so states are also tried with their vectors scaled by this.</summary>
    private const double Slow = 1e-3;

    public static void Run(Sampler sampler, List<Node> bounds)
    {
        var (law, n) = (sampler.Law, sampler.State.Count);
        bool[] moves = [.. law.StateVariables.SelectMany(variable => variable.Components.Select(_ => variable.IsVector))];
        double[] Slowed(double[] point) => [.. point.Select((value, i) => i < n && moves[i] ? Slow * value : value)];
        for (var axis = 0; axis < law.Dimension; axis++)
        {
            Expr[] terms = [.. law.Waves[axis], .. law.Matrix(axis).SelectMany(row => row)];
            var (isHyperbolic, example) = (false, (string?)null);
            foreach (var sample in sampler.Evaluate(terms).Concat(sampler.Evaluate(terms, Slowed)))
            {
                if (new Matrix(sample.Values, 2, n).Eigenvalues() is not { } spectrum)
                {
                    continue;
                }

                string Evidence() => $"{sampler.Describe(axis)} at {sampler.Describe(sample)}.{spectrum}";
                (isHyperbolic, example) = (isHyperbolic || spectrum.IsHyperbolic, example ?? Evidence());
                for (var end = 0; end < 2; end++)
                {
                    var (bound, outward) = (sample.Values[end], (2 * end) - 1);
                    if (spectrum.Real.Any(speed => outward * (speed - bound.Value) > Slack * spectrum.Greatest))
                    {
                        throw Rule.WrongBounds.Fault(
                            bounds[end].Span,
                            $"A wave is {(end == 0 ? "below" : "above")} this bound, which is {Sampler.Format(bound)} {Evidence()} "
                            + "Widen it. If no such state can occur, exclude it with 'positive'.");
                    }
                }
            }

            if (!isHyperbolic && example is not null)
            {
                throw Rule.NotHyperbolic.Fault(
                    bounds[0].Span.Through(bounds[1].Span),
                    $"The law is not hyperbolic at any state tried, such as {example} Check the signs of its terms.");
            }
        }
    }
}
