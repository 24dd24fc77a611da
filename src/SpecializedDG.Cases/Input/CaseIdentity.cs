namespace SpecializedDG.Cases.Input;

/// <summary>
/// The settings that decide a case's solution, by key: <c>mesh.cells</c>, <c>initial.rho</c>. They are blind to layout and
/// comments, and a data file appears as a digest of the values taken from it, wherever it lies and however it was saved.
/// </summary>
internal sealed class CaseIdentity
{
    public const string EquilibriumKey = "scheme.equilibrium";
    public const string FluxKey = "scheme.flux";
    public const string IntegratorKey = "scheme.integrator";
    public const string AveragingKey = "fine data";

    private static readonly string[] Sections =
        ["parameters", "mesh", "scheme", "fields", "sources", "initial", "steady", "guess", "boundaries", "inflows"];

    private readonly Dictionary<string, string> settings = [];
    private readonly Dictionary<string, Func<double, string>> data = [];

    /// <param name="resolved">The case with its defaults filled in.</param>
    /// <param name="withExact">Whether the exact solution enters the run.</param>
    /// <param name="definitions">The definitions that do.</param>
    /// <param name="inputs">The data that were read.</param>
    /// <param name="isAveraged">Whether the run takes the means of some.</param>
    public CaseIdentity(JsonObject resolved, bool withExact, IEnumerable<Node> definitions, PointInputs inputs, bool isAveraged)
    {
        if (isAveraged)
        {
            settings[AveragingKey] = "averaged";
        }

        settings["state"] = string.Join(",", inputs.Law.StateVariables.SelectMany(VariableSet.ComponentNames));
        foreach (var section in withExact ? [.. Sections, "exact"] : Sections)
        {
            Add(section, resolved[section], inputs);
        }

        foreach (var definition in definitions)
        {
            Add($"define.{definition.Name}", definition.ToJson(), inputs);
        }

        // A field of 0 is one left out, as is one that the model gains later.
        var fields = inputs.Law.Fields.Select(field => $"fields.{field.Name}");
        foreach (var field in fields.Where(key => settings.GetValueOrDefault(key) == "0"))
        {
            settings.Remove(field);
        }
    }

    /// <summary>The settings of a run that ends at this time, so that a time series may gain rows for a longer one.</summary>
    public SortedDictionary<string, string> Until(double end) =>
        new(settings.Concat(data.Select(file => KeyValuePair.Create(file.Key, file.Value(end)))).ToDictionary(), StringComparer.Ordinal);

    private static string Text(JsonNode? value) => value switch
    {
        JsonArray items => $"[{string.Join(",", items.Select(Text))}]",
        _ when double.TryParse(value?.ToString(), CultureInfo.InvariantCulture, out var number) =>
            number.ToString(CultureInfo.InvariantCulture),
        _ => string.Concat((value?.ToString() ?? "").Where(c => !char.IsWhiteSpace(c))),
    };

    private void Add(string key, JsonNode? value, PointInputs inputs)
    {
        if (value is JsonObject members && inputs.DigestOf(key, members) is { } digest)
        {
            data[key] = digest;
        }
        else if (value is JsonObject or JsonArray && value.ToJsonString().Contains('{'))
        {
            foreach (var (name, child) in value as JsonObject ?? value.AsArray().Select((item, i) => KeyValuePair.Create($"{i}", item)))
            {
                Add($"{key}.{name}", child, inputs);
            }
        }
        else if (value is not null)
        {
            settings[key] = Text(value);
        }
    }
}
