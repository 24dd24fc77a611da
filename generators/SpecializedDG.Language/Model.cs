using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Language;

/// <summary>The model, unless one of the diagnostics is an error.</summary>
public sealed record ModelResult(Model? Model, IReadOnlyList<LawDiagnostic> Diagnostics);

/// <summary>A checked model file. It is immutable and safe to share between threads.</summary>
public sealed class Model
{
    public string Name { get; } = "";

    public IReadOnlyList<int> Dimensions { get; } = [];

    public IReadOnlyList<KeyValuePair<string, double>> Parameters { get; } = [];

    public IReadOnlyList<string> Fields { get; } = [];

    public IReadOnlyList<string> Equilibria { get; } = [];

    public static ModelResult Read(string text) => throw new NotImplementedException();

    public Law Expand(int dimension, IReadOnlyDictionary<string, double>? parameters = null) => throw new NotImplementedException(Name);
}
