using SpecializedDG.Language;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>The C# for a model file, and its faults. There are no files if one of them is an error.</summary>
public sealed record Generation(IReadOnlyList<GeneratedFile> Files, IReadOnlyList<LawDiagnostic> Diagnostics)
{
    /// <summary>Reads and checks a model, and writes its kernels. The build and <c>sdg</c> both come through here.</summary>
    /// <exception cref="SelectionException">The model cannot supply the selections.</exception>
    public static Generation Run(
        string text, string namespaceName, string className, IReadOnlyList<KernelSelection> selections, VectorWidths widths,
        CancellationToken cancellation = default)
    {
        var (model, faults) = Model.Read(text);
        var diagnostics = faults.ToList();
        try
        {
            if (model is not null)
            {
                var plans = Plan(model, selections);
                foreach (var parameters in ParameterSets(selections))
                {
                    cancellation.ThrowIfCancellationRequested();
                    diagnostics.AddRange(PhysicsCheck.Run(model, parameters).Diagnostics);
                }

                if (plans.Count > 0 && diagnostics.All(diagnostic => diagnostic.Severity != Severity.Error))
                {
                    cancellation.ThrowIfCancellationRequested();
                    return Result(KernelSource.Write(namespaceName, className, plans, widths));
                }
            }
        }
        catch (LanguageException exception)
        {
            diagnostics.Add(exception.Diagnostic);
        }

        return Result([]);

        Generation Result(IEnumerable<GeneratedFile> files) =>
            new(new EquatableArray<GeneratedFile>(files), new EquatableArray<LawDiagnostic>(diagnostics.Distinct()));
    }

    /// <summary>The class for a model file: <c>shallow_water.law</c> gives <c>ShallowWaterKernels</c>. Other signs are dropped.</summary>
    public static string ClassName(string path)
    {
        var stem = path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
        stem = stem.EndsWith(".law", StringComparison.OrdinalIgnoreCase) ? stem.Substring(0, stem.Length - ".law".Length) : stem;
        var words = new string([.. stem.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' ')])
            .Split([' '], StringSplitOptions.RemoveEmptyEntries);
        var name = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1))) + "Kernels";
        return char.IsDigit(name[0]) ? "_" + name : name;
    }

    private static IReadOnlyList<KernelPlan> Plan(Model model, IReadOnlyList<KernelSelection> selections)
    {
        var planner = new Planner(model);
        foreach (var selection in selections)
        {
            planner.Add(selection);
        }

        if (selections.Count == 0 || planner.Plans.Count > 0)
        {
            return planner.Plans;
        }

        throw new SelectionException(selections.Any(selection => selection.Dimensions.Intersect(model.Dimensions).Any())
            ? "The modal space exists in 1D and 2D only, and has no non-conservative products and no 'nonnegative'. "
                + "Choose the collocated space."
            : $"The model '{model.Name}' is restricted to dimensions {string.Join(", ", model.Dimensions)}. Choose one of those.");
    }

    private static IEnumerable<IReadOnlyDictionary<string, double>> ParameterSets(IReadOnlyList<KernelSelection> selections) =>
        selections.DefaultIfEmpty(new())
            .Select(selection => selection.Parameters)
            .GroupBy(parameters => new EquatableArray<(string, double)>(
                parameters.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, pair.Value))))
            .Select(group => group.First());
}
