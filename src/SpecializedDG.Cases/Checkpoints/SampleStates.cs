namespace SpecializedDG.Cases.Checkpoints;

/// <summary>Admissible states at places and times of a run. A checkpoint stores them, so a release may draw others.</summary>
internal static class SampleStates
{
    // A few states show a changed formula; the further attempts serve a model that admits few.
    private const int Wanted = 16;
    private const int Attempts = 400;

    // Most values are positive and near 1, where small terms are not lost beside large ones. The range widens as attempts fail.
    private const double NearDecades = 0.5;
    private const double FarDecades = 3;

    /// <summary>The symbols of a law, under the names that a checkpoint stores.</summary>
    public static IEnumerable<(string Name, Expr Symbol)> Inputs(Law law) =>
    [
        .. law.StateVariables.SelectMany(VariableSet.ComponentNames).Zip(law.State),
        .. law.Fields.Select(field => (field.Name, field)),
        .. law.Fields.Zip(law.FieldGradients)
            .SelectMany(field => field.Second.Select((slope, axis) => ($"d{field.First.Name}/d{"xyz"[axis]}", slope))),
        .. law.Position.Select((position, axis) => ($"{"xyz"[axis]}", position)),
        ("t", law.Time),
    ];

    /// <summary>States at which the <paramref name="terms"/> are finite. A field that the case leaves out is 0 in all.</summary>
    public static List<Dictionary<Expr, double>> Draw(Case source, Expr[] terms)
    {
        var (law, random) = (source.Law, new Random(1));
        Expr[] positive = [.. law.Positive.Select(quantity => quantity.Components[0])];
        return [.. Enumerable.Range(0, Attempts).Select(attempt => Draw(source, random, attempt))
            .Where(point => positive.Evaluate(point).All(value => value > 0) && terms.Evaluate(point).All(double.IsFinite)).Take(Wanted)];
    }

    private static Dictionary<Expr, double> Draw(Case source, Random random, int attempt)
    {
        var decades = (attempt % 4 == 3 ? FarDecades : NearDecades) + (attempt / 50);
        double Value() => Math.Pow(10, decades * ((2 * random.NextDouble()) - 1)) * (attempt % 2 == 1 && random.Next(3) == 0 ? -1 : 1);

        var law = source.Law;
        var point = law.State.ToDictionary(component => component, _ => Value());
        foreach (var (field, slopes) in law.Fields.Zip(law.FieldGradients))
        {
            var isLeftOut = source.Json.GetProperty("fields").GetProperty(field.Name).ToString() == "0";
            slopes.Prepend(field).ToList().ForEach(symbol => point[symbol] = isLeftOut ? 0 : Value());
        }

        foreach (var (position, axis) in law.Position.Zip(source.Problem.Mesh.Axes))
        {
            point[position] = axis.Lower + (random.NextDouble() * (axis.Upper - axis.Lower));
        }

        point[law.Time] = random.NextDouble() * source.EndTime;
        return point;
    }
}
