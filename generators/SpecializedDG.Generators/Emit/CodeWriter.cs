using System.Globalization;
using System.Text;

namespace SpecializedDG.Generators.Emit;

/// <summary>Writes indented lines of C#.</summary>
internal sealed class CodeWriter(int depth = 0)
{
    private readonly StringBuilder text = new();

    public void Line(string line = "") => text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');

    public void Open(string header)
    {
        Line(header);
        Begin();
    }

    public void Begin()
    {
        Line("{");
        depth++;
    }

    public void Close(string after = "")
    {
        depth--;
        Line("}" + after);
    }

    /// <summary>Appends lines that carry their own indentation.</summary>
    public void Verbatim(string lines) => text.Append(lines);

    public override string ToString() => text.ToString();

    public static string Literal(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        if (value == 0)
        {
            return 1 / value < 0 ? "-0.0" : "0.0";
        }

        // "R" is shortest, but the .NET Framework under Visual Studio does not always round-trip it.
        var digits = value.ToString("R", CultureInfo.InvariantCulture);
        if (double.Parse(digits, CultureInfo.InvariantCulture) != value)
        {
            digits = value.ToString("G17", CultureInfo.InvariantCulture);
        }

        return digits.IndexOfAny(['.', 'E']) < 0 ? digits + ".0" : digits;
    }

    public static string List<T>(IEnumerable<T> items, Func<T, string> write) => $"[{string.Join(", ", items.Select(write))}]";

    public static string Literal(bool value) => value ? "true" : "false";

    /// <summary>A string literal in which a user's text stays text.</summary>
    public static string Literal(string value) =>
        $"\"{string.Concat(value.Select(c => char.IsLetterOrDigit(c) || c is '_' or '-' or ' ' ? $"{c}" : $"\\u{(int)c:x4}"))}\"";

    /// <summary>The letters, digits and underscores of a user's name, fit to start an identifier.</summary>
    public static string Identifier(string name)
    {
        var kept = string.Concat(name.Where(c => char.IsLetterOrDigit(c) || c == '_'));
        return kept.Length > 0 && char.IsLetter(kept[0]) ? kept : "t" + kept;
    }
}
