namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>One variable at one time: a line over the fields in 1D, and maps over line cuts in 2D and 3D.</summary>
internal static class SolutionFigure
{
    // With more cells than this, markers would run together.
    private const int MostMarked = 60;

    private static readonly int[][] Planes = [[0, 1], [0, 2], [1, 2]];

    public static Figure Of(Scene scene, Subject subject)
    {
        Panel[] lines = [.. Enumerable.Range(0, scene.Mesh.Dimension).Select(axis => Line(scene, subject, axis))];
        var runs = scene.Runs.Where(run => run.Computed(subject) is not null);
        IEnumerable<Panel[]> rows = scene.Mesh.Dimension switch
        {
            1 => [lines, .. Fields(scene, subject)],
            2 => [.. runs.Select(run => Map(scene, run, subject, Planes[0])).Chunk<Panel>(2), lines],
            _ => [.. runs.Select(run => Array.ConvertAll<int[], Panel>(Planes, plane => Map(scene, run, subject, plane))), lines],
        };
        return new(subject.IsChange ? subject.Variable + "-change" : subject.Variable, scene.Heading(subject), [.. rows]);
    }

    private static LinePanel Line(Scene scene, Subject subject, int axis)
    {
        var main = scene.Main;
        List<Curve> curves = [];
        if (!subject.IsChange && subject.Variable == main.Run.Surface && main.Bed is { } bed && Interval.Of(bed.Values).Magnitude > 0)
        {
            Add("", main.Computed(subject), Ink.Water, Stroke.Filled);
            Add("bed", bed, Ink.Ground, Stroke.Filled);
        }

        Add("start", subject.IsChange || main == main.Start ? null : main.Start.Computed(subject), Ink.Start, Stroke.Solid);
        foreach (var (index, run) in scene.Runs.Index())
        {
            // Dry land has no surface. Dashes let the first run show through one that agrees with it.
            var cells = run.Computed(subject);
            cells = cells is not null && !subject.IsChange && subject.Variable == run.Run.Surface ? run.WhereWet(cells, subject) : cells;
            var isFewMeans = run.Nodes is null && scene.Mesh.Axes[axis].Cells <= MostMarked;
            Add(scene.Label(run), cells, Ink.Series(index), index > 0 ? Stroke.Dashed : isFewMeans ? Stroke.Marked : Stroke.Solid);
        }

        Add("exact", main.Exact(subject), Ink.Reference, Stroke.Dashed);
        foreach (var (index, table) in scene.Tables.Index().Where(entry => entry.Item.Axis == axis && main.Time == scene.TableTime))
        {
            if (table.Line(subject) is var (positions, values))
            {
                var color = index == 0 && main.Exact(subject) is null ? Ink.Reference : Ink.Series(scene.Runs.Count + index);
                curves.Add(new(table.Label, positions, values, color, Stroke.Dashed));
            }
        }

        return new(scene.Place(axis), LocalAxes.Label(scene.Mesh, axis), subject.Title, curves)
        {
            Span = Interval.Of(scene.Mesh.Axes[axis]),
            Subcells = scene.Subcells(main, axis),
        };

        void Add(string label, MeshValues? cells, string color, Stroke stroke)
        {
            if (cells?.Line(scene.Point, axis, scene.Detail) is var (positions, values))
            {
                curves.Add(new(label, positions, values, color, stroke));
            }
        }
    }

    /// <summary>A strip for each field that varies. The picture of a surface has its bed in it already.</summary>
    private static IEnumerable<Panel[]> Fields(Scene scene, Subject subject) =>
        from name in scene.Main.Run.Fields
        where name != subject.Variable && (subject.IsChange || subject.Variable != scene.Main.Run.Surface)
        let cells = scene.Main.Column(name)
        where cells is not null && Interval.Of(cells.Values) is var range && range.Length > Interval.Flat * range.Magnitude
        let line = cells.Line(scene.Point, 0, scene.Detail)
        select new Panel[]
        {
            new LinePanel("", LocalAxes.Label(scene.Mesh, 0), name, [new("", line.Positions, line.Values, Ink.Ground, Stroke.Filled)])
            {
                Span = Interval.Of(scene.Mesh.Axes[0]),
                IsStrip = true,
            },
        };

    private static MapPanel Map(Scene scene, Snapshot run, Subject subject, int[] plane)
    {
        var view = run.View(plane);
        var cells = run.WhereWet(run.Computed(subject)!, subject).Plane(view, scene.Detail);
        var isComponent = subject.Variable is [.., '_', 'x' or 'y' or 'z'];
        var range = Interval.Of(cells.Values);
        var palette = subject.IsChange || (isComponent && range.Lower <= 0 && range.Upper >= 0) ? Shading.Signed
            : subject.Variable == run.Run.Depth ? Shading.Water : Shading.Rising;
        string[] titles = [scene.Runs.Count > 1 ? scene.Label(run) : "", scene.Place(plane)];
        return new(string.Join(", ", titles.Where(title => title.Length > 0)), view, cells, palette)
        {
            Voids = view.Voids(scene.Detail.MapPixels),
            Ground = palette == Shading.Water || cells.Values.Any(double.IsNaN) ? run.Ground(view, scene.Detail) : null,
            Subcells = scene.Subcells(run, plane),
            Cuts = view.Cuts,
        };
    }
}
