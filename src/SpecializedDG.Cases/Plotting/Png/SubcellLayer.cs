using ScottPlot;
using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Tints the cells that are in subcells and outlines each patch of them. Along a line they are bands.</summary>
internal sealed class SubcellLayer(CellValues marks, bool isOutlined) : IPlottable
{
    private const int MostMarks = 600;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        var (shown, area) = (marks.Greatest(MostMarks), rp.DataRect);
        var width = shown.Directions[0].Axis.Cells;
        var height = shown.Values.Length / width;
        int X(int column) => (int)Math.Round(area.Left + (area.Width * column / width));
        int Y(int row) => (int)Math.Round(area.Bottom - (area.Height * row / height));
        using var patches = new SKRegion();
        for (var row = 0; row < height; row++)
        {
            var cells = shown.Values.AsSpan(row * width, width);
            foreach (var run in cells.Split(0.0))
            {
                if (run.GetOffsetAndLength(width) is (var first, > 0 and var count))
                {
                    // A patch is at least a pixel wide and high.
                    var (left, top) = (X(first), Y(row + 1));
                    var (right, bottom) = (Math.Max(left + 1, X(first + count)), Math.Max(top + 1, Y(row)));
                    patches.Op(new SKRectI(left, top, right, bottom), SKRegionOperation.Union);
                }
            }
        }

        using var outline = patches.GetBoundaryPath() ?? new();
        using var tint = new SKPaint { Color = SKColor.Parse(Ink.Subcells).WithAlpha(Ink.SubcellTint) };
        using var pen = new SKPaint { Color = SKColor.Parse(Ink.Subcells), IsStroke = true, StrokeWidth = 1 };
        rp.Canvas.DrawPath(outline, tint);
        if (isOutlined)
        {
            rp.Canvas.DrawPath(outline, pen);
        }
    }
}
