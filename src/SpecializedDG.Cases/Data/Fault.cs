namespace SpecializedDG.Cases.Data;

/// <summary>The one shape of messages about data files.</summary>
internal static class Fault
{
    public static InputException In(string path, string message) => new($"{path}: {message}");

    public static InputException At(string path, int line, string message) => new($"{path}, line {line}: {message}");

    public static string NoData(string what, string span = "the domain") =>
        $"{what} is NODATA and lies inside {span}. Fill the gap, or give \"fill\" beside \"file\".";

    /// <summary>Enough digits for a projected coordinate, and too few to show round-off.</summary>
    public static string Show(double value) => value.ToString("G13", CultureInfo.InvariantCulture);

    public static string Quote(ReadOnlySpan<char> text) => text.Length > 40 ? $"'{text[..40]}...'" : $"'{text}'";
}
