namespace SpecializedDG.Cases.Input.Sections;

/// <summary>What a case gives for a side, or for one segment of it.</summary>
/// <param name="Where">The test for its points. Null takes all that are left.</param>
/// <param name="Value">The name of a kind, or an object of values.</param>
internal sealed record SideEntry(Node? Where, Node Value)
{
    public const string Periodic = "periodic";

    public static readonly string[] Keys = ["where", "is"];

    public static readonly string[] Kinds = [Periodic, "wall", "outflow", "drain", "initial", "exact"];

    /// <summary>Null for values.</summary>
    public string? Kind { get; } = Value.IsObject ? null : Value.Choice(Kinds, "boundary");

    public static SideEntry[] Of(Node side)
    {
        SideEntry[] entries = [.. side.Items().Select(Read)];
        if (entries.Length == 0)
        {
            throw side.Fault("a list needs an entry, such as [{ \"where\": \"x < 1\", \"is\": \"outflow\" }, \"wall\"].");
        }

        if (Array.FindIndex(entries[..^1], entry => entry.Where is null) is >= 0 and var open)
        {
            throw side.Children[open].Fault("this entry takes all of the side, so those after it never apply. Put it last, "
                + "or write it as { \"where\": ..., \"is\": ... }.");
        }

        return entries[0].Where is not null && entries.FirstOrDefault(entry => entry.Kind == Periodic) is { } joined
            ? throw joined.Value.Fault("only a whole side can be periodic, not a segment. Choose another boundary.")
            : entries;
    }

    public static JsonNode? ToJson(SideEntry[] entries) => entries is [{ Where: null } only] ? only.ToJson()
        : new JsonArray([.. entries.Select(entry => entry.ToJson())]);

    private static SideEntry Read(Node item)
    {
        if (!item.IsObject || !item.Children.Any(member => Keys.Contains(member.Name.Trim(), StringComparer.OrdinalIgnoreCase)))
        {
            return new(null, item);
        }

        var settings = new Settings(item, Keys);
        return new(settings["where"], settings.Require("is", "\"wall\""));
    }

    private JsonNode? ToJson() => Where is null ? Kind ?? Value.ToJson()
        : new JsonObject { ["where"] = Where.ToJson(), ["is"] = Kind ?? Value.ToJson() };
}
