namespace SpecializedDG.Cases.Plotting;

/// <summary>What to draw of a run.</summary>
public sealed record PlotOptions
{
    /// <summary>Whether to write pictures.</summary>
    public bool Png { get; init; } = true;

    /// <summary>Whether to write the report.</summary>
    public bool Html { get; init; } = true;

    /// <summary>Columns, or vectors standing for their components. Empty means the state and the variables that the case names.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Other runs' folders, and tables of a reference solution.</summary>
    public IReadOnlyList<string> Compare { get; init; } = [];

    /// <summary>The point through which cuts and slices go, by axis. An axis left out is cut in the middle.</summary>
    public IReadOnlyDictionary<int, double> Through { get; init; } = new Dictionary<int, double>();

    /// <summary>The pictures show the frame nearest to this time. Null means the last.</summary>
    public double? Time { get; init; }

    /// <summary>Whether to mark the cells that are in subcells. The report has a switch for it, which this turns on.</summary>
    public bool Subcells { get; init; }

    /// <summary>The folder to write to, if not the run's own.</summary>
    public string? Out { get; init; }
}
