namespace SpecializedDG.Language.Diagnostics;

public enum Severity
{
    Warning,
    Error,
}

/// <summary>A fault in a model or a formula. Lines and columns count from 1, columns in UTF-16 units.</summary>
public sealed record LawDiagnostic(string Code, Severity Severity, string Message, int Line, int Column, int Length)
{
    private const int ExcerptWidth = 120;

    /// <summary>The message in the compiler's format, followed by <see cref="Excerpt"/>.</summary>
    public string Render(string fileName, string text) =>
        $"{fileName}({Line},{Column}): {(Severity == Severity.Error ? "error" : "warning")} {Code}: {Message}\n{Excerpt(text)}";

    /// <summary>Two indented lines: the faulty one, shortened if it is long, and carets under the fault.</summary>
    public string Excerpt(string text)
    {
        var line = text.Replace("\r\n", "\n").Split('\n', '\r').ElementAtOrDefault(Line - 1) ?? "";
        var column = Math.Min(Column - 1, line.Length);
        var start = line.Length > ExcerptWidth ? Math.Max(0, column - (ExcerptWidth / 2)) : 0;
        var end = Math.Min(line.Length, start + ExcerptWidth);
        var before = start > 0 ? "    ..." : "    ";
        var shown = string.Concat(line[start..end].Select(c => char.IsControl(c) ? ' ' : c));
        var carets = new string('^', Math.Max(1, Math.Min(Length, end - column)));
        return $"{before}{shown}{(end < line.Length ? "..." : "")}\n{new string(' ', before.Length + column - start)}{carets}";
    }
}
