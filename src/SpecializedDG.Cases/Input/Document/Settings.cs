namespace SpecializedDG.Cases.Input.Document;

/// <summary>An object with a fixed set of keys, which may be written in any letter case.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, Node> members = [];
    private readonly Node? node;

    /// <param name="node">The object; null stands for an empty one.</param>
    /// <param name="keys">All that it may hold.</param>
    public Settings(Node? node, params string[] keys)
    {
        this.node = node;
        if (node is { IsObject: false })
        {
            throw node.Fault($"this must be an object in {{ }}, with keys from {string.Join(", ", keys)}.");
        }

        foreach (var member in node?.Children ?? [])
        {
            var key = keys.FirstOrDefault(key => key.Equals(member.Name.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw member.Fault(
                    $"unknown key '{member.Name}'.{Spelling.Suggest(member.Name, keys)} The keys here are {string.Join(", ", keys)}.");
            if (members.TryGetValue(key, out var earlier) && !member.IsOverride)
            {
                throw member.Fault($"duplicate key: '{earlier.Name}' is given already. Keep one of them.");
            }

            members[key] = member;
        }
    }

    /// <summary>The value of a key, unless it is left out or null.</summary>
    public Node? this[string key] => members.TryGetValue(key, out var member) && member.Kind != JsonValueKind.Null ? member : null;

    public Node Require(string key, string example) => this[key] ?? throw Missing(key, example);

    public InputException Missing(string key, string example) =>
        node!.Fault($"\"{key}\" is missing. Add it, such as \"{key}\": {example}.");
}
