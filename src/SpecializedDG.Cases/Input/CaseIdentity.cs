using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using SpecializedDG.Cases.Input.Document;

namespace SpecializedDG.Cases.Input;

/// <summary>Describes what decides a case's solution, in a form that is blind to layout, comments and where the files lie.</summary>
internal static class CaseIdentity
{
    private static readonly string[] Sections = ["parameters", "mesh", "scheme", "fields", "initial", "guess", "boundaries"];

    /// <param name="resolved">The case with its defaults filled in.</param>
    /// <param name="modelText">The model file.</param>
    /// <param name="withExact">Whether the exact solution enters the run.</param>
    /// <param name="definitions">The definitions that do.</param>
    /// <param name="files">The files that were read.</param>
    public static SortedDictionary<string, string> Of(JsonObject resolved, string modelText, bool withExact, IEnumerable<Node> definitions, CaseFiles files)
    {
        var statements = modelText.Split('\n').Select(line => line.Split('#')[0].TrimEnd()).Where(line => line.Length > 0);
        var identity = new SortedDictionary<string, string>(StringComparer.Ordinal) { ["model"] = Hash(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', statements)))) };
        var hashes = files.Named.DistinctBy(file => file.Key.Text).ToDictionary(file => file.Key.Text, file => new Lazy<string>(() => HashFile(file.Value)));

        void Add(string key, JsonNode? value)
        {
            if (value is JsonObject or JsonArray && value.ToJsonString().Contains('{'))
            {
                foreach (var (name, child) in value as JsonObject ?? value.AsArray().Select((item, i) => KeyValuePair.Create($"{i}", item)))
                {
                    Add($"{key}.{name}", child);
                }
            }
            else if (value is not null)
            {
                identity[key] = key.EndsWith(".file", StringComparison.OrdinalIgnoreCase) && hashes.TryGetValue(value.ToString(), out var hash) ? hash.Value : Text(value);
            }
        }

        foreach (var section in withExact ? [.. Sections, "exact"] : Sections)
        {
            Add(section, resolved[section]);
        }

        foreach (var definition in definitions)
        {
            Add($"define.{definition.Name}", definition.ToJson());
        }

        return identity;
    }

    private static string Text(JsonNode? value) => value switch
    {
        JsonArray items => $"[{string.Join(",", items.Select(Text))}]",
        _ when double.TryParse(value?.ToString(), CultureInfo.InvariantCulture, out var number) => number.ToString(CultureInfo.InvariantCulture),
        _ => string.Concat((value?.ToString() ?? "").Where(c => !char.IsWhiteSpace(c))),
    };

    private static string HashFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Hash(SHA256.HashData(stream));
    }

    private static string Hash(byte[] hash) => $"content {Convert.ToHexStringLower(hash.AsSpan(0, 16))}";
}
