using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using SpecializedDG.Language.Diagnostics;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>Generates kernels from a project's <c>.law</c> files. Each goes through the steps on its own, whatever the C# says.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class LawGenerator : IIncrementalGenerator
{
    /// <summary>The name under which the compiler tracks the costly step.</summary>
    public const string GenerateStep = "Generate";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var texts = context.AdditionalTextsProvider.Where(static text => text.Path.EndsWith(".law", StringComparison.OrdinalIgnoreCase));
        var paths = texts.Select(static (text, _) => text.Path).Collect();
        var outputs = texts
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (pair, cancellation) => Read(pair.Left, pair.Right, cancellation))
            .Combine(paths)
            .Select(static (pair, _) => pair.Left with { Namesake = Namesake(pair.Left.Path, pair.Right) })
            .Select(static (file, cancellation) => (file.Path, file.Text, Result: Generate(file, cancellation)))
            .WithTrackingName(GenerateStep);

        context.RegisterSourceOutput(outputs, static (output, item) =>
        {
            foreach (var diagnostic in item.Result.Diagnostics)
            {
                output.ReportDiagnostic(BuildDiagnostics.Convert(diagnostic, item.Path, item.Text));
            }

            foreach (var file in item.Result.Files)
            {
                output.AddSource($"{Generation.ClassName(item.Path)}/{file.Name}", file.Text);
            }
        });
    }

    private static LawFile Read(AdditionalText text, AnalyzerConfigOptionsProvider options, CancellationToken cancellation) => new(
        text.Path,
        text.GetText(cancellation)?.ToString() ?? "",
        Namespace(Option(options.GlobalOptions, "build_property.RootNamespace")),
        Option(options.GetOptions(text), "build_metadata.AdditionalFiles.Kernels"),
        Option(options.GlobalOptions, "build_property.LawVectors") == "native" ? NativeWidth() : VectorWidths.Both);

    // The generator is built for a framework that has no such type.
    private static VectorWidths NativeWidth() => typeof(object).Assembly.GetType("System.Runtime.Intrinsics.Vector512")
        ?.GetProperty("IsHardwareAccelerated")?.GetValue(null) switch
    {
        true => VectorWidths.Wide,
        false => VectorWidths.Portable,
        _ => VectorWidths.Both,
    };

    private static string? Option(AnalyzerConfigOptions options, string key) =>
        options.TryGetValue(key, out var value) && !string.IsNullOrWhiteSpace(value) ? value : null;

    // A project's name, and so its root namespace, need not be valid C#.
    private static string Namespace(string? root) => string.Join(".", (root ?? "Laws").Split('.')
        .Select(part => string.Concat(part.Select(letter => SyntaxFacts.IsIdentifierPartCharacter(letter) ? letter : '_')))
        .Select(part => SyntaxFacts.IsValidIdentifier(part) && SyntaxFacts.GetKeywordKind(part) == SyntaxKind.None ? part : "_" + part));

    // The compiler compares the names of generated files without regard to case.
    private static string? Namesake(string path, IEnumerable<string> paths) => paths
        .TakeWhile(other => other != path)
        .FirstOrDefault(other => Generation.ClassName(other).Equals(Generation.ClassName(path), StringComparison.OrdinalIgnoreCase));

    private static Generation Generate(LawFile file, CancellationToken cancellation)
    {
        var className = Generation.ClassName(file.Path);
        if (file.Namesake is not null)
        {
            return Refusal(
                BuildDiagnostics.SameClass,
                $"'{file.Namesake}' already gives the class {className}. Rename one of the two files.");
        }

        try
        {
            var selections = file.Setting is null ? [new KernelSelection()] : KernelSetting.Parse(file.Setting);
            return Generation.Run(file.Text, file.Namespace, className, selections, file.Widths, cancellation);
        }
        catch (SelectionException exception)
        {
            return Refusal(BuildDiagnostics.BadSetting, $"In the project's list of kernels for this file: {exception.Message}");
        }
    }

    private static Generation Refusal(Rule rule, string message) =>
        new([], new EquatableArray<LawDiagnostic>([new(rule.Code, rule.Severity, message, 1, 1, 0)]));

    /// <summary>All that a file's kernels depend on. A namesake is an earlier file that gives the same class.</summary>
    private sealed record LawFile(
        string Path, string Text, string Namespace, string? Setting, VectorWidths Widths, string? Namesake = null);
}
