namespace SpecializedDG.Cases.Input;

/// <summary>The kinds of file that a run writes beside its summary.</summary>
[Flags]
public enum OutputFormats
{
    None = 0,
    Csv = 1,
    Vtk = 2,
    Hdf5 = 4,
    Png = 8,
    Html = 16,
    NetCdf = 32,
    GeoTiff = 64,
}

/// <summary>What a run writes, and when.</summary>
public sealed record OutputSettings
{
    /// <summary>Simulated time between frames.</summary>
    public double? Every { get; init; }

    /// <summary>Further times of frames: rising, distinct, not negative and not after the end.</summary>
    public IReadOnlyList<double> Times { get; init; } = [];

    public OutputFormats Formats { get; init; } = OutputFormats.Csv;

    /// <summary>Simulated time between checkpoints.</summary>
    public double? CheckpointEvery { get; init; }

    public GaugeSettings? Gauges { get; init; }

    /// <summary>The variables to write beside the state and the fields. Null means all of the law's.</summary>
    public IReadOnlyList<Quantity>? Variables { get; init; }

    /// <summary>The variables whose change since the start is written.</summary>
    public IReadOnlyList<Quantity> Changes { get; init; } = [];

    /// <summary>Points along each axis of a cell in VTK, HDF5 and NetCDF files, at least 2. Null leaves them to the format.</summary>
    public int? Samples { get; init; }

    /// <summary>Asks for maps of the greatest depth and the arrival time. Only a law that can dry has them.</summary>
    public MapSettings? Maps { get; init; }

    internal bool HasMapImages => Maps is not null && Formats.HasFlag(OutputFormats.GeoTiff);
}

/// <summary>Points whose values are recorded over time.</summary>
/// <param name="Every">Simulated time between rows. Null records every step.</param>
/// <param name="Points">In the order of the case file.</param>
public sealed record GaugeSettings(double? Every, IReadOnlyList<Gauge> Points)
{
    /// <summary>Lines whose discharge is recorded at the same times.</summary>
    public IReadOnlyList<Section> Sections { get; init; } = [];

    /// <summary>Whether gauges.csv is written, which sections alone do not call for.</summary>
    internal bool HasPoints => Points.Count > 0 || Sections.Count == 0;
}

/// <summary>A named line across a 2D domain, straight between its corners. Discharge from its left to its right is positive.</summary>
public sealed record Section(string Name, IReadOnlyList<IReadOnlyList<double>> Corners);

/// <summary>A named point of the domain, with one coordinate for each axis.</summary>
public sealed record Gauge(string Name, IReadOnlyList<double> Position);

/// <param name="ArrivalDepth">The depth at which the water counts as having arrived. Null suits it to the case.</param>
public sealed record MapSettings(double? ArrivalDepth);
