namespace SpecializedDG.Language.Physics;

/// <summary>A point (the state first) and the values of some expressions there.</summary>
internal sealed record Sample(double[] Point, Rounded[] Values);

/// <summary>
/// Seeded admissible states of a law. Scalars are positive and near 1 unless only others are admissible, since a model
/// need not say that a density is positive. Vectors range widely, to reach Mach 1 whatever the parameters.
/// </summary>
internal sealed class Sampler
{
    // States to find near 1, and the fewer that do once the search has to range further.
    private const int Wanted = 16;
    private const int Enough = 4;

    // Where the search leaves the states near 1, tries negative scalars too, and gives up; most laws need only the first.
    private const int NearAttempts = 200;
    private const int PositiveAttempts = 2000;
    private const int Attempts = 4000;

    // Decades on either side of 1: close, so that no term drowns another; far, so that a vector reaches Mach 1 in any units.
    private const double CloseDecades = 0.4;
    private const double ComponentDecades = 0.3;
    private const double FarDecades = 6;

    private readonly Random random = new(1);
    private readonly List<double[]> candidates = [];
    private readonly List<bool> verdicts = [];
    private readonly Expr[] inputs;
    private readonly Probe conditions;

    /// <param name="law">The law.</param>
    /// <param name="needsWaves">Whether a state counts only if its wave speeds are finite.</param>
    public Sampler(Law law, bool needsWaves = true)
    {
        (Law, State) = (law, law.State);
        inputs = [.. State, .. law.Fields, .. law.Position, law.Time];
        var finite = law.Flux.Concat(law.Products.SelectMany(rows => rows)).Concat(needsWaves ? law.Waves : [])
            .SelectMany(values => values);
        conditions = new(inputs, [.. law.Positive.Concat(law.Nonnegative).Select(value => value.Components[0]), .. finite]);
    }

    public Law Law { get; }

    public IReadOnlyList<Expr> State { get; }

    /// <summary>The expressions at admissible states where all are finite. Each state first passes <paramref name="adjust"/>.</summary>
    public List<Sample> Evaluate(IEnumerable<Expr> expressions, Func<double[], double[]>? adjust = null)
    {
        var probe = new Probe(inputs, expressions);
        var samples = new List<Sample>();
        static int Needed(int attempt) => attempt < NearAttempts ? Wanted : attempt < PositiveAttempts ? Enough : 1;
        for (var attempt = 0; attempt < Attempts && samples.Count < Needed(attempt); attempt++)
        {
            if (attempt == candidates.Count)
            {
                candidates.Add(Draw(attempt));
                verdicts.Add(IsAdmissible(candidates[attempt]));
            }

            var point = adjust?.Invoke(candidates[attempt]) ?? candidates[attempt];
            if ((adjust is null ? verdicts[attempt] : IsAdmissible(point)) && probe.At(point) is { } values)
            {
                samples.Add(new(point, values));
            }
        }

        return samples;
    }

    /// <summary>False for a value that depends on a direction.</summary>
    public bool CanEvaluate(Expr value) => Traversal.PostOrder([value]).All(node => node.Op != Op.Symbol || inputs.Contains(node));

    /// <summary>The state and the fields, as a user would write them.</summary>
    public string Describe(Sample sample)
    {
        string Text(Expr symbol) => Format(sample.Point[Array.IndexOf(inputs, symbol)]);
        var variables = Law.StateVariables.Select(variable => variable.Components.Count > 1
            ? $"{variable.Name} = [{string.Join(", ", variable.Components.Select(Text))}]"
            : $"{variable.Name} = {Text(variable.Components[0])}");
        return string.Join(", ", variables.Concat(Law.Fields.Select(symbol => $"{symbol.Name} = {Text(symbol)}")));
    }

    /// <summary>The dimension and, if there is a choice, the axis.</summary>
    public string Describe(int axis) => Law.Dimension == 1 ? "in 1D" : $"in {Law.Dimension}D along {"xyz"[axis]}";

    public static string Format(Rounded number) => (number.Value + 0.0).ToString("g7", CultureInfo.InvariantCulture);

    private bool IsAdmissible(double[] point) =>
        conditions.At(point) is { } values && values.Take(Law.Positive.Count + Law.Nonnegative.Count).All(value => value.Value > 0);

    private double[] Draw(int attempt)
    {
        var scalarDecades = attempt < NearAttempts ? (attempt % 2 == 0 ? CloseDecades : 1) : 1 + (attempt % PositiveAttempts / 100.0);
        var vectorDecades = scalarDecades + (attempt % 3 == 2 ? FarDecades : 0);
        double Magnitude(double decades) => Math.Pow(10, decades * ((2 * random.NextDouble()) - 1));
        double Sign() => (2 * random.Next(2)) - 1;
        double Scalar() => Magnitude(scalarDecades) * (attempt < PositiveAttempts ? 1 : Sign());

        var point = new List<double>();
        foreach (var variable in Law.StateVariables)
        {
            var size = variable.IsVector ? Magnitude(vectorDecades) : Scalar();
            point.AddRange(variable.Components.Select(_ => variable.IsVector ? size * Sign() * Magnitude(ComponentDecades) : size));
        }

        point.AddRange(Law.Fields.Select(_ => Scalar()));
        point.AddRange(Law.Position.Append(Law.Time).Select(_ => Magnitude(ComponentDecades)));

        // Short numbers, so that a message shows the very state that was tested.
        return [.. point.Select(value => double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))];
    }
}
