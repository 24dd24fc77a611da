namespace SpecializedDG.Cases;

/// <summary>Builds JSON from sequences.</summary>
internal static class JsonOf
{
    public static JsonArray Items(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Items(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Cells(Mesh mesh) => [.. mesh.Axes.Select(axis => (JsonNode)axis.Cells)];

    /// <summary>An object with a member for each item, leaving out those whose value is null.</summary>
    public static JsonObject Members<T>(IEnumerable<T> items, Func<T, (string Key, JsonNode? Value)> member)
    {
        // A query over tuples would have the JIT compile dozens of methods in every run.
        var json = new JsonObject();
        foreach (var item in items)
        {
            if (member(item) is (var key, { } value))
            {
                json.Add(key, value);
            }
        }

        return json;
    }

    /// <summary>Leaves out the members that are null.</summary>
    public static JsonObject Present(params (string Key, JsonNode? Value)[] members) => Members(members, member => member);
}
