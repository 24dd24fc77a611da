namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>The range of an axis or a colour bar.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Values that vary by less than this share of their size are a constant but for round-off.</summary>
    public const double Flat = 1e-11;

    // Near the subnormal numbers, a range cannot be divided into ticks.
    private const double Underflow = 1e-290;

    public double Length => Upper - Lower;

    public double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>The range of the finite values, or [0, 0].</summary>
    public static Interval Of(IEnumerable<double> values)
    {
        var (lower, upper) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values.Where(double.IsFinite))
        {
            (lower, upper) = (Math.Min(lower, value), Math.Max(upper, value));
        }

        return lower <= upper ? new(lower, upper) : default;
    }

    public static Interval Of(Axis axis) => new(axis.Lower, axis.Upper);

    public Interval AboutZero() => new(-Magnitude, Magnitude);

    /// <summary>Opens up a range that is a constant but for round-off, which then draws flat.</summary>
    public Interval Readable() =>
        Magnitude < Underflow ? new(-1, 1) : Length > Flat * Magnitude ? this : new(Lower - (0.05 * Magnitude), Upper + (0.05 * Magnitude));

    public Interval Padded(double share) => new(Lower - (share * Length), Upper + (share * Length));

    /// <summary>At most about so many round values, but at least two, labelled with just the digits that tell them apart.</summary>
    public (double Position, string Label)[] Ticks(double count)
    {
        var rough = Length / Math.Max(count, 2);
        var exponent = (int)Math.Floor(Math.Log10(rough));
        var multiple = ((int[])[1, 2, 5, 10]).First(factor => factor == 10 || factor * Math.Pow(10, exponent) >= rough * (1 - 1e-9));
        (multiple, exponent) = multiple == 10 ? (1, exponent + 1) : (multiple, exponent);
        var step = multiple * Math.Pow(10, exponent);
        var (first, last) = (Math.Ceiling((Lower / step) - 1e-9), Math.Floor((Upper / step) + 1e-9));
        if (last <= first && count < 8)
        {
            return Ticks(Math.Max(count, 2) + 1);
        }

        var positions = Enumerable.Range(0, (int)(last - first) + 1).Select(i => ((first + i) * step) + 0.0).ToArray();

        var leading = (int)Math.Floor(Math.Log10(Math.Max(step, Of(positions).Magnitude)) + 1e-9);
        var power = leading is < -3 or > 7 ? leading : 0;
        var (format, suffix) = ($"F{Math.Max(0, power - exponent)}", power == 0 ? "" : $"e{power}");
        return Array.ConvertAll(positions, position =>
            (position, position == 0 ? "0" : (position / Math.Pow(10, power)).ToString(format, CultureInfo.InvariantCulture) + suffix));
    }
}
