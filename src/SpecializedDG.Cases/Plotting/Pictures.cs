using SpecializedDG.Cases.Plotting.Png;
using SpecializedDG.Cases.Plotting.Report;

namespace SpecializedDG.Cases.Plotting;

/// <summary>Draws results from their files alone: pictures into <c>plots/</c>, and <c>report.html</c>.</summary>
public static class Pictures
{
    /// <summary>Draws the folder of a finished run in the usual way, and returns the paths written.</summary>
    public static IReadOnlyList<string> Write(string folder, bool png, bool html) =>
        Write(folder, new PlotOptions { Png = png, Html = html });

    /// <summary>Draws the folder of a run or of a convergence study, or the file of a benchmark, and returns the paths written.</summary>
    public static IReadOnlyList<string> Write(string source, PlotOptions options)
    {
        var isFile = File.Exists(source);
        if (isFile && Path.GetFileName(source) is ResultFiles.Summary or ResultFiles.Final or ResultFiles.Convergence)
        {
            return Write(FolderOf(source), options);
        }

        var (isStudy, isRun) =
            (File.Exists(Path.Combine(source, ResultFiles.Convergence)), File.Exists(Path.Combine(source, ResultFiles.Summary)));
        var (figures, report) = isFile ? Chart(source, options, BenchmarkFigure.Of(source), usesSelection: false)
            : isRun || !isStudy ? Run(RunResults.Open(source), options)
            : Chart(source, options, ConvergenceFigure.Of([source, .. options.Compare], options.Variables), usesSelection: true);
        if (isStudy && isRun && options.Png)
        {
            figures.Add(ConvergenceFigure.Of([source], []));
        }

        var names = new PictureNames();
        List<(string Name, Func<byte[]> Content)> files =
            [.. figures.Select(figure => ("plots/" + names.For(figure.Name), (Func<byte[]>)(() => Draw(figure))))];
        files.AddRange(report is null ? [] : [(ResultFiles.Report, () => Encoding.UTF8.GetBytes(report))]);
        var folder = ResultFolder.Open(options.Out ?? (isFile ? FolderOf(source) : source));
        files.ForEach(file => folder.RequireFree(file.Name));
        files.ForEach(file => folder.Write(file.Name, stream => stream.Write(file.Content())));
        return [.. files.Select(file => Path.Combine(folder.Path, file.Name))];
    }

    private static string FolderOf(string file) => Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".";

    private static (List<Figure> Figures, string? Report) Chart(string source, PlotOptions options, Figure figure, bool usesSelection)
    {
        var unused = !options.Png ? "--format html" : options.Time is not null ? "--time" : options.Through.Count > 0 ? "--at"
            : options.Subcells ? "--subcells"
            : usesSelection ? null : options.Compare.Count > 0 ? "--compare" : options.Variables.Count > 0 ? "--variables" : null;
        return unused is null ? ([figure], null) : throw Fault.In(source, $"{unused} is for the results of a run. Leave it out.");
    }

    private static (List<Figure> Figures, string? Report) Run(RunResults run, PlotOptions options)
    {
        var scene = run.Frames.Count > 0 ? Scene.Open(run, options) : null;
        var variables = scene?.Variables ?? (options.Variables.Count > 0 ? options.Variables : run.State);
        var runs = scene?.Runs.Select(each => each.Run).ToList() ?? [run];
        List<Figure> records =
        [
            .. RecordFigures.Maps(run, scene?.Main.Terrain, Selection.Point(run.Mesh, options.Through)),
            .. RecordFigures.Gauges(runs, variables),
            .. RecordFigures.Sections(runs),
        ];
        if (scene is null && records.Count == 0)
        {
            throw Fault.In(run.Folder, "the run wrote no tables to draw. "
                + "Add \"csv\" to output.formats and run it again, or with --resume for the last state alone.");
        }

        var now = options.Png ? scene?.At(scene.TableTime) : null;
        List<Figure> figures = [.. now?.Subjects.Select(subject => SolutionFigure.Of(now, subject)) ?? [], .. options.Png ? records : []];
        return (figures, options.Html ? ReportPage.Of(run, scene, records) : null);
    }

    private static byte[] Draw(Figure figure)
    {
        try
        {
            return PngPicture.Draw(figure);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new InputException("PNG pictures need the Skia library, which sdg does not have for this platform. "
                + "The report does not: use the format html.", error);
        }
    }
}
