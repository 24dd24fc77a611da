using System.Buffers.Binary;

namespace SpecializedDG.Cases.Plotting.Report;

/// <summary>The figures of a report as JSON for its script. Each array is stored once, in 16 bits over its own range.</summary>
internal sealed class ReportData
{
    /// <summary>About how many values a page may hold; it then takes some 25 MB.</summary>
    private const double Budget = 9e6;

    private const int Blank = ushort.MaxValue;

    private readonly Dictionary<(Interval? Range, string Codes), int> arrays = [];
    private readonly Dictionary<CellValues, JsonObject> backdrops = [];
    private readonly List<string> notes = [];
    private int mapCells = 600;
    private int linePoints = 4000;

    /// <summary>What the values are, and what was left out to keep the page small.</summary>
    public IReadOnlyList<string> Notes => notes;

    public JsonObject Describe(Scene? scene, IEnumerable<Figure> records)
    {
        var page = new JsonObject { ["records"] = List(records.Select(Describe)), ["frames"] = new JsonArray() };
        if (scene is not null)
        {
            var subjects = scene.Subjects.ToList();
            var frames = Ration(scene, subjects.Count);
            page["subjects"] = List(
                subjects.Select(subject => new JsonObject { ["variable"] = subject.Variable, ["change"] = subject.IsChange }));
            var isChangeFirst = scene.Main.Run.Columns.Contains(scene.Main.Run.Added("change_", scene.Variables[0]));
            page["changeFirst"] = isChangeFirst;
            page["opening"] = scene.Mesh.Dimension == 2 && !isChangeFirst
                && subjects.Contains(new(scene.Main.Run.Depth ?? "", false)) ? scene.Main.Run.Depth : null;
            page["subcells"] = scene.Main.Nodes is null ? null
                : new JsonObject { ["on"] = scene.MarksSubcells, ["color"] = Ink.Subcells, ["tint"] = Ink.SubcellTint / 255.0 };
            scene = scene with { Detail = Detail.OfReport(linePoints / 2, mapCells), MarksSubcells = true };
            page["first"] = frames.FindIndex(frame => frame.Time == scene.TableTime);
            page["frames"] = List(frames.Select(frame => scene.At(frame.Time)).Select(now => new JsonObject
            {
                ["time"] = Scene.Show(now.Main.Time),
                ["figures"] = List(subjects.Select(subject => Describe(SolutionFigure.Of(now, subject)))),
            }));
        }

        page["arrays"] = List(arrays.OrderBy(entry => entry.Value)
            .Select(entry => new JsonArray(entry.Key.Range?.Lower, entry.Key.Range?.Upper, entry.Key.Codes)));
        page["palettes"] = JsonOf.Members(Enum.GetValues<Shading>(), palette => (palette.ToString(), Colours(palette)));
        return page;
    }

    private static JsonArray List(IEnumerable<JsonNode> items) => [.. items];

    private static string Colours(Shading palette)
    {
        var colormap = Ink.Of(palette);
        return Convert.ToBase64String([.. Enumerable.Range(0, 256).Select(i => colormap.GetColor(i / 255.0))
            .SelectMany(colour => new[] { colour.R, colour.G, colour.B })]);
    }

