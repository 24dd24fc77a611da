using ScottPlot;
using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Lays out a figure's heading, panels and legend, and encodes the picture.</summary>
internal static class PngPicture
{
    private const float Margin = 16;
    private const float Heading = 44;
    private const float PanelTitle = 26;
    private const float AxisRoom = 56;
    private const float LegendLine = 24;
    private const float Swatch = 34;

    public static byte[] Draw(Figure figure)
    {
        var width = figure.Rows.Max(row => row.Count) switch { 1 => 1000, 2 => 1200, _ => 1600 };
        var rows = figure.Rows.Select(row => row.Select(panel => (Panel: panel, Drawing: DrawingOf(panel, figure))).ToList()).ToList();
        var left = rows.SelectMany(row => row).Max(entry => entry.Drawing.Left);
        List<(Panel Panel, IPanelDrawing Drawing, SKRect Area)> placed = [];
        var top = Heading;
        foreach (var row in rows)
        {
            var share = (float)width / row.Count;
            top += row.Any(entry => entry.Panel.Title.Length > 0) ? PanelTitle : 8;
            foreach (var (index, (panel, drawing)) in row.Index())
            {
                var free = share - left - row.Max(entry => entry.Drawing.Right);
                var size = drawing.Fit(free);
                var x = MathF.Round((index * share) + left + ((free - size.Width) / 2));
                placed.Add((panel, drawing, SKRect.Create(x, top, MathF.Round(size.Width), MathF.Round(size.Height))));
            }

            top = placed.Max(entry => entry.Area.Bottom) + AxisRoom;
        }

        var legend = Legend(figure, new(left, top + 14), width - Margin);
        var height = (int)(legend.Select(entry => entry.At.Y).DefaultIfEmpty(top - 8).Max() + Margin);
        using var surface = SKSurface.Create(new SKImageInfo(width, height));
        var canvas = surface.Canvas;
        canvas.Clear(SKColors.White);
        placed.ForEach(entry => DrawPanel(canvas, entry.Panel, entry.Drawing, entry.Area, left));
        legend.ForEach(entry => DrawKey(canvas, entry.Curve, entry.At, width - Margin));
        var titleLeft = Math.Max(Margin, (width - Lettering.Width(figure.Title, 19)) / 2);
        Lettering.Draw(canvas, figure.Title, new(titleLeft, 30), width - (2 * Margin), 19);
        using var pixels = surface.PeekPixels();
        using var data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, 5));
        return data!.ToArray();
    }

    private static IPanelDrawing DrawingOf(Panel panel, Figure figure) =>
        panel is MapPanel map ? new MapDrawing(map) : new LineDrawing((LinePanel)panel, figure.Rows[0][0] is MapPanel ? 210 : 420);

    private static void DrawPanel(SKCanvas canvas, Panel panel, IPanelDrawing drawing, SKRect area, float left)
    {
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Layout.Fixed(new PixelPadding(left, drawing.Right, AxisRoom, 8));
        drawing.Draw(plot, new(area.Width, area.Height));
        var saved = canvas.Save();
        canvas.Translate(area.Left - left, area.Top - 8);
        plot.Render(canvas, (int)(left + area.Width + drawing.Right), (int)(8 + area.Height + AxisRoom));
        canvas.RestoreToCount(saved);
        var titleLeft = Math.Max(area.Left, area.MidX - (Lettering.Width(panel.Title) / 2));
        Lettering.Draw(canvas, panel.Title, new(titleLeft, area.Top - 8), area.Width + drawing.Right);
    }

    /// <summary>One legend under all panels, where it hides no data.</summary>
    private static List<(Curve Curve, SKPoint At)> Legend(Figure figure, SKPoint start, float right)
    {
        var curves = figure.Rows.SelectMany(row => row).OfType<LinePanel>().SelectMany(panel => panel.Curves)
            .Where(curve => curve.Label.Length > 0).DistinctBy(curve => (curve.Label, curve.Color)).ToList();
        if (figure.Rows.SelectMany(row => row).Any(panel => panel.Subcells is not null))
        {
            curves.Add(new("in subcells", [], [], $"#{Ink.SubcellTint:x2}{Ink.Subcells[1..]}", Stroke.Filled));
        }

        List<(Curve, SKPoint)> entries = [];
        var at = start;
        foreach (var curve in curves is [{ Label: Scene.Computed }] ? [] : curves)
        {
            var width = Swatch + Lettering.Width(curve.Label);
            at = at.X > start.X && at.X + width > right ? new(start.X, at.Y + LegendLine) : at;
            entries.Add((curve, at));
            at.X += width + 24;
        }

        return entries;
    }

    private static void DrawKey(SKCanvas canvas, Curve curve, SKPoint at, float right)
    {
        using var dashes = curve.Stroke == Stroke.Dashed ? SKPathEffect.CreateDash([6, 4], 0) : null;
        var thickness = curve.Stroke == Stroke.Filled ? 12 : 2;
        using var paint = new SKPaint { Color = SKColor.Parse(curve.Color), StrokeWidth = thickness, PathEffect = dashes };
        canvas.DrawLine(at.X, at.Y - 5, at.X + Swatch - 8, at.Y - 5, paint);
        Lettering.Draw(canvas, curve.Label, new(at.X + Swatch, at.Y), right - at.X - Swatch);
    }
}
