using ScottPlot;
using ScottPlot.Colormaps;

namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The colours of lines and maps.</summary>
internal static class Ink
{
    public const string Reference = "#000000";
    public const string Start = "#a6a6a6";
    public const string Ground = "#c9b79c";
    public const string Water = "#cfe6f5";
    public const string Subcells = "#e6007e";

    /// <summary>How opaque the marks on subcells are, of 255.</summary>
    public const byte SubcellTint = 56;

    /// <summary>Okabe and Ito's colours, which colour-blind readers tell apart.</summary>
    private static readonly string[] Cycle = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#555555"];

    public static string Series(int index) => Cycle[index % Cycle.Length];

    /// <summary>Dashes take over when the colours run out.</summary>
    public static Stroke SeriesStroke(int index, Stroke usual = Stroke.Solid) => index / Cycle.Length % 2 == 0 ? usual : Stroke.Dashed;

    public static IColormap Of(Shading palette) => palette switch
    {
        Shading.Signed => Blend("#2166ac", "#67a9cf", "#f7f7f7", "#ef8a62", "#b2182b"),
        Shading.Water => Blend("#b9e4f5", "#4ba3d3", "#1b5fa8", "#081d58"),
        Shading.Ground => Blend("#f7f3ea", "#c8bca3"),
        Shading.Relief => Blend("#adadad", "#efefef", "#ffffff"),
        Shading.Void => Blend("#d9d9d9", "#606060"),
        _ => new Viridis(),
    };

    private static CustomInterpolated Blend(params string[] stops) => new(Color.FromHex(stops));
}
