namespace SpecializedDG.Cases.Data;

/// <summary>
/// The rising centres of samples along one axis. Each sample stands for the cell that reaches halfway to its neighbours.
/// Positions are kept relative to an origin, so that projected coordinates lose no digits.
/// </summary>
internal sealed class SampleAxis(double origin, double[] centres, double lower, double upper)
{
    /// <summary>The most along one axis of a binary file: the equator in steps of 10 m. A header that claims more is damaged.</summary>
    public const int MostSamples = 1 << 22;

    // Coordinates carry round-off, and a cell size may have as few as six digits; neither excuses much of a cell.
    private const double RoundOff = 1e-15;
    private const double SixDigits = 5e-6;
    private const double MostOfCell = 0.01;

    /// <summary>The axis along which data do not vary.</summary>
    public static readonly SampleAxis Unbounded = new(0, [0], double.NegativeInfinity, double.PositiveInfinity);

    public int Count => centres.Length;

    public double Lower => origin + lower;

    public double Upper => origin + upper;

    /// <summary>The mean distance between two or more samples.</summary>
    public double Spacing => (centres[^1] - centres[0]) / (Count - 1);

    public static SampleAxis Uniform(double origin, bool isCentre, double spacing, int count)
    {
        var first = isCentre ? 0 : 0.5;
        return new(origin, [.. Enumerable.Range(0, count).Select(i => (i + first) * spacing)],
            (first - 0.5) * spacing, (count + first - 0.5) * spacing);
    }

    /// <summary>The outermost cells reach as far out as in.</summary>
    public static SampleAxis Through(double[] centres) => centres.Length == 1
        ? new(0, centres, centres[0], centres[0])
        : new(0, centres, centres[0] - ((centres[1] - centres[0]) / 2), centres[^1] + ((centres[^1] - centres[^2]) / 2));

    public double Centre(int index) => origin + centres[index];

    public double[] Centres() => [.. centres.Select(centre => origin + centre)];

    public bool Covers(Axis domain) => Lower <= domain.Lower + Slack && Upper >= domain.Upper - Slack;

    /// <summary>The first and the last sample whose cells lie at least partly in the domain.</summary>
    public (int First, int Last) Within(Axis domain)
    {
        var slack = Math.Min(Slack, (domain.Upper - domain.Lower) / 4);
        return (Nearest(domain.Lower + slack), Nearest(domain.Upper - slack));
    }

    /// <summary>These samples alone, with the same extent.</summary>
    public SampleAxis Slice(int first, int last) => new(origin, centres[first..(last + 1)], lower, upper);

    /// <summary>The last sample at or before a position, and the weight of the next one, which is 0 beyond the outermost.</summary>
    public (int Index, double Weight) Locate(double position)
    {
        var offset = position - origin;
        if (!(offset > centres[0]) || offset >= centres[^1])
        {
            return (offset > centres[0] ? Count - 1 : 0, 0);
        }

        var index = Math.Min(Count - 2, (int)((offset - centres[0]) / (centres[^1] - centres[0]) * (Count - 1)));
        if (offset < centres[index] || offset >= centres[index + 1])
        {
            var found = Array.BinarySearch(centres, offset);
            index = found >= 0 ? found : ~found - 1;
        }

        return (index, (offset - centres[index]) / (centres[index + 1] - centres[index]));
    }

    public int Nearest(double position) => Locate(position) is var (index, weight) && weight > 0.5 ? index + 1 : index;

    private double Slack => double.IsFinite(upper)
        ? (RoundOff * Math.Max(Math.Abs(Lower), Math.Abs(Upper))) + ((upper - lower) * Math.Min(SixDigits, MostOfCell / Count))
        : 0;
}
