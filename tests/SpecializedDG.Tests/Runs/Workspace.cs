using System.Globalization;
using System.Text.Json;
using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;

namespace SpecializedDG.Tests.Runs;

/// <summary>A temporary folder with one case file, whose runs go to subfolders.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("sdg é ");

    public Workspace(string caseText = "{}") => File.WriteAllText(CaseFile, caseText);

    public string CaseFile => PathOf("case.json");

    /// <summary>Starts from a copy of a folder under Fixtures, which holds a case.json.</summary>
    public static Workspace FromFixture(string name)
    {
        var work = new Workspace();
        foreach (var file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Runs", "Fixtures", name)))
        {
            File.Copy(file, work.PathOf(Path.GetFileName(file)), overwrite: true);
        }

        return work;
    }

    public string PathOf(string name) => Path.Combine(root.FullName, name);

    /// <summary>Arguments for a run into a subfolder. A word with an equals sign is a setting.</summary>
    public string[] Arguments(string folder, params string[] more) =>
        ["run", CaseFile, "--out", PathOf(folder), .. more.SelectMany(word => word.Contains('=') ? new[] { "--set", word } : [word])];

    public CommandResult Try(string folder, params string[] more) => Sdg.Run(Arguments(folder, more));

    public CommandResult Run(string folder, params string[] more)
    {
        var result = Try(folder, more);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    /// <summary>Runs until it is interrupted after the given step.</summary>
    public void RunUntilStep(string folder, long step, bool resume = false, params string[] settings)
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions
        {
            Folder = PathOf(folder),
            Solver = new() { Threads = 1 },
            Resume = resume,
            Stop = stop.Token,
            Stepped = progress => (progress.Steps == step ? stop : null)?.Cancel(),
        };
        Assert.Equal(RunStatus.Interrupted, CaseRunner.Run(CaseReader.Read(CaseFile, settings), options).Status);
    }

    public string Text(string name) => File.ReadAllText(PathOf(name));

    public JsonElement Summary(string folder) => JsonElement.Parse(Text($"{folder}/summary.json"));

    /// <summary>A number of the summary, by its dotted key.</summary>
    public double Number(string folder, string key) =>
        key.Split('.').Aggregate(Summary(folder), (json, part) => json.GetProperty(part)).GetDouble();

    /// <summary>A column of a CSV file without quotes; an empty field is NaN.</summary>
    public double[] Column(string name, string column)
    {
        var rows = File.ReadAllLines(PathOf(name)).Select(line => line.Split(',')).ToList();
        Assert.Contains(column, rows[0]);
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], column)])
            .Select(field => field.Length == 0 ? double.NaN : double.Parse(field, CultureInfo.InvariantCulture))];
    }

    /// <summary>The files under a subfolder, hidden ones included.</summary>
    public string[] Files(string folder) =>
        [.. Directory.GetFiles(PathOf(folder), "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(PathOf(folder), path).Replace('\\', '/')).Order(StringComparer.Ordinal)];

    /// <summary>Asserts that two runs left the same files with the same bytes, apart from those that hold timings.</summary>
    public void AssertSameResults(string expected, string actual)
    {
        Assert.Equal(Files(expected), Files(actual));
        foreach (var name in Files(expected).Except(["summary.json", "checkpoint.sdg", ".sdg-files"]))
        {
            Assert.True(File.ReadAllBytes(PathOf($"{expected}/{name}")).SequenceEqual(File.ReadAllBytes(PathOf($"{actual}/{name}"))),
                $"{name} differs");
        }

        Assert.All(["time", "steps", "stages", "limitedCells"], key => Assert.Equal(Number(expected, key), Number(actual, key)));
    }

    public void Dispose() => root.Delete(recursive: true);
}
