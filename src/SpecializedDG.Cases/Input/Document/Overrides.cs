namespace SpecializedDG.Cases.Input.Document;

/// <summary>Lays <c>KEY=VALUE</c> settings over a case. A value replaces the old one whole, and <c>null</c> removes it.</summary>
internal static class Overrides
{
    // No case nests this deeply, and the bound protects the stack.
    private const int GreatestDepth = 16;

    public static void Apply(Node root, string path, string setting)
    {
        var origin = $"{path}, --set {setting}";
        var equals = setting.IndexOf('=');
        var keys = setting[..Math.Max(0, equals)].Split('.', StringSplitOptions.TrimEntries);
        if (keys.Contains("") || keys.Length > GreatestDepth)
        {
            throw new InputException($"{origin}: write KEY=VALUE, such as scheme.degree=3.");
        }

        var holder = root;
        foreach (var key in keys[..^1])
        {
            var member = Find(holder, key, StringComparison.Ordinal) ?? Find(holder, key, StringComparison.OrdinalIgnoreCase);
            holder = member is { IsObject: true } ? member
                : member is { IsArray: true }
                    ? throw new InputException($"{origin}: {member.Key} is an array. Set all of it, as in {member.Key}=[1,2].")
                : holder.Replace(member, key, new(JsonValueKind.Object, origin) { IsOverride = true });
        }

        // Names of variables differ by case, so only the reader of a section can tell whether another spelling is the same key.
        var value = Value(setting[(equals + 1)..].Trim(), origin, 0);
        value.IsOverride = true;
        holder.Replace(Find(holder, keys[^1], StringComparison.Ordinal), keys[^1], value);
    }

    private static Node? Find(Node holder, string key, StringComparison comparison) =>
        holder.Children.LastOrDefault(member => member.Name.Equals(key, comparison));

    /// <summary>JSON, or what a shell leaves of it once the quotes are gone.</summary>
    private static Node Value(string text, string origin, int depth)
    {
        if (JsonText.TryParse(text, origin) is { } json)
        {
            return json;
        }

        if (text is not (['[', .., ']'] or ['{', .., '}']) || depth > GreatestDepth)
        {
            return new(JsonValueKind.String, origin, text);
        }

        var node = new Node(text[0] == '[' ? JsonValueKind.Array : JsonValueKind.Object, origin);
        foreach (var item in Items(text[1..^1]).Where(item => item.Length > 0))
        {
            var colon = node.IsObject ? item.IndexOf(':') : -1;
            node.Add(item[..Math.Max(0, colon)].Trim(' ', '"'), Value(item[(colon + 1)..].Trim(), origin, depth + 1));
        }

        return node;
    }

    private static IEnumerable<string> Items(string list)
    {
        var (start, open) = (0, 0);
        for (var i = 0; i < list.Length; i++)
        {
            open += list[i] is '(' or '[' or '{' ? 1 : list[i] is ')' or ']' or '}' ? -1 : 0;
            if (list[i] == ',' && open == 0)
            {
                yield return list[start..i].Trim();
                start = i + 1;
            }
        }

        yield return list[start..].Trim();
    }
}
