namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>A variable of the model with the value that a case gives it.</summary>
/// <param name="Node">Where the case does so.</param>
/// <param name="Variable">Its definition, in the state and the fields.</param>
/// <param name="Value">Its components, in the inputs of a point and perhaps the state.</param>
internal sealed record Given(Node Node, Quantity Variable, IReadOnlyList<Expr> Value);

/// <summary>Binds the formulas that vary in space and time: the fields, and values of the model's variables.</summary>
internal sealed class CaseFormulas
{
    private readonly IReadOnlyList<Node> definitions;
    private readonly Expr[] rawFields;

    public CaseFormulas(PointInputs inputs, IReadOnlyList<Node> definitions, Node? section)
    {
        (Inputs, this.definitions) = (inputs, definitions);
        var nodes = section?.Members("{ \"b\": \"0.1 * x\" }") ?? [];
        var names = Law.Fields.Select(field => field.Name).ToList();
        if (nodes.FirstOrDefault(node => !names.Contains(node.Name)) is { } unknown)
        {
            throw unknown.Fault(
                $"the model has no field '{unknown.Name}'.{Spelling.Suggest(unknown.Name, names)} {Listing("fields", names)}");
        }

        var scope = new Scope(Law, definitions, nodes, inputs.FromFile);
        var given = nodes.ToDictionary(node => node.Name, node => Field(scope, node));
        rawFields = [.. names.Select(name => given.GetValueOrDefault(name, Law.Graph.Zero))];
        Fields = inputs.DecideInside(rawFields);
        FieldRequirements = [.. nodes.Select(node => Requirement.Finite(node, Fields[names.IndexOf(node.Name)]))];
        Used.UnionWith(scope.Used);
    }

    public PointInputs Inputs { get; }

    public Law Law => Inputs.Law;

    /// <summary>The model's fields, in the inputs of a point.</summary>
    public IReadOnlyList<Expr> Fields { get; }

    public IReadOnlyList<Requirement> FieldRequirements { get; }

    /// <summary>The values that the formulas bound so far reach.</summary>
    public HashSet<Node> Used { get; } = [];

    public static string Listing(string what, IReadOnlyCollection<string> names) =>
        names.Count == 0 ? $"It has no {what}." : $"Its {what} are {string.Join(", ", names)}.";

    public static Quantity Variable(Law law, Node node, string name)
    {
        var names = law.Variables.Select(variable => variable.Name).ToList();
        return law.Variables.FirstOrDefault(variable => variable.Name == name)
            ?? throw node.Fault(name is [.. var vector, '_', 'x' or 'y' or 'z'] && names.Contains(vector)
                ? $"name the whole vector '{vector}'; its value is an array with one entry for each axis."
                : $"the model has no variable '{name}'.{Spelling.Suggest(name, names)} {Listing("variables", names)}");
    }

    /// <summary>Reads an object such as <c>{ "rho": 1, "p": "rho^2" }</c>.</summary>
    public List<Given> Variables(Node section)
    {
        var nodes = section.Members($"{{ \"{Law.StateVariables[0].Name}\": 1 }}");
        Quantity[] variables = [.. nodes.Select(node => Variable(Law, node, node.Name))];
        var scope = new Scope(Law, definitions, nodes, Inputs.FromFile);
        List<Given> given = [.. nodes.Zip(variables, (node, variable) =>
            new Given(node, variable, Inputs.DecideInside(scope.Components(node, variable).Substitute(Law.Fields, rawFields))))];
        Used.UnionWith(scope.Used);
        return given;
    }

    /// <summary>Reads an object that gives a formula for some state variables, in which every name keeps the model's meaning.</summary>
    public Expr[] ByState(Node section)
    {
        var scope = new Scope(Law, definitions, readFile: Inputs.FromFile);
        var names = Law.StateVariables.Select(variable => variable.Name).ToList();
        var nodes = section.Members($"{{ \"{names[0]}\": \"0.1 * x\" }}");
        if (nodes.FirstOrDefault(node => !names.Contains(node.Name)) is { } unknown)
        {
            throw unknown.Fault(
                $"'{unknown.Name}' is no state variable.{Spelling.Suggest(unknown.Name, names)} {Listing("state variables", names)}");
        }

        Expr[] values = [.. Law.StateVariables.SelectMany(variable => nodes.FirstOrDefault(node => node.Name == variable.Name) is { } given
            ? scope.Components(given, variable)
            : variable.Components.Select(_ => Law.Graph.Zero))];
        Used.UnionWith(scope.Used);
        return values;
    }

    /// <summary>Reads a test that picks points, such as <c>x &lt; 1 and b &gt; 0</c>.</summary>
    public Expr Test(Node node)
    {
        var test = Fixed(node, Scalar(node), "a test of place may use x, y, z, definitions and fields");

        // A mask from a file is interpolated, so its edge lies halfway between 0 and 1.
        test = test.Substitute(Law.Fields, Fields);
        return test.Op == Op.Symbol && !Law.Position.Contains(test) ? Functions.Abs(test) >= 0.5 : test;
    }

    /// <summary>Reads one formula, in which every name keeps the model's meaning.</summary>
    public Expr Scalar(Node node)
    {
        var scope = new Scope(Law, definitions, readFile: Inputs.FromFile);
        var value = scope.Scalar(node);
        Used.UnionWith(scope.Used);
        return value;
    }

    // The fields that are still symbols are those left out.
    private Expr Field(Scope scope, Node node) => Fixed(
        node, scope.Scalar(node).Substitute(Law.Fields, Law.Fields.Select(_ => Law.Graph.Zero)), "a field is a fixed function of space");

    private Expr Fixed(Node node, Expr value, string rule)
    {
        bool Varies(Expr leaf) => leaf.Op == Op.Symbol && (leaf.Name == Law.Time.Name || Law.State.Contains(leaf));
        return Traversal.PostOrder([value]).FirstOrDefault(Varies) is { } stranger
            ? throw node.Fault($"{rule}, but this depends on {stranger.Name}.")
            : value;
    }
}
