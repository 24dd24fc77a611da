namespace SpecializedDG.Language.Physics;

/// <summary>Where constant equilibrium variables are steady on a grid line. Each kind holds the states of those before it.</summary>
public enum Steadiness
{
    /// <summary>Nowhere, unless the fields are flat.</summary>
    None,

    /// <summary>Where every vector of the state is 0.</summary>
    AtRest,

    /// <summary>Where every vector of the state points along the line.</summary>
    MovingWithoutCrossFlow,

    /// <summary>In any state.</summary>
    Moving,
}

/// <summary>
/// With V constant over fields w, the state has the slope U' = −(∂V/∂U)⁻¹ (∂V/∂w) w'.
/// It is steady if A U' + (∂F/∂w) w' equals the terms of the source that hold w'.
/// </summary>
internal sealed class SteadinessTest
{
    private readonly Sampler sampler;
    private readonly int axis;
    private readonly Expr[] terms;

    public SteadinessTest(Sampler sampler, Chart chart, int axis)
    {
        (this.sampler, this.axis) = (sampler, axis);
        var law = sampler.Law;

        // Unrelated slopes, so that the faults of two fields cannot cancel.
        Expr[] slopes = [.. law.Fields.Select((_, i) => law.Graph.Constant(Math.Pow(Math.PI, -i / 3.0)))];
        Expr[] gradients = [.. law.FieldGradients.SelectMany(gradient => gradient)];
        Expr[] alongAxis = [.. gradients.Select((_, i) => i % law.Dimension == axis ? slopes[i / law.Dimension] : law.Graph.Zero)];
        var source = law.Source.Derivative(gradients, alongAxis).Substitute(gradients, alongAxis);
        terms =
        [
            .. chart.Values.Derivative(law.Fields, slopes),
            .. source.Zip(law.Flux[axis].Derivative(law.Fields, slopes), (forcing, flux) => forcing - flux),
            .. chart.Values.Jacobian(sampler.State).SelectMany(row => row),
            .. law.Matrix(axis).SelectMany(row => row),
        ];
    }

    /// <summary>What <see cref="Classify"/> last found out of balance, and at which state.</summary>
    public string? Counterexample { get; private set; }

    public Steadiness Classify() =>
        Holds(_ => true) ? Steadiness.Moving
        : sampler.Law.VectorLength > 1 && Holds(component => component == axis) ? Steadiness.MovingWithoutCrossFlow
        : Holds(_ => false) ? Steadiness.AtRest
        : Steadiness.None;

    private bool Holds(Func<int, bool> keepsComponent)
    {
        bool[] dropped = [.. sampler.Law.StateVariables.SelectMany(
            variable => variable.Components.Select((_, i) => variable.IsVector && !keepsComponent(i)))];
        var n = dropped.Length;
        double[] Drop(double[] point) => [.. point.Select((value, i) => i < n && dropped[i] ? 0 : value)];

        var tested = false;
        foreach (var sample in sampler.Evaluate(terms, dropped.Contains(true) ? Drop : null))
        {
            var values = sample.Values;
            if (new Matrix(values, 2 * n, n).Solve([.. values.Take(n).Select(value => 0 - value)], sample.Point) is not { } slope)
            {
                continue;
            }

            tested = true;
            var jacobian = new Matrix(values, (2 + n) * n, n);
            for (var i = 0; i < n; i++)
            {
                if (values[n + i] - jacobian.RowTimes(i, slope) is { IsSignificant: true } rate)
                {
                    Counterexample = $"{sampler.Describe(axis)}, "
                        + $"dt({sampler.State[i].Name}) is {Sampler.Format(rate)} on a slope at {sampler.Describe(sample)}";
                    return false;
                }
            }
        }

        return tested;
    }
}
