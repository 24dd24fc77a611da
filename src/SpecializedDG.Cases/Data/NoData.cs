namespace SpecializedDG.Cases.Data;

/// <summary>The customary marks for missing data. A conversion keeps them, but often loses the header that names them.</summary>
internal static class NoData
{
    /// <summary>What NetCDF leaves in floating-point values that were never written.</summary>
    private const double Unwritten = 9.969209968386869e36;

    /// <summary>An extreme of a type may be written with as few as two digits: -3.4e38.</summary>
    private const double LostDigits = 1e-3;

    /// <summary>A sound sample within this share of a mark shows that the data do reach it, as the sea floor reaches -9999.</summary>
    private const double Near = 0.05;

    private const double LeastMark = 9999;

    public static bool IsMark(double value) => Math.Abs(value) >= LeastMark
        && (value is -9999 or -99999 or -999999 or -9999999 or short.MinValue or -short.MaxValue or int.MinValue or -int.MaxValue
            || value < float.MinValue || IsAbout(value, float.MaxValue) || IsAbout(value, Unwritten)
            || Math.Abs(value) > (1 - LostDigits) * double.MaxValue);

    /// <summary>Turns the marks among samples, which lie in rows of this length, into NaN.</summary>
    public static void Erase(double[] values, int width)
    {
        for (var at = 0; at < values.Length; at++)
        {
            if (IsMark(values[at]) && !IsReached(values, width, at))
            {
                values[at] = double.NaN;
            }
        }
    }

    private static bool IsAbout(double value, double size) => Math.Abs((Math.Abs(value) / size) - 1) < LostDigits;

    private static bool IsReached(double[] values, int width, int at)
    {
        var column = at % width;
        ReadOnlySpan<long> neighbours = [column > 0 ? at - 1 : -1, column + 1 < width ? at + 1 : -1, at - width, (long)at + width];
        foreach (var other in neighbours)
        {
            if (other >= 0 && other < values.Length && Math.Abs((values[other] / values[at]) - 1) < Near && !IsMark(values[other]))
            {
                return true;
            }
        }

        return false;
    }
}
