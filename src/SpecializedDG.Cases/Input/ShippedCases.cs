namespace SpecializedDG.Cases.Input;

/// <summary>The cases that ship with the product, named by their path under <c>cases/</c> without the extension.</summary>
public static class ShippedCases
{
    private const string Prefix = "cases/";
    private const string Extension = ".json";

    private static readonly Dictionary<string, string> Resources = typeof(ShippedCases).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'));

    /// <summary>Their names, such as <c>riemann/sod</c>, in alphabetical order.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. Resources.Keys.Where(file => file.EndsWith(Extension, StringComparison.Ordinal) && file.Contains('/'))
            .Select(file => file[..^Extension.Length]).Order(StringComparer.Ordinal)];

    /// <summary>What the case shows.</summary>
    public static string Description(string name) => Parse(name).TryGetProperty("description", out var text) ? text.GetString() ?? "" : "";

    /// <summary>The case file first, then the files that it refers to, each with its path relative to the case.</summary>
    public static IReadOnlyList<(string Path, byte[] Content)> Files(string name)
    {
        var folder = name[..(name.LastIndexOf('/') + 1)];
        return [.. Strings(Parse(name)).Where(text => Resources.ContainsKey(folder + text)).Prepend(name[folder.Length..] + Extension)
            .Distinct().Select(path => (path, Content(folder + path)))];
    }

    private static JsonElement Parse(string name) =>
        JsonElement.Parse(Content(name + Extension), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

    private static byte[] Content(string file)
    {
        using var stream = typeof(ShippedCases).Assembly.GetManifestResourceStream(Resources[file])!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    private static IEnumerable<string> Strings(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.String => [element.GetString()!],
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Strings),
        JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Strings(member.Value)),
        _ => [],
    };
}
