using ScottPlot;
using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Puts a colour map on a plot, with contours at round values.</summary>
internal sealed class MapDrawing(MapPanel panel) : IPanelDrawing
{
    private const float Tallest = 520;
    private const float BarWidth = 16;

    private readonly Interval horizontal = Interval.Of(panel.Cells.Directions[0].Axis);
    private readonly Interval vertical = Interval.Of(panel.Cells.Directions[1].Axis);
    private readonly Interval range = panel.Range;

    public float Left => 42 + Marks.Width(Marks.Vertical(vertical, Tallest));

    public float Right => BarWidth + 40 + Marks.Width(range.Ticks(12));

    /// <summary>True to scale, unless the domain is a sliver.</summary>
    public PixelSize Fit(float width)
    {
        var aspect = (float)Math.Clamp(vertical.Length / horizontal.Length, 0.2, 4);
        return width * aspect <= Tallest ? new(width, width * aspect) : new(Tallest / aspect, Tallest);
    }

    public void Draw(Plot plot, PixelSize size)
    {
        if (panel.Voids is { } voids)
        {
            plot.Add.Plottable(new MapLayer(voids, Ink.Of(Shading.Void), new(0, 1), []));
        }

        if (panel.Ground?.Heights is { } ground)
        {
            var heights = Interval.Of(ground.Values).Readable();
            plot.Add.Plottable(new MapLayer(ground, Ink.Of(Shading.Ground), heights, heights.Ticks(16).Select(tick => tick.Position)));
        }

        // Round-off crosses a signed map's zero everywhere, and a contour at an end of the range outlines only noise.
        var ticks = range.Ticks(Math.Min(12, size.Height / 22));
        var inner = range.Padded(-0.01);
        var levels = range.Ticks(24).Select(tick => tick.Position)
            .Where(level => level > inner.Lower && level < inner.Upper && (level != 0 || panel.Shading != Shading.Signed));
        var layer = new MapLayer(panel.Cells, Ink.Of(panel.Shading), range, levels);
        MapLayer[] shade = panel.Ground?.Relief is { } relief
            ? [new(relief, Ink.Of(Shading.Relief), new(0, 1), []) { Blend = SKBlendMode.Multiply }]
            : [];
        Array.ForEach<MapLayer>(panel.Shading == Shading.Water ? [layer, .. shade] : [.. shade, layer], each => plot.Add.Plottable(each));
        if (panel.Subcells is { } subcells)
        {
            plot.Add.Plottable(new SubcellLayer(subcells, isOutlined: true));
        }

        foreach (var cut in panel.Cuts)
        {
            var line = plot.Add.ScatterLine(Array.ConvertAll(cut, at => at.U), Array.ConvertAll(cut, at => at.V), Colors.Gray);
            (line.LineWidth, line.LinePattern) = (1, LinePattern.Dotted);
        }

        var bar = plot.Add.ColorBar(layer);
        bar.Width = BarWidth;
        plot.Axes.Right.MinimumSize = plot.Axes.Right.MaximumSize = 12;
        Marks.Set(bar.Axis, "", ticks);
        Marks.Set(plot.Axes.Bottom, panel.XLabel, Marks.Horizontal(horizontal, size.Width));
        Marks.Set(plot.Axes.Left, panel.YLabel, Marks.Vertical(vertical, size.Height));
        plot.HideGrid();
        plot.Axes.SetLimits(horizontal.Lower, horizontal.Upper, vertical.Lower, vertical.Upper);
    }
}
