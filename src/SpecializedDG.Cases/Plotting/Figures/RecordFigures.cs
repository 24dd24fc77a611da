namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The figures that cover a whole run: curves of gauges and sections, and flood maps.</summary>
internal static class RecordFigures
{
    /// <summary>One figure a variable, with its change below so that a small wave shows at gauges on different levels.</summary>
    public static IEnumerable<Figure> Gauges(IReadOnlyList<RunResults> runs, IReadOnlyList<string> variables)
    {
        var gauges = Read(runs, ResultFiles.Gauges, "gauge");
        foreach (var variable in variables)
        {
            var curves = Curves(gauges, variable);
            Curve[] changes =
                [.. curves.Select(curve => curve with { Label = "", Y = Array.ConvertAll(curve.Y, value => value - curve.Y[0]) })];
            if (curves.Length > 0)
            {
                var strip = new LinePanel("", "t", new Subject(variable, true).Title, changes) { IsStrip = true };
                yield return new("gauges-" + variable, $"{runs[0].Name}: {variable} at the gauges",
                    [[new LinePanel("", "t", variable, curves)], [strip]]);
            }
        }
    }

    public static IEnumerable<Figure> Sections(IReadOnlyList<RunResults> runs) =>
        Curves(Read(runs, ResultFiles.Sections, "section"), "discharge") is { Length: > 0 } curves
            ? [new("sections", $"{runs[0].Name}: discharge through the sections", [[new LinePanel("", "t", "discharge", curves)]])]
            : [];

    public static IEnumerable<Figure> Maps(RunResults run, MeshValues? bed, IReadOnlyList<double> point)
    {
        if (run.Find(ResultFiles.Maps) is not { } path)
        {
            yield break;
        }

        var columns = CellFile.Read(path, run.Mesh, name => name is "max_depth" or "arrival_time");
        if (columns.TryGetValue("max_depth", out var depth) && columns.TryGetValue("arrival_time", out var arrival))
        {
            // Land that the water never reached is left blank in both.
            var reached = run.Mesh.Dimension == 1 ? depth
                : depth.Combine(arrival, (water, time) => double.IsNaN(time) ? double.NaN : water);
            yield return Map("map-max-depth", "greatest depth", reached, Shading.Water);
            yield return Map("map-arrival-time", "arrival time", arrival, Shading.Rising);
        }

        Figure Map(string name, string title, MeshValues cells, Shading palette)
        {
            // The terrain is only a little finer than the cells, since the report holds these figures too.
            var detail = Detail.OfReport(linePoints: 0, mapPoints: 400);
            var view = new MapView(run.Mesh, point, 0, 1);
            Panel panel = run.Mesh.Dimension == 1
                ? new LinePanel(
                    "", LocalAxes.Label(run.Mesh, 0), title, [new("", depth.Directions[0].Centres(), cells.Values, Ink.Series(0))])
                {
                    Span = Interval.Of(run.Mesh.Axes[0]),
                }
                : new MapPanel("", view, cells.Plane(view, detail), palette)
                {
                    Voids = view.Voids(detail.MapPixels),
                    Ground = bed is null ? null : new(bed.Plane(view, detail)),
                };
            return new(name, $"{run.Name}: {title}", [[panel]]);
        }
    }

    private static List<Series> Read(IReadOnlyList<RunResults> runs, string file, string key) =>
    [
        .. from run in runs
           let path = run.Find(file)
           where path is not null
           from series in SeriesFile.Read(path, key, "t")
           select runs.Count > 1 ? series with { Name = $"{series.Name}, {run.Label}" } : series,
    ];

    private static Curve[] Curves(List<Series> all, string column) =>
        [.. all.Where(series => series.Columns.ContainsKey(column)).Select((series, index) =>
            new Curve(series.Name, series.Columns["t"], series.Columns[column], Ink.Series(index), Ink.SeriesStroke(index)))];
}
