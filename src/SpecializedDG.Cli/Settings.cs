using System.Globalization;
using SpecializedDG.Cli.Commands;

namespace SpecializedDG.Cli;

/// <summary>The settings of sdg itself: those of <c>sdg.json</c>, overridden by the environment. Commands put their flags on top.</summary>
internal sealed class Settings
{
    public const string DebugVariable = "SDG_DEBUG";

    private static readonly Setting ThreadCount = new("threads", "SDG_THREADS", $"a whole number from 1 to {CaseOptions.MostThreads}",
        (text, _) => CaseOptions.ThreadCount(text) is null ? null : text);

    private static readonly Setting CacheFolder = new("cache", "SDG_CACHE", "the name of a folder", PathIn);
    private static readonly Setting OutFolder = new("out", "SDG_OUT", "the name of a folder", PathIn);

    // A bare name is left for the loader to find.
    private static readonly Setting Library = new("mpiLibrary", Launcher.LibraryVariable, "the name or path of a library, or none",
        (text, folder) => PathIn(text, Path.GetFileName(text) == text ? "" : folder));

    private static readonly Setting Debug = new("debug", DebugVariable, "true or false",
        (text, _) => text.ToUpperInvariant() switch { "1" or "TRUE" => "1", "0" or "FALSE" => "0", _ => null });

    private static readonly Setting[] All = [ThreadCount, CacheFolder, OutFolder, Library, Debug];

    private Dictionary<string, string?> values = [];

    /// <summary>Why the settings could not be read. It is held back until a command runs, so that help is always at hand.</summary>
    public InputException? Fault { get; private init; }

    public int? Threads => this[ThreadCount] is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    /// <summary>The folder under which results go by default.</summary>
    public string Out => this[OutFolder] ?? "out";

    public string? Cache => this[CacheFolder];

    public string? MpiLibrary => this[Library];

    private string? this[Setting setting] => values.GetValueOrDefault(setting.Key);

    /// <param name="folder">Where to look for the file.</param>
    /// <param name="environment">Gives the value of an environment variable.</param>
    public static Settings Read(string folder, Func<string, string?> environment)
    {
        try
        {
            var (path, variables) = (Path.Combine(folder, SettingsFile.Name), Variables(environment));
            return new() { values = File.Exists(path) ? SettingsFile.Read(path, All, overrides: variables) : variables };
        }
        catch (InputException fault)
        {
            return new() { Fault = fault };
        }
    }

    /// <summary>Hands on the settings that hold for the whole process, which the libraries take from its environment.</summary>
    public void Export()
    {
        foreach (var setting in (Setting[])[CacheFolder, Library, Debug])
        {
            if (this[setting] is { } value)
            {
                Environment.SetEnvironmentVariable(setting.Variable, value);
            }
        }
    }

    private static Dictionary<string, string?> Variables(Func<string, string?> environment)
    {
        var variables = new Dictionary<string, string?>();
        foreach (var setting in All)
        {
            if (environment(setting.Variable) is { Length: > 0 } text)
            {
                // Any word in SDG_DEBUG that does not turn it on turns it off.
                variables[setting.Key] = setting.Parse(text, "")
                    ?? (ReferenceEquals(setting, Debug) ? "0" : throw setting.Refusal(setting.Variable, $"'{text}'"));
            }
        }

        return variables;
    }

    private static string? PathIn(string text, string folder) =>
        string.IsNullOrWhiteSpace(text) || text.Any(char.IsControl) ? null : Path.Combine(folder, text);
}
