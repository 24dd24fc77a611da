using csFastFloat;

namespace SpecializedDG.Cases.Data;

/// <summary>
/// Reads the numbers of one file, with a decimal point or a decimal comma. A number such as 1,234 has two readings,
/// so the reader notes what the file's other numbers show.
/// </summary>
/// <param name="thousands">The mark known to separate thousands, if any.</param>
internal sealed partial class NumberReader(char? thousands = null)
{
    private static readonly HashSet<string> Gaps = new(
        ["", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "null", "none", "nodata", "*", "-", "-1.#ind", "1.#qnan"],
        StringComparer.OrdinalIgnoreCase);

    private bool decimalPoint;
    private bool decimalComma;
    private bool doubtfulPoint;

    /// <summary>The line being read, for <see cref="Doubt"/>.</summary>
    public int Line { get; set; }

    /// <summary>The first number whose comma may separate either decimals or thousands.</summary>
    public (int Line, string Text)? Doubt { get; private set; }

    /// <summary>Whether a word is a usual way to say that there is no value.</summary>
    public static bool IsGap(ReadOnlySpan<char> text) => Gaps.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text);

    /// <summary>Whether a word is a gap, an infinity or beyond double precision, as the rounded extremes of that type are.</summary>
    public static bool IsNotFinite(string text) =>
        IsGap(text) || text.TrimStart('-', '+').ToLowerInvariant() is "inf" or "1.#inf"
        || (double.TryParse(text, CultureInfo.InvariantCulture, out var value) && !double.IsFinite(value));

    public static bool IsNumber(string text) => new NumberReader().TryRead(text, out _);

    /// <summary>Reads a finite number.</summary>
    public bool TryRead(ReadOnlySpan<char> text, out double value)
    {
        if (thousands != '.' && IsPlain(text, '.', out value))
        {
            if (!decimalPoint && text.Contains('.'))
            {
                Note('.', text);
            }

            return true;
        }

        return (decimalComma && IsPlain(text, ',', out value)) || TryReadSpelled(text, out value);
    }

    /// <summary>
    /// After the whole file: the mark that separates thousands if some number was misread for want of knowing it.
    /// False if the file does not tell.
    /// </summary>
    public bool TrySettle(bool commaIsUsual, out char? mark)
    {
        mark = (decimalPoint, decimalComma) switch
        {
            (true, false) when Doubt is not null => ',',
            (false, true) when doubtfulPoint => '.',
            _ => null,
        };
        return Doubt is null || decimalPoint != decimalComma || (commaIsUsual && !decimalPoint && !doubtfulPoint);
    }

    private static bool IsPlain(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        return text.Length > 0 && FastDoubleParser.TryParseDouble(text, out var used, out value, NumberStyles.Float, point)
            && used == text.Length && double.IsFinite(value);
    }

    private bool TryReadSpelled(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 400)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                '\u2212' or '\u2013' => '-',
                'D' or 'd' => 'e',
                '\u00A0' or '\u202F' or '\u2009' or '\u2019' => '\'',
                >= '\uFF0B' and <= '\uFF19' => (char)(text[i] - 0xFEE0),
                _ => text[i],
            };
        }

        var mark = plain.ContainsAny(".,'") && Grouped().IsMatch(plain) ? plain[plain.IndexOfAny(".,'")] : '\0';
        var grouped = mark != '\0' && (mark == thousands || mark == '\'' || !IsDoubtful(plain));
        var length = 0;
        foreach (var character in plain)
        {
            if (!grouped || character != mark)
            {
                plain[length++] = character;
            }
        }

        plain = plain[..length];
        var point = plain.Contains(',') ? ',' : '.';
        if (!IsPlain(plain, point, out value))
        {
            return false;
        }

        if (plain.Contains(point))
        {
            Note(point, plain);
        }
        else if (grouped && mark != '\'')
        {
            Note(mark == ',' ? '.' : ',', plain);
        }

        return true;
    }

    private void Note(char point, ReadOnlySpan<char> text)
    {
        var doubtful = IsDoubtful(text);
        if (point == '.')
        {
            doubtfulPoint |= doubtful;
            decimalPoint |= !doubtful;
        }
        else
        {
            Doubt ??= doubtful ? (Line, text.ToString()) : null;
            decimalComma |= !doubtful;
        }
    }

    /// <summary>One to three digits, a mark, and three digits.</summary>
    private static bool IsDoubtful(ReadOnlySpan<char> text) =>
        text.TrimStart("+-") is [>= '1' and <= '9', .. { Length: <= 2 }, '.' or ',', _, _, _] digits
        && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,'])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
