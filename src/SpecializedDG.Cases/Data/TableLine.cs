using System.Buffers;

namespace SpecializedDG.Cases.Data;

/// <summary>A line of a table that holds something, and the cutting of it into cells.</summary>
internal readonly partial record struct TableLine(int Number, string Text)
{
    /// <summary>The separator that stands for any run of blanks.</summary>
    public const char Blanks = ' ';

    private static readonly SearchValues<char> Filler = SearchValues.Create(" \t,;|\"\u00A0\uFEFF\x1A");

    public bool IsComment => IsCommentText(Text);

    /// <summary>A spreadsheet's error value, such as #N/A, starts a row and not a comment.</summary>
    public static bool IsCommentText(ReadOnlySpan<char> text) =>
        text.TrimStart() is ['#' or '%', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(text);

    /// <summary>Bare separators, or the fence of a pasted block of code.</summary>
    public static bool IsBlankText(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(Filler) || text.StartsWith("```");

    public static IEnumerable<TableLine> All(TextReader reader, int first = 1)
    {
        for (var number = first; reader.ReadLine() is { } text; number++)
        {
            if (!IsBlankText(text))
            {
                yield return new(number, text);
            }
        }
    }

    /// <summary>The cells, without quotes and outer blanks, and without the empty ones at the end.</summary>
    public List<string> Cells(char separator)
    {
        List<string> cells = [];
        var rest = IsComment ? Text.AsSpan().TrimStart().TrimStart("#%/") : Text;
        while (true)
        {
            rest = rest.TrimStart(separator == '\t' ? " " : " \t");
            if (rest.IsEmpty || (separator == Blanks && rest[0] == '#' && !SpreadsheetError().IsMatch(rest)))
            {
                break;
            }

            var quoted = QuotedLength(rest);
            var end = separator == Blanks ? rest[quoted..].IndexOfAny(' ', '\t') : rest[quoted..].IndexOf(separator);
            var cell = (end < 0 ? rest : rest[..(quoted + end)]).Trim();
            if (cell.IndexOf('#') is > 0 and var remark
                && NumberReader.IsNumber(cell[..remark].TrimEnd().ToString()) && char.IsWhiteSpace(cell[remark - 1]))
            {
                cells.Add(cell[..remark].TrimEnd().ToString());
                break;
            }

            cells.Add(quoted > 0 && quoted == cell.Length ? cell[1..^1].Trim().ToString().Replace("\"\"", "\"") : cell.ToString());
            rest = end < 0 ? [] : rest[(quoted + end + 1)..];
        }

        while (cells is [.., ""])
        {
            cells.RemoveAt(cells.Count - 1);
        }

        return cells;
    }

    private static int QuotedLength(ReadOnlySpan<char> text)
    {
        for (var i = 1; text[0] == '"' && i < text.Length; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
            {
                return i;
            }
        }

        return 0;
    }

    [GeneratedRegex(@"^\s*#([A-Z/0]+[!?]|N/[ABD]|NV|#+(?=\s*[,;\t]|\s+-?[0-9]))([\s,;]|$)")]
    private static partial Regex SpreadsheetError();
}
