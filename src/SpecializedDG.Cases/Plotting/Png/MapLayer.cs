using ScottPlot;
using ScottPlot.Triangulation;
using SkiaSharp;
using SpecializedDG.Cases.Plotting.Figures;
using SpecializedDG.Cases.Plotting.Results;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Cells that fill the data area, with contours. Unlike ScottPlot's heat map it takes a single row of cells, and contours end at blank ones.</summary>
internal sealed class MapLayer(CellValues cells, IColormap colormap, Interval range, IEnumerable<double> levels) : IPlottable, IHasColorAxis
{
    private const int MostColoured = 1200;
    private const int MostContoured = 300;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public IColormap Colormap => colormap;

    public ScottPlot.Range GetRange() => new(range.Lower, range.Upper);

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        var area = new SKRect(rp.DataRect.Left, rp.DataRect.Top, rp.DataRect.Right, rp.DataRect.Bottom);
        DrawCells(rp.Canvas, area, cells.Thin(MostColoured));
        DrawContours(rp.Canvas, area, cells.Thin(MostContoured));
    }

    /// <summary>A contour that winds through much of the map traces round-off. It would hide the colours and take seconds.</summary>
    private static bool IsNoise(double[] values, int width, int height, double level)
    {
        var crossings = Enumerable.Range(0, values.Length).Count(i =>
            (i % width > 0 && values[i] > level != values[i - 1] > level) || (i >= width && values[i] > level != values[i - width] > level));
        return crossings > Math.Min(12 * (width + height), width + height + (values.Length / 4));
    }

    private void DrawCells(SKCanvas canvas, SKRect area, CellValues shown)
    {
        var (width, height) = (shown.Directions[0].Axis.Cells, shown.Directions[1].Axis.Cells);
        var pixels = new SKColor[width * height];
        for (var i = 0; i < pixels.Length; i++)
        {
            var value = shown.Values[(i % width) + (width * (height - 1 - (i / width)))];
            pixels[i] = double.IsFinite(value) ? colormap.GetColor(Math.Clamp((value - range.Lower) / range.Length, 0, 1)).ToSKColor() : SKColors.Transparent;
        }

        using var bitmap = new SKBitmap(width, height) { Pixels = pixels };
        using var image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, area, new SKSamplingOptions(width > area.Width ? SKFilterMode.Linear : SKFilterMode.Nearest));
    }

    private void DrawContours(SKCanvas canvas, SKRect area, CellValues shown)
    {
        var (width, height) = (shown.Directions[0].Axis.Cells, shown.Directions[1].Axis.Cells);
        var grid = new Coordinates3d[height, width];
        for (var i = 0; i < width * height; i++)
        {
            var (column, row) = (i % width, i / width);
            grid[row, column] = new(area.Left + ((column + 0.5) / width * area.Width), area.Bottom - ((row + 0.5) / height * area.Height), (shown.Values[i] - range.Lower) / range.Length);
        }

        using var path = new SKPath();
        double[] heights = [.. levels.Where(level => !IsNoise(shown.Values, width, height, level)).Select(level => (level - range.Lower) / range.Length)];
        foreach (var contour in RectangularGrid.GetContourLines(grid, heights, fixContourDirections: false))
        {
            foreach (var (from, to) in contour.Path.Points.Zip(contour.Path.Points.Skip(1)).Where(ends => ends.First.AreReal && ends.Second.AreReal))
            {
                path.MoveTo((float)from.X, (float)from.Y);
                path.LineTo((float)to.X, (float)to.Y);
            }
        }

        using var paint = new SKPaint { Color = SKColors.Black.WithAlpha(90), IsStroke = true, StrokeWidth = 1, IsAntialias = true };
        canvas.DrawPath(path, paint);
    }
}
