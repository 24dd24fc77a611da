namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The errors that <c>sdg converge</c> found, against the cells and against the run time.</summary>
internal static class ConvergenceFigure
{
    /// <summary>The table has every variable, the state first; all of them would crowd the chart.</summary>
    private const int UsualCount = 4;

    /// <summary>Lays the studies in several folders over each other.</summary>
    public static Figure Of(IReadOnlyList<string> folders, IReadOnlyList<string> variables)
    {
        var studies =
            folders.SelectMany(folder => Read(folder, variables, folders.Count > 1 ? RunResults.LabelOf(folder) + ": " : "")).ToList();
        return new("convergence", "Convergence",
            [[Panel("cells", "cells along x", "l1"), Panel("cells", "cells along x", "linf"), Panel("seconds", "seconds", "l1")]]);

        LinePanel Panel(string x, string xLabel, string norm)
        {
            var curves = studies.Select((study, i) =>
                new Curve(study.Name, study.Columns[x], study.Columns[norm], Ink.Series(i), Ink.SeriesStroke(i, Stroke.Marked)));
            var yLabel = norm == "l1" ? "L1 error" : "greatest error";
            return new("", xLabel, yLabel, [.. curves]) { LogX = true, LogY = true, TicksAtPoints = x == "cells" };
        }
    }

    private static IEnumerable<Series> Read(string folder, IReadOnlyList<string> variables, string prefix)
    {
        var path = Path.Combine(folder, ResultFiles.Convergence);
        var all = SeriesFile.Read(path, "variable", "cells", "seconds", "l1", "linf");
        var names = all.ConvertAll(series => series.Name);
        var chosen = variables.Count > 0 ? Selection.Named(names, variables, path) : names.Take(UsualCount);
        return all.Count == 0 ? throw Fault.In(path, "the table has no rows.")
            : all.Where(series => chosen.Contains(series.Name))
                .Select(series => series with { Name = prefix + series.Name + Order(series) });
    }

    /// <summary>The L1 order between the last two meshes.</summary>
    private static string Order(Series series) =>
        series.Columns["l1"] is [.., > 0 and var coarse, > 0 and var fine] && series.Columns["cells"] is [.., var few, var many]
            ? FormattableString.Invariant($", order {Math.Log(coarse / fine) / Math.Log(many / few):F2}") : "";
}
