using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using SpecializedDG.Language.Diagnostics;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>The faults that only a build can have, and the way from any fault to the compiler's diagnostics.</summary>
internal static class BuildDiagnostics
{
    public static Rule BadSetting { get; } = new("SDG101", Severity.Error, "The list of kernels is malformed or does not fit the model");

    public static Rule SameClass { get; } = new("SDG102", Severity.Error, "Two model files give the same class");

    public static Diagnostic Convert(LawDiagnostic diagnostic, string path, string text)
    {
        var title = Rule.All.Concat([BadSetting, SameClass]).FirstOrDefault(rule => rule.Code == diagnostic.Code)?.Title ?? diagnostic.Code;
        var severity = diagnostic.Severity == Severity.Error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var descriptor = new DiagnosticDescriptor(diagnostic.Code, title, "{0}", "SpecializedDG", severity, isEnabledByDefault: true);
        return Diagnostic.Create(descriptor, Locate(diagnostic, path, SourceText.From(text)), diagnostic.Message);
    }

    private static Location Locate(LawDiagnostic diagnostic, string path, SourceText text)
    {
        var line = text.Lines[Math.Max(0, Math.Min(diagnostic.Line, text.Lines.Count) - 1)];
        var start = Math.Min(line.Start + Math.Max(0, diagnostic.Column - 1), line.End);
        var span = TextSpan.FromBounds(start, Math.Min(start + diagnostic.Length, line.End));
        return Location.Create(path, span, text.Lines.GetLinePositionSpan(span));
    }
}
