using System.Collections.Concurrent;

namespace SpecializedDG.Tests.Runs;

/// <summary>A theory that is skipped where the tool is missing, unless SDG_REQUIRE_TOOLS=1 demands that it fail there.</summary>
/// <remarks>A tool is a program on the path, or <c>python:</c> and a module.</remarks>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(string tool) => (Tool, Skip) = (tool, Tools.ReasonToSkip(tool));

    public string Tool { get; }
}

/// <summary>The same for a fact.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(string tool) => (Tool, Skip) = (tool, Tools.ReasonToSkip(tool));

    public string Tool { get; }
}

internal static class Tools
{
    /// <summary>The system's own Python, which sees the system's packages.</summary>
    public const string Python = "/usr/bin/python3";

    private static readonly ConcurrentDictionary<string, bool> Found = new();

    public static string? ReasonToSkip(string tool) =>
        Environment.GetEnvironmentVariable("SDG_REQUIRE_TOOLS") == "1" || Found.GetOrAdd(tool, IsInstalled) ? null
        : $"{tool} is not installed.";

    private static bool IsInstalled(string tool) => tool.Split(':') is ["python", var module]
        ? File.Exists(Python)
            && ExternalProgram.Run(Python, "-c", $"import importlib.util as u; exit(u.find_spec('{module}') is None)").Status == 0
        : !OperatingSystem.IsWindows()
            && Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, tool)));
}
