using System.Globalization;
using System.Text.Json;

namespace SpecializedDG.Tests.Plotting;

/// <summary>Writes result folders from formulas, so that what a picture must show is known exactly.</summary>
public abstract class PlotFolders : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("sdg plot é ");

    public void Dispose()
    {
        root.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A wave of height 1e-6 t at x = 0.25, on a slope a million times higher.</summary>
    protected static double Wave(double t, double[] at) => 1 + at[0] + (1e-6 * t * Math.Exp(-100 * Math.Pow(at[0] - 0.25, 2)));

    protected static string[] Plot(params string[] args)
    {
        var result = Sdg.Run(["plot", .. args]);
        Assert.True(result.Status == 0, result.Error);
        return result.Out.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
    }

    protected static void Close(IEnumerable<double> expected, IEnumerable<double>? actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    protected string PathOf(string name) => Path.Combine(root.FullName, name);

    protected string Save(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>A run on the unit box with frames at t = 0, 0.5 and 1, in which every variable follows one formula.</summary>
    protected string Run(string folder, int[] cells, Func<double, double[], double> formula, string[]? state = null, string name = "wave")
    {
        state ??= ["p"];
        IEnumerable<double[]> none = [[]];
        var centres = cells.Aggregate(none, (points, count) =>
            from i in Enumerable.Range(0, count) from point in points select (double[])[.. point, (i + 0.5) / count]).ToList();
        string[] axes = [.. "xyz"[..cells.Length].Select(axis => axis.ToString())];
        foreach (var (file, time) in new[] { ("initial.csv", 0), ("frames/frame-0001.csv", 0.5), ("final.csv", 1) })
        {
            var rows = centres.Select(at => string.Join(
                ',', at.Concat(state.Select(_ => formula(time, at))).Select(value => value.ToString(CultureInfo.InvariantCulture))));
            Save($"{folder}/{file}", string.Join('\n', rows.Prepend(string.Join(',', axes.Concat(state)))) + "\n");
        }

        var mesh = axes.ToDictionary(axis => axis, _ => (int[])[0, 1]);
        mesh["cells"] = cells;
        Save($"{folder}/frames.csv", "frame,t\n0,0\n1,0.5\n2,1\n");
        Save($"{folder}/summary.json", JsonSerializer.Serialize(
            new { name, time = 1, steps = 4321, mesh, columns = new { state, depth = "h" }, @case = new { description = name } }));
        return PathOf(folder);
    }
}
