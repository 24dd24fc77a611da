using ScottPlot;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Puts the curves of a panel on a plot.</summary>
internal sealed class LineDrawing : IPanelDrawing
{
    private const int MostPoints = 6000;

    private readonly LinePanel panel;
    private readonly Curve[] curves;
    private readonly Interval horizontal;
    private readonly Interval vertical;

    public LineDrawing(LinePanel panel, float height)
    {
        (this.panel, Height) = (panel, panel.IsStrip ? 130 : height);
        curves = [.. panel.Curves.Select(curve => curve.Thin(MostPoints))
            .Select(curve => curve with { X = Scaled(curve.X, panel.LogX), Y = Scaled(curve.Y, panel.LogY) })];
        horizontal = panel.Span
            ?? Interval.Of(curves.SelectMany(curve => curve.X)).Readable().Padded(panel.TicksAtPoints || panel.LogX ? 0.06 : 0);
        vertical = Interval.Of(curves.SelectMany(curve => curve.Y)).Readable().Padded(0.06);
        if (panel.LogY && vertical.Length < 0.5)
        {
            vertical = new(vertical.Lower - 0.2, vertical.Upper + 0.2);
        }
    }

    public float Left => 42 + Marks.Width(VerticalTicks);

    public float Right => 44;

    private float Height { get; }

    private (double, string)[] VerticalTicks => panel.LogY ? Marks.Logarithmic(vertical, Height) : Marks.Vertical(vertical, Height);

    public PixelSize Fit(float width) => new(width, Height);

    public void Draw(Plot plot, PixelSize size)
    {
        foreach (var curve in curves)
        {
            foreach (var (x, y) in Unbroken(curve))
            {
                var line = plot.Add.Scatter(x, y, new Color(curve.Color));
                line.LineWidth = 2;
                line.LinePattern = curve.Stroke == Stroke.Dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
                line.MarkerSize = curve.Stroke == Stroke.Marked || x.Length == 1 ? 6 : 0;
                (line.FillY, line.FillYValue, line.FillYColor) = (curve.Stroke == Stroke.Filled, vertical.Lower, new(curve.Color));
            }
        }

        if (panel.Subcells is { } subcells)
        {
            // ScottPlot may draw a panel twice, which would double the tint on a clear background.
            plot.DataBackground.Color = Colors.White;
            plot.Add.Plottable(new SubcellLayer(subcells, isOutlined: false));
        }

        var points = panel.Curves.SelectMany(curve => curve.X).Distinct().Select(x => (panel.LogX ? Math.Log10(x) : x, Scene.Show(x)));
        Marks.Set(plot.Axes.Bottom, panel.XLabel, panel.TicksAtPoints ? [.. points]
            : panel.LogX ? Marks.Logarithmic(horizontal, size.Width / 2) : Marks.Horizontal(horizontal, size.Width));
        Marks.Set(plot.Axes.Left, panel.YLabel, VerticalTicks);
        plot.Axes.SetLimits(horizontal.Lower, horizontal.Upper, vertical.Lower, vertical.Upper);
    }

    private static double[] Scaled(double[] values, bool logarithmic) => logarithmic ? Array.ConvertAll(values, Math.Log10) : values;

    private static IEnumerable<(double[] X, double[] Y)> Unbroken(Curve curve)
    {
        for (int start = 0, end = 0; end <= curve.X.Length; end++)
        {
            if (end == curve.X.Length || !double.IsFinite(curve.X[end]) || !double.IsFinite(curve.Y[end]))
            {
                if (end > start)
                {
                    yield return (curve.X[start..end], curve.Y[start..end]);
                }

                start = end + 1;
            }
        }
    }
}
