namespace SpecializedDG.Cases.Data;

/// <summary>A data file, with what a case says about it.</summary>
internal sealed record DataRequest(string Path, Mesh Mesh)
{
    public string? Column { get; init; }

    public string? Variable { get; init; }

    public string? Property { get; init; }

    /// <summary>The name of what is being set, which picks among several columns or variables if none is asked for.</summary>
    public string? Expected { get; init; }

    public double? Fill { get; init; }

    /// <summary>Whether a table is a time series; null if nothing says so. The other kinds of file tell that themselves.</summary>
    public bool? IsOverTime { get; init; }

    public double EndTime { get; init; }
}
