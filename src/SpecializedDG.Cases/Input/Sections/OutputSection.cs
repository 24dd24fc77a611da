namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>output</c>.</summary>
internal sealed class OutputSection(Scope constants, Law law, Mesh mesh, int degree, double endTime)
{
    public static readonly string[] Keys =
        ["every", "times", "formats", "checkpointEvery", "gauges", "variables", "changes", "samples", "maps"];
    public static readonly string[] GaugeKeys = ["every", "points", "sections"];
    public static readonly string[] MapKeys = ["arrivalDepth"];

    /// <summary>In the order of the bits of <see cref="OutputFormats"/>.</summary>
    public static readonly string[] Formats = ["csv", "vtk", "hdf5", "png", "html", "netcdf", "geotiff"];

    private const string LineExample = "[[5, 0], [5, 2]]";

    // An interval that gives more is a slip, and would fill the disk.
    private const int GreatestFrames = 1_000_000;
    private const int GreatestRows = 1_000_000_000;

    private const int GreatestSamples = 32;

    // A time or a gauge that misses the end by this share of the range is meant to lie on it.
    private const double RoundOff = 1e-12;

    public static JsonObject ToJson(OutputSettings output, Law law) => new()
    {
        ["every"] = output.Every,
        ["times"] = JsonOf.Items(output.Times),
        ["formats"] = JsonOf.Items(Formats.Where((_, bit) => output.Formats.HasFlag((OutputFormats)(1 << bit)))),
        ["checkpointEvery"] = output.CheckpointEvery,
        ["gauges"] = output.Gauges is not { } gauges ? null : new JsonObject
        {
            ["every"] = gauges.Every,
            ["points"] = JsonOf.Members(gauges.Points, gauge => (gauge.Name, JsonOf.Items(gauge.Position))),
            ["sections"] = JsonOf.Members(gauges.Sections, line => (line.Name, new JsonArray([.. line.Corners.Select(JsonOf.Items)]))),
        },
        ["variables"] = JsonOf.Items((output.Variables ?? law.Variables).Select(variable => variable.Name)),
        ["changes"] = JsonOf.Items(output.Changes.Select(variable => variable.Name)),
        ["samples"] = output.Samples,
        ["maps"] = output.Maps is not { } maps ? false : new JsonObject { ["arrivalDepth"] = maps.ArrivalDepth },
    };

    public OutputSettings Read(Node? node, List<string> warnings)
    {
        var settings = new Settings(node, Keys);
        double[] times = [.. (settings["times"]?.Items() ?? []).Select(constants.NotNegative)
            .Select(time => Math.Abs(time - endTime) <= RoundOff * endTime ? endTime : time).Distinct().Order()];
        if (times.Any(time => time > endTime))
        {
            warnings.Add(settings["times"]!.Describe($"the times after the end, {Fault.Show(endTime)}, are left out."));
        }

        var output = new OutputSettings
        {
            Every = Interval(settings["every"], GreatestFrames),
            Times = [.. times.Where(time => time <= endTime)],
            Formats = settings["formats"]?.Items().Aggregate(OutputFormats.None, (all, item) => all | Format(item)) ?? OutputFormats.Csv,
            CheckpointEvery = Interval(settings["checkpointEvery"], GreatestFrames),
            Gauges = settings["gauges"] is { } gauges ? Gauges(new(gauges, GaugeKeys)) : null,
            Variables = Variables(settings["variables"]),
            Changes = Variables(settings["changes"]) ?? [],
            Samples = settings["samples"] is { } samples ? constants.Integer(samples, 2, GreatestSamples) : null,
            Maps = settings["maps"] is { } maps ? Maps(maps, warnings) : null,
        };
        foreach (var item in settings["formats"]?.Items() ?? [])
        {
            if (Objection(Format(item), output) is { } objection)
            {
                throw item.Fault(objection);
            }
        }

        return output;
    }

    private static OutputFormats Format(Node name) => (OutputFormats)(1 << Array.IndexOf(Formats, name.Choice(Formats, "format")));

