using ScottPlot;
using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Text in a font that ships with the program, since compute nodes and containers often have none.</summary>
internal static class Lettering
{
    public const float Size = 15;

    private static readonly Lazy<SKTypeface> Typeface = new(() =>
    {
        using var data = SKData.Create(typeof(Lettering).Assembly.GetManifestResourceStream("plotting/DejaVuSans.ttf"));
        return SKTypeface.FromData(data);
    });

    public static void Apply(LabelStyle label)
    {
        label.Font = Typeface.Value;
        label.FontSize = Size;
        label.Bold = false;
    }

    public static float Width(string text, float size = Size)
    {
        using var font = Font(size);
        return font.MeasureText(text);
    }

    /// <summary>Draws one line from a point on its baseline, cut short if it is wider than the room.</summary>
    public static void Draw(SKCanvas canvas, string text, SKPoint start, float room, float size = Size)
    {
        using var font = Font(size);
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        text = string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));
        var shown = font.MeasureText(text) <= room ? text : text[..font.BreakText(text, Math.Max(1, room - size))] + "…";
        canvas.DrawText(shown, start, SKTextAlign.Left, font, paint);
    }

    private static SKFont Font(float size) =>
        new(Typeface.Value, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.Slight };
}