    /// <summary>Chooses the frames, and how finely they are stored.</summary>
    private List<Frame> Ration(Scene scene, int subjects)
    {
        var (all, dimension) = (scene.Main.Run.Frames, scene.Mesh.Dimension);
        var most = dimension == 1 ? 201 : 61;
        var stride = Math.Max(1, (all.Count + most - 3) / (most - 1));
        var frames = all.Where((frame, index) => index % stride == 0 || index == all.Count - 1 || frame.Time == scene.TableTime).ToList();

        // The marks on subcells count as one more subject. Beside maps, the cuts get about a tenth of the room.
        var share = Budget / ((double)frames.Count * (subjects + 1) * scene.Runs.Count * (dimension == 3 ? 3 : 1));
        mapCells = (int)Math.Clamp(Math.Sqrt(0.9 * share), 48, mapCells);
        linePoints = (int)Math.Clamp(share / (dimension == 1 ? 3 : 30), 500, linePoints);
        var means = frames.Count(frame => frame.Nodes is null || scene.Main.Nodes is null);
        notes.Add(means == 0 ? "Values are those inside the cells."
            : means == frames.Count ? "Values are cell means."
            : $"Values are those inside the cells, but cell means in {means} of the frames.");
        if (frames.Count < all.Count)
        {
            notes.Add($"The slider has {frames.Count} of the run's {all.Count} frames.");
        }

        if (dimension > 1 && scene.Mesh.Axes.Any(axis => axis.Cells > mapCells))
        {
            notes.Add($"The maps show at most {mapCells} cells along an axis.");
        }

        return frames;
    }

    private JsonObject Describe(Figure figure) =>
        new() { ["title"] = figure.Title, ["rows"] = List(figure.Rows.Select(row => List(row.Select(Describe)))) };

    private JsonObject Describe(Panel panel)
    {
        var json = new JsonObject { ["title"] = panel.Title, ["xLabel"] = panel.XLabel, ["yLabel"] = panel.YLabel };
        json["subcells"] = panel.Subcells is { } marks && marks.Values.Contains(1)
            ? Describe(marks.Greatest(panel is MapPanel ? mapCells : linePoints))
            : null;
        if (panel is LinePanel line)
        {
            json["strip"] = line.IsStrip;
            json["x"] = Describe(line.Span ?? Interval.Of(line.Curves.SelectMany(curve => curve.X)).Readable());
            json["curves"] = List(line.Curves.Select(curve => curve.Thin(linePoints)).Select(curve => new JsonObject
            {
                ["label"] = curve.Label,
                ["color"] = curve.Color,
                ["stroke"] = curve.Stroke.ToString(),
                ["x"] = Store(curve.X),
                ["y"] = Store(curve.Y),
            }));
        }
        else if (panel is MapPanel map)
        {
            var cells = map.Cells.Thin(mapCells);
            var (u, v) = (cells.Directions[0].Axis, cells.Directions[1].Axis);
            (json["x"], json["y"]) = (Describe(Interval.Of(u)), Describe(Interval.Of(v)));
            (json["columns"], json["rows"]) = (u.Cells, v.Cells);
            (json["cells"], json["palette"]) = (Store(cells.Values), map.Shading.ToString());
            (json["ground"], json["relief"]) = (Backdrop(map.Ground?.Heights), Backdrop(map.Ground?.Relief));
            json["voids"] = Backdrop(map.Voids);
            json["cuts"] = List(
                map.Cuts.Select(cut => new JsonArray(Store([.. cut.Select(at => at.U)]), Store([.. cut.Select(at => at.V)]))));
        }

        return json;
    }

    /// <summary>All frames share these, so each is encoded once.</summary>
    private JsonNode? Backdrop(CellValues? grid) =>
        grid is null ? null : (backdrops.GetValueOrDefault(grid) ?? (backdrops[grid] = Describe(grid.Thin(mapCells)))).DeepClone();

    private JsonObject Describe(CellValues grid) => new() { ["columns"] = grid.Directions[0].Axis.Cells, ["cells"] = Store(grid.Values) };

    private static JsonArray Describe(Interval range) => new(range.Lower, range.Upper);

    private int Store(double[] values)
    {
        var range = Interval.Of(values);
        var bytes = new byte[2 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var code = !double.IsFinite(values[i]) ? Blank
                : range.Length > 0 ? Math.Round((values[i] - range.Lower) / range.Length * (Blank - 1)) : 0;
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(2 * i), (ushort)code);
        }

        // This alphabet needs no escapes in JSON.
        var key = (values.Any(double.IsFinite) ? range : (Interval?)null, System.Buffers.Text.Base64Url.EncodeToString(bytes));
        arrays.TryAdd(key, arrays.Count);
        return arrays[key];
    }
}
