using ScottPlot;
using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Cells that fill the data area. Unlike ScottPlot's heat map it takes a single row, and contours end at blank cells.</summary>
internal sealed class MapLayer(CellValues cells, IColormap colormap, Interval range, IEnumerable<double> levels) : IPlottable, IHasColorAxis
{
    private const int MostColoured = 1200;
    private const int MostContoured = 300;
    private const int Shades = 256;

    // ScottPlot may draw a panel twice.
    private readonly CellValues shown = cells.Thin(MostColoured);
    private readonly List<SKPoint> contours = Contours.Trace(cells.Thin(MostContoured), [.. levels]);

    /// <summary>How the colours combine with those below.</summary>
    public SKBlendMode Blend { get; init; } = SKBlendMode.SrcOver;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public IColormap Colormap => colormap;

    public ScottPlot.Range GetRange() => new(range.Lower, range.Upper);

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        var area = new SKRect(rp.DataRect.Left, rp.DataRect.Top, rp.DataRect.Right, rp.DataRect.Bottom);
        DrawCells(rp.Canvas, area);
        DrawContours(rp.Canvas, area);
    }

    private void DrawCells(SKCanvas canvas, SKRect area)
    {
        var (width, height) = (shown.Directions[0].Axis.Cells, shown.Directions[1].Axis.Cells);
        SKColor[] palette = [.. Enumerable.Range(0, Shades + 1).Select(shade => colormap.GetColor((double)shade / Shades).ToSKColor())];
        var pixels = new SKColor[width * height];
        for (var i = 0; i < pixels.Length; i++)
        {
            var share = (shown.Values[(i % width) + (width * (height - 1 - (i / width)))] - range.Lower) / range.Length;
            pixels[i] = double.IsFinite(share) ? palette[(int)Math.Round(Shades * Math.Clamp(share, 0, 1))] : SKColors.Transparent;
        }

        using var bitmap = new SKBitmap(width, height) { Pixels = pixels };
        using var image = SKImage.FromBitmap(bitmap);
        using var paint = new SKPaint { BlendMode = Blend };
        canvas.DrawImage(image, area, new SKSamplingOptions(width > area.Width ? SKFilterMode.Linear : SKFilterMode.Nearest), paint);
    }

    private void DrawContours(SKCanvas canvas, SKRect area)
    {
        SKPoint[] ends = [.. contours.Select(end => new SKPoint(area.Left + (end.X * area.Width), area.Bottom - (end.Y * area.Height)))];
        using var paint = new SKPaint { Color = SKColors.Black.WithAlpha(90), IsStroke = true, StrokeWidth = 1, IsAntialias = true };
        canvas.DrawPoints(SKPointMode.Lines, ends, paint);
    }
}
