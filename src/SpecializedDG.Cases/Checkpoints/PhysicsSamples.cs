namespace SpecializedDG.Cases.Checkpoints;

/// <summary>
/// The physics of a run as numbers: its flux, source and equilibrium variables at some states. Unlike the model's text
/// they stay as they are when the model is reworded or extended, or when a release simplifies formulas in another way.
/// </summary>
/// <param name="Inputs">By name, a value for each sample. A name that is missing, such as a field added later, stands for 0.</param>
/// <param name="Terms">By name, the term's components for each sample.</param>
internal sealed record PhysicsSamples(IReadOnlyDictionary<string, double[]> Inputs, IReadOnlyDictionary<string, double[][]> Terms)
{
    /// <summary>Far above the round-off of a reworded formula, relative to the greatest component of a term.</summary>
    private const double Tolerance = 1e-10;

    private const string Products = "non-conservative products";

    public static PhysicsSamples Of(Case source)
    {
        var terms = TermsOf(source.Law, source.Scheme);
        var points = SampleStates.Draw(source, [.. terms.SelectMany(term => term.Value)]);
        return new(
            SampleStates.Inputs(source.Law)
                .ToDictionary(input => input.Name, input => points.Select(point => point[input.Symbol]).ToArray()),
            terms.ToDictionary(term => term.Key, term => points.Select(point => term.Value.Evaluate(point)).ToArray()));
    }

    public static PhysicsSamples Parse(JsonElement json)
    {
        static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];
        return new(
            json.GetProperty("inputs").EnumerateObject().ToDictionary(input => input.Name, input => Numbers(input.Value)),
            json.GetProperty("terms").EnumerateObject()
                .ToDictionary(term => term.Name, term => term.Value.EnumerateArray().Select(Numbers).ToArray()));
    }

    public JsonObject ToJson() => new()
    {
        ["inputs"] = JsonOf.Members(Inputs, input => (input.Key, JsonOf.Items(input.Value))),
        ["terms"] = JsonOf.Members(Terms, term => (term.Key, new JsonArray([.. term.Value.Select(JsonOf.Items)]))),
    };

    /// <summary>Names the first term that this case's model gives otherwise, or returns null.</summary>
    public string? DifferenceFrom(Case source)
    {
        var inputs = SampleStates.Inputs(source.Law).ToList();
        double[] At(Expr[] term, int sample) =>
            term.Evaluate(inputs.ToDictionary(input => input.Symbol, input => Inputs.GetValueOrDefault(input.Name)?[sample] ?? 0));
        var terms = TermsOf(source.Law, source.Scheme);
        if (terms.ContainsKey(Products) != Terms.ContainsKey(Products))
        {
            return $"the model {source.ModelPath} has gained or lost its {Products}";
        }

        foreach (var (name, term) in terms)
        {
            // A reworded formula may lack a value at a state that no run reaches, as exp(2 * log(a)) does for a² at a < 0.
            var pairs = Terms[name].Select((then, sample) => (Then: then, Now: At(term, sample)))
                .Where(pair => pair.Now.All(double.IsFinite)).ToList();
            if (pairs.Count == 0 ? Terms[name].Length > 0 : !pairs.All(pair => Agree(pair.Then, pair.Now)))
            {
                return $"the model {source.ModelPath} now gives other values for the {name}";
            }
        }

        return null;
    }

    private static bool Agree(double[] then, double[] now) =>
        then.Length == now.Length && then.Zip(now).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance * then.Max(Math.Abs));

    /// <summary>The names are part of the checkpoint's format.</summary>
    private static Dictionary<string, Expr[]> TermsOf(Law law, Scheme scheme) => new Dictionary<string, Expr[]>
    {
        ["flux"] = [.. law.Flux.SelectMany(flux => flux)],
        ["source"] = [.. law.Source.Zip(law.StiffSource, (plain, stiff) => plain + stiff)],
        ["equilibrium variables"] = [.. law.Equilibria.FirstOrDefault(block => block.Name == scheme.Equilibrium)?.Cell.Values ?? []],
        [Products] = [.. law.Products.SelectMany(matrix => matrix).SelectMany(row => row)],
    }.Where(term => term.Key != Products || law.HasProducts).ToDictionary();
}
