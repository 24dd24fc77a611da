using ScottPlot;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Chooses the ticks of an axis. ScottPlot's own labels round a wave of 1e-6 away.</summary>
internal static class Marks
{
    public static (double Position, string Label)[] Vertical(Interval range, float pixels) => range.Ticks(pixels / 38);

    public static (double Position, string Label)[] Horizontal(Interval range, float pixels) =>
        range.Ticks(pixels / Math.Max(60, Width(range.Ticks(pixels / 60)) + 20));

    /// <summary>For a range of decimal logarithms: powers of ten, and 2 and 5 times them where there is room.</summary>
    public static (double Position, string Label)[] Logarithmic(Interval range, float pixels)
    {
        var stride = (int)Math.Ceiling(range.Length * 32 / pixels);
        int[] multiples = pixels / range.Length > 500 ? [1, 2, 3, 4, 5, 6, 8] : pixels / range.Length > 110 ? [1, 2, 5] : [1];
        var plain = range.Lower > -3 && range.Upper < 6;
        return [.. from power in Enumerable.Range((int)Math.Floor(range.Lower), (int)range.Length + 2)
                   where power % stride == 0
                   from multiple in multiples
                   let position = power + Math.Log10(multiple)
                   where position >= range.Lower && position <= range.Upper
                   select (position, plain ? Scene.Show(Math.Pow(10, position)) : $"{multiple}e{power}")];
    }

    public static float Width((double Position, string Label)[] ticks) =>
        ticks.Select(tick => Lettering.Width(tick.Label)).DefaultIfEmpty().Max();

    public static void Set(IAxis axis, string label, (double Position, string Label)[] ticks)
    {
        axis.Label.Text = label;
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. ticks.Select(tick => Tick.Major(tick.Position, tick.Label))]);
        Lettering.Apply(axis.Label);
        Lettering.Apply(axis.TickLabelStyle);
        axis.TickLabelStyle.OffsetY = 3;
    }
}
