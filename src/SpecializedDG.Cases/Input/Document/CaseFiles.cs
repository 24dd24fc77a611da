namespace SpecializedDG.Cases.Input.Document;

/// <summary>Finds the files that a case names, and remembers them.</summary>
internal sealed class CaseFiles(string casePath)
{
    private readonly Dictionary<Node, string> paths = [];

    /// <summary>Each file with the value that names it.</summary>
    public IReadOnlyDictionary<Node, string> Named => paths;

    /// <summary>The path of a file that must exist. It is relative to the case file, with either kind of slash.</summary>
    public string Find(Node name)
    {
        var written = name.String().Trim();
        var folder = Path.GetDirectoryName(casePath) ?? "";
        string[] candidates = [Path.Combine(folder, written), Path.Combine(folder, written.Replace('\\', '/'))];
        return paths[name] = candidates.FirstOrDefault(File.Exists)
            ?? throw name.Fault($"there is no file '{candidates[0]}'. A path is relative to the case file.");
    }
}
