using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using SpecializedDG.Cases.Data;

namespace SpecializedDG.Cli;

/// <summary>Reads <c>sdg.json</c>. Only this class names the configuration libraries, so they load only if there is a file.</summary>
internal static class SettingsFile
{
    public const string Name = "sdg.json";

    /// <summary>The values by key. A bad one is refused even if it is overridden.</summary>
    public static Dictionary<string, string?> Read(string path, Setting[] known, Dictionary<string, string?> overrides)
    {
        var file = Parse(path);
        if (file.GetSection("model").Exists())
        {
            // A case that happens to have this name.
            return overrides;
        }

        foreach (var entry in file.GetChildren())
        {
            entry.Value = Checked(entry, path, known);
        }

        var layers = new ConfigurationBuilder().AddConfiguration(file).AddInMemoryCollection(overrides).Build();
        return known.ToDictionary(setting => setting.Key, setting => layers[setting.Key]);
    }

    private static IConfigurationRoot Parse(string path)
    {
        using var text = new MemoryStream(Encoding.UTF8.GetBytes(TextFile.ReadSource(path)));
        try
        {
            return new ConfigurationBuilder().AddJsonStream(text).Build();
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: line {error.LineNumber + 1}: this is not valid JSON. "
                + "Write the settings like { \"threads\": 4, \"out\": \"results\" }, with / in paths.");
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new InputException($"{path}: the settings cannot be read. {error.Message}");
        }
    }

    private static string? Checked(IConfigurationSection entry, string path, Setting[] known)
    {
        string[] keys = [.. known.Select(setting => setting.Key)];
        var setting = known.FirstOrDefault(setting => setting.Key.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"{path}: unknown setting '{entry.Key}'.{Spelling.Suggest(entry.Key, keys)} The settings are {string.Join(", ", keys)}.");
        var origin = $"{path}: {setting.Key}";
        if (entry.GetChildren().Any())
        {
            throw setting.Refusal(origin, "a list or an object");
        }

        return entry.Value is not { } text ? null
            : setting.Parse(text, Path.GetDirectoryName(path)!) ?? throw setting.Refusal(origin, $"'{text}'");
    }
}