    /// <summary>Why a format cannot hold this case's results, if it cannot.</summary>
    private string? Objection(OutputFormats format, OutputSettings output)
    {
        double Points(int side) => Math.Pow(side, mesh.Dimension) * mesh.CellCount;
        return format switch
        {
            OutputFormats.GeoTiff when !AsciiGridWriter.Fits(mesh) =>
                "a GeoTIFF needs a 2D mesh of equal cells, in a plane or in degrees. Write \"netcdf\", which suits any mesh.",
            OutputFormats.GeoTiff
                when Points(degree + 1) * new OutputColumns(law, output).Names.Count * sizeof(double) > GeoTiffWriter.MostPixelBytes =>
                $"{ResultFiles.FinalImage} would exceed the 4 GB of a TIFF file. List fewer output.variables, or write \"netcdf\".",
            OutputFormats.Hdf5 when mesh.Axes.Any(axis => axis.Cells >= Array.MaxLength / (output.Samples ?? GreatestSamples)) =>
                "the points of so many cells along an axis do not fit in one array. Set a lower output.samples, or write \"csv\".",
            OutputFormats.NetCdf when Points(output.Samples ?? 1) > NetCdfHeader.MostValues =>
                $"a variable would have {Points(output.Samples ?? 1):0} values at each time, and NetCDF holds {NetCdfHeader.MostValues}. "
                + "Lower output.samples or leave it out, or write \"hdf5\".",
            _ => null,
        };
    }

    private double? Interval(Node? node, int greatestCount) => node is null ? null
        : constants.Positive(node) is var interval && endTime / interval <= greatestCount ? interval
        : throw node.Fault($"this is simulated time, and it fits more than {greatestCount} times into the run. Give a longer interval.");

    // The fields are always written, so naming one does no harm.
    private Quantity[]? Variables(Node? list) => list?.Items().Where(item => law.Fields.All(field => field.Name != item.String()))
        .Select(item => VectorWith(item.String().Trim()) ?? CaseFormulas.Variable(law, item, item.String().Trim())).Distinct().ToArray();

    /// <summary>A column such as <c>q_x</c> stands for its vector.</summary>
    private Quantity? VectorWith(string column) =>
        law.Variables.FirstOrDefault(variable => variable.IsVector && VariableSet.ComponentNames(variable).Contains(column));

    private GaugeSettings Gauges(Settings settings)
    {
        const string Example = "{ \"pier\": [5, 2] }";
        var points = settings["sections"] is null ? settings.Require("points", Example) : settings["points"];
        return new(Interval(settings["every"], GreatestRows), [.. points?.Members(Example).Select(Gauge) ?? []])
        {
            Sections = [.. settings["sections"]?.Members($"{{ \"bridge\": {LineExample} }}").Select(Section) ?? []],
        };
    }

    private Gauge Gauge(Node node) => Position(node) is var position && GaugePlace.Find(mesh, position) is not null
        ? new(node.Name, position)
        : throw node.Fault("this point lies in a solid cell, which has no values. Move the gauge out of the solid.");

    private Section Section(Node node)
    {
        if (mesh.Dimension != 2)
        {
            throw node.Fault($"a section is a line across a 2D mesh, and this mesh is in {mesh.Dimension}D. Use gauges at points.");
        }

        if (law.StateVariables.All(variable => variable.IsVector))
        {
            throw node.Fault($"a discharge is the flux of a scalar of the state, and {law.Name} has none. Use gauges at points.");
        }

        double[][] corners = node.Items().All(corner => corner.IsArray) ? [.. node.Items().Select(Position)] : [];
        return corners.Any(corner => !corner.SequenceEqual(corners[0])) ? new(node.Name, corners)
            : throw node.Fault($"give the two different ends of a line, as in {LineExample}.");
    }

    private double[] Position(Node node)
    {
        double[] position = [.. node.Items().Select(constants.Number)];
        if (position.Length != mesh.Dimension)
        {
            throw node.Fault($"give one coordinate for each axis, which makes {mesh.Dimension} here, not {position.Length}.");
        }

        foreach (var (axis, (lower, upper, _)) in mesh.Axes.Index())
        {
            var nearest = Math.Clamp(position[axis], lower, upper);
            position[axis] = Math.Abs(nearest - position[axis]) <= RoundOff * (upper - lower) ? nearest
                : throw node.Fault($"{"xyz"[axis]} = {Fault.Show(position[axis])} is outside the domain, "
                    + $"[{Fault.Show(lower)}, {Fault.Show(upper)}]. Move the point inside.");
        }

        return position;
    }

    private MapSettings? Maps(Node node, List<string> warnings)
    {
        if (!node.IsObject && !node.Flag())
        {
            return null;
        }

        if (mesh.Dimension == 2 && !AsciiGridWriter.Fits(mesh))
        {
            warnings.Add(node.Describe("an .asc grid has equal cells in a plane or in degrees, which this mesh has not, "
                + $"so the maps are written only to {ResultFiles.Maps}."));
        }

        return law.Drying is null ? throw node.Fault($"maps of depth need a model that can dry, and {law.Name} cannot. Leave this out.")
            : new(node.IsObject && new Settings(node, MapKeys)["arrivalDepth"] is { } depth ? constants.Positive(depth) : null);
    }
}
