using SpecializedDG.Language;
using SpecializedDG.Models;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The keys <c>model</c>, <c>parameters</c> and <c>define</c>.</summary>
internal sealed class ModelSection
{
    private readonly Node name;

    public ModelSection(Node name, CaseFiles files)
    {
        this.name = name;
        var written = name.String().Trim();
        var shipped = ShippedModels.Names.FirstOrDefault(known => known.Equals(written, StringComparison.OrdinalIgnoreCase));
        if (shipped is null && written.IndexOfAny(['.', '/', '\\']) < 0)
        {
            throw name.Fault($"there is no model '{written}'.{Spelling.Suggest(written, ShippedModels.Names)} "
                + $"Choose from {string.Join(", ", ShippedModels.Names)}, or name a .law file.");
        }

        Name = shipped ?? written;
        Path = shipped is null ? files.Find(name) : $"{shipped}.law";
        Text = shipped is null ? TextFile.ReadSource(Path) : ShippedModels.Text(shipped)!;
        var (model, diagnostics) = Model.Read(Text);
        Warnings = [.. diagnostics.Select(diagnostic => diagnostic.Render(Path, Text))];
        Model = model ?? throw new InputException(string.Join('\n', Warnings));
    }

    /// <summary>A shipped model's name, or the path as written.</summary>
    public string Name { get; }

    public string Path { get; }

    public string Text { get; }

    public Model Model { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Expands the model with the case's parameters, and checks the definitions against it.</summary>
    public (Scope Constants, Dictionary<string, double> Parameters) Expand(int dimension, Geometry geometry, Node? parameters, Node? define)
    {
        if (!Model.Dimensions.Contains(dimension))
        {
            throw name.Fault($"the model is written for dimension {string.Join(" and ", Model.Dimensions)}, but the mesh has {dimension}.");
        }

        var law = Expand(dimension, geometry, [], name);
        var definitions = Definitions(define, law);
        var given = parameters?.Members("{ \"gamma\": \"5/3\" }") ?? [];
        var names = Model.Parameters.Select(parameter => parameter.Key).ToList();
        if (given.FirstOrDefault(node => !names.Contains(node.Name)) is { } unknown)
        {
            throw unknown.Fault($"the model has no parameter '{unknown.Name}'.{Spelling.Suggest(unknown.Name, names)} "
                + CaseFormulas.Listing("parameters", names));
        }

        // A value may use a parameter that the model derives from another of the values, so repeat until they settle.
        var values = new Dictionary<string, double>();
        for (var round = 0; ; round++)
        {
            var scope = new Scope(law, definitions, given);
            var next = given.ToDictionary(node => node.Name, scope.Number);
            if (next.SequenceEqual(values))
            {
                break;
            }

            values = round <= given.Count ? next
                : throw parameters!.Fault("these values are circular: one depends on a parameter that the model derives from it.");
            law = Expand(dimension, geometry, values, parameters!);
        }

        var constants = new Scope(law, definitions);
        foreach (var definition in definitions)
        {
            constants.Bind(definition);
        }

        return (constants, values);
    }

    public IEnumerable<string> GeometryWarnings(Law law) => !law.Geometry.IsCurved ? [] : law.HasBareDerivatives
        ? [name.Describe($"{law.Name} takes dx, dy or dz of its state. In {law.Geometry.Coordinates} coordinates that is a plain "
            + "derivative along the local direction and no divergence, so totals may change. Write div or grad where they are meant.")]
        : Language.Physics.Isotropy.Holds(law) ? []
        : [name.Describe($"{law.Name} treats x and y differently. In {law.Geometry.Coordinates} coordinates vectors turn with the mesh "
            + "and scalars do not, so a vector or a tensor that is kept as scalars lacks its terms of curvature.")];

    private static IReadOnlyList<Node> Definitions(Node? define, Law law)
    {
        var definitions = define?.Members("{ \"A\": 1e-6 }") ?? [];
        foreach (var node in definitions)
        {
            var owner = node.Name is "x" or "y" or "z" or "t" ? "a coordinate"
                : law.StateVariables.Any(variable => variable.Name == node.Name) ? "a state variable"
                : law.Fields.Any(field => field.Name == node.Name) ? "a field; set it under \"fields\""
                : law.Parameters.Any(parameter => parameter.Key == node.Name) ? "a parameter; set it under \"parameters\""
                : null;
            if (owner is not null)
            {
                throw node.Fault($"'{node.Name}' is already {owner}. Give the definition another name.");
            }

            static bool IsForeign(char c) => char.IsWhiteSpace(c) || (char.IsAscii(c) && !char.IsLetterOrDigit(c) && c != '_');
            if (node.Name.Length == 0 || char.IsDigit(node.Name[0]) || node.Name.Any(IsForeign))
            {
                throw node.Fault($"a formula cannot use '{node.Name}' as a name. Use letters, digits and _, starting with a letter.");
            }
        }

        return definitions;
    }

    private Law Expand(int dimension, Geometry geometry, Dictionary<string, double> values, Node blamed)
    {
        try
        {
            return Model.Expand(dimension, values, geometry);
        }
        catch (LanguageException error)
        {
            var cause = blamed == name ? "on this mesh" : "with these parameters";
            throw blamed.Fault($"the model cannot be used {cause}.\n{error.Diagnostic.Render(Path, Text)}");
        }
    }
}
