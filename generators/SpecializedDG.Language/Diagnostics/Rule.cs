namespace SpecializedDG.Language.Diagnostics;

/// <summary>One kind of diagnostic.</summary>
public sealed record Rule(string Code, Severity Severity, string Title)
{
    public static IReadOnlyList<Rule> All { get; } = [];
}
