namespace SpecializedDG.Language.Diagnostics;

/// <summary>A model or formula cannot be used. The message is meant for its author.</summary>
public sealed class LanguageException(LawDiagnostic diagnostic) : Exception(diagnostic.Message)
{
    public LawDiagnostic Diagnostic { get; } = diagnostic;
}
