using SpecializedDG.Language.Expansion;

namespace SpecializedDG.Language;

/// <summary>The model, unless one of the diagnostics is an error.</summary>
public sealed record ModelResult(Model? Model, IReadOnlyList<LawDiagnostic> Diagnostics);

/// <summary>A checked model file. It is immutable and safe to share between threads.</summary>
public sealed class Model
{
    private static readonly Dictionary<string, double> Defaults = [];

    private Model(ModelSyntax syntax, IReadOnlyList<int> dimensions, Law law)
    {
        (Syntax, Name, Dimensions, Parameters) = (syntax, law.Name, dimensions, law.Parameters);
        Fields = [.. law.Fields.Select(symbol => symbol.Name)];
        Equilibria = [.. law.Equilibria.Select(block => block.Name)];
    }

    public string Name { get; }

    /// <summary>The dimensions it allows, in rising order.</summary>
    public IReadOnlyList<int> Dimensions { get; }

    /// <summary>The parameters with their default values.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Parameters { get; }

    public IReadOnlyList<string> Fields { get; }

    /// <summary>The names of the equilibrium blocks. The first is the default.</summary>
    public IReadOnlyList<string> Equilibria { get; }

    internal ModelSyntax Syntax { get; }

    /// <summary>Checks syntax, names and kinds, in every dimension. The physics is left to <see cref="Physics.PhysicsCheck"/>.</summary>
    public static ModelResult Read(string text)
    {
        var diagnostics = new DiagnosticBag();
        var syntax = diagnostics.Try(() => new ModelParser(diagnostics).Parse(text));
        if (syntax is null || syntax.IsIncomplete || !Declarations.Check(syntax, diagnostics))
        {
            return new(null, diagnostics.InOrder());
        }

        IReadOnlyList<int> dimensions = syntax.Dimensions ?? [1, 2, 3];
        ExpandedModel?[] expansions =
            [.. dimensions.Select(dimension => Expander.Expand(syntax, dimension, Geometry.Plain, Defaults, diagnostics))];
        return new(diagnostics.Failures == 0 ? new(syntax, dimensions, expansions[0]!.Law) : null, diagnostics.InOrder());
    }

    /// <summary>The law in one dimension, on a graph of its own.</summary>
    /// <param name="dimension">One of <see cref="Dimensions"/>.</param>
    /// <param name="parameters">Values in place of defaults. A parameter defined from others follows them unless it is given too.</param>
    /// <exception cref="LanguageException">The model lacks the dimension or a parameter, or is not valid with these values.</exception>
    public Law Expand(int dimension, IReadOnlyDictionary<string, double>? parameters = null) => ExpandFully(dimension, parameters).Law;

    /// <summary>The same for a mesh that is curved or stretched, or that gives vectors more components.</summary>
    /// <exception cref="LanguageException">As above, or the model is not valid there.</exception>
    public Law Expand(int dimension, IReadOnlyDictionary<string, double>? parameters, Geometry geometry) =>
        ExpandFully(dimension, parameters, geometry).Law;

    internal ExpandedModel ExpandFully(int dimension, IReadOnlyDictionary<string, double>? parameters, Geometry? geometry = null)
    {
        if (!Dimensions.Contains(dimension))
        {
            throw Rule.NotAllowedHere.Fault(
                Syntax.Span, $"The model '{Name}' is not for {dimension}D. Its dimensions are {string.Join(", ", Dimensions)}.");
        }

        string[] names = [.. Parameters.Select(parameter => parameter.Key)];
        if (parameters?.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw Rule.UnknownName.Fault(
                Syntax.Span, $"The model '{Name}' has no parameter '{unknown}'.{Spelling.Suggest(unknown, names)}");
        }

        var diagnostics = new DiagnosticBag();
        return Expander.Expand(Syntax, dimension, geometry ?? Geometry.Plain, parameters ?? Defaults, diagnostics)
            ?? throw new LanguageException(diagnostics.InOrder()[0]);
    }
}
