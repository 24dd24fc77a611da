using ScottPlot;

namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The colours of lines and maps.</summary>
internal static class Ink
{
    public const string Reference = "#000000";
    public const string Start = "#a6a6a6";
    public const string Ground = "#c9b79c";
    public const string Water = "#cfe6f5";

    /// <summary>Okabe and Ito's colours, which colour-blind readers tell apart.</summary>
    private static readonly string[] Cycle = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#555555"];

    public static string Series(int index) => Cycle[index % Cycle.Length];

    /// <summary>Dashes take over when the colours run out.</summary>
    public static Stroke SeriesStroke(int index) => index / Cycle.Length % 2 == 0 ? Stroke.Solid : Stroke.Dashed;

    public static IColormap Of(Shading palette) => palette switch
    {
        Shading.Signed => new ScottPlot.Colormaps.Balance(),
        Shading.Water => new ScottPlot.Colormaps.CustomInterpolated([new("#b9e4f5"), new("#4ba3d3"), new("#1b5fa8"), new("#081d58")]),
        Shading.Ground => new ScottPlot.Colormaps.CustomInterpolated([new("#e9e4da"), new("#8d8475")]),
        _ => new ScottPlot.Colormaps.Viridis(),
    };
}
