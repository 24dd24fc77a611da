namespace SpecializedDG.Cases.Output;

/// <summary>The names of the files in a result folder.</summary>
public static class ResultFiles
{
    public const string Summary = "summary.json";
    public const string Mesh = "mesh.json";
    public const string Initial = "initial.csv";
    public const string Final = "final.csv";
    public const string Gauges = "gauges.csv";
    public const string Sections = "sections.csv";
    public const string NetCdf = "solution.nc";
    public const string FinalImage = "final.tif";
    public const string FrameTimes = "frames.csv";
    public const string VtkIndex = "solution.pvd";
    public const string Maps = "maps.csv";
    public const string DepthGrid = "max_depth.asc";
    public const string ArrivalGrid = "arrival_time.asc";
    public const string Checkpoint = "checkpoint.sdg";
    public const string Convergence = "convergence.csv";
    public const string Report = "report.html";

    internal const string FrameFolder = "frames";
    internal const string NodeFolder = "nodes";
    internal const OutputFormats NeedCsv = OutputFormats.Csv | OutputFormats.Png | OutputFormats.Html;

    internal static readonly string[] MapImages = ["max_depth.tif", "max_speed.tif", "max_surface.tif", "arrival_time.tif"];

    /// <summary>The coordinate systems of the two ASCII grids.</summary>
    internal static readonly string[] Projections = ["max_depth.prj", "arrival_time.prj"];

    /// <param name="number">From 0.</param>
    /// <param name="extension"><c>csv</c>, <c>vtu</c> or <c>h5</c>.</param>
    public static string Frame(int number, string extension) => $"{FrameFolder}/frame-{number:D4}.{extension}";

    /// <summary>The file with the values inside cells that goes with a table of cell means.</summary>
    internal static string NodesOf(string table) => $"{NodeFolder}/{Path.GetFileNameWithoutExtension(table)}.bin";

    /// <summary>Returns null if the name is not that of a frame.</summary>
    internal static int? FrameNumber(string name)
    {
        var digits = Path.GetFileNameWithoutExtension(name).Split('-')[^1];
        var extension = Path.GetExtension(name) is ".csv" or ".vtu" or ".h5" ? Path.GetExtension(name)[1..] : null;
        return int.TryParse(digits, out var number)
            && name == (extension is null ? NodesOf(Frame(number, "csv")) : Frame(number, extension))
            ? number
            : null;
    }

    /// <summary>The names apart from the frames' that a run with these settings may come to write.</summary>
    internal static IEnumerable<string> Planned(OutputSettings output) =>
    [
        Summary, Checkpoint, Final, NodesOf(Final),
        .. (output.Formats & NeedCsv) != 0 ? [Initial, NodesOf(Initial)] : Array.Empty<string>(),
        .. FrameExtensions(output).Count > 0 ? [FrameTimes] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.Vtk) ? [VtkIndex] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.Html) ? [Report] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.NetCdf) ? [NetCdf] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.GeoTiff) ? [FinalImage] : Array.Empty<string>(),
        .. output.HasMapImages ? MapImages : [],
        .. output.Gauges is { HasPoints: true } ? [Gauges] : Array.Empty<string>(),
        .. output.Gauges is { Sections.Count: > 0 } ? [Sections] : Array.Empty<string>(),
        .. output.Maps is not null ? [Maps, DepthGrid, ArrivalGrid] : Array.Empty<string>(),
    ];

    /// <summary>Without times in between, initial.csv and final.csv are all the CSV frames there are.</summary>
    internal static List<string> FrameExtensions(OutputSettings output) =>
    [
        .. (output.Formats & NeedCsv) != 0 && (output.Every is not null || output.Times.Count > 0) ? ["csv"] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.Vtk) ? ["vtu"] : Array.Empty<string>(),
        .. output.Formats.HasFlag(OutputFormats.Hdf5) ? ["h5"] : Array.Empty<string>(),
    ];
}
