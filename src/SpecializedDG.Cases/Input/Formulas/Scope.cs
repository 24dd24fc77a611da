using SpecializedDG.Language;

namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>
/// Turns a case's values into expressions in a law's symbols. A name means, in this order: a definition, a neighbour
/// of the value (another parameter, field or given variable), a coordinate or something of the model, a built-in.
/// </summary>
internal sealed partial class Scope
{
    // Longer than any chain written by hand, and short enough for the stack.
    private const int GreatestChain = 100;

    // A message repeats a text of this length whole, and an excerpt of a longer one.
    private const int LongestQuote = 120;

    // A count such as "0.3/0.1" is whole but for this share of round-off.
    private const double RoundOff = 1e-13;

    private readonly Dictionary<string, Node> formulas = [];
    private readonly Dictionary<string, Quantity> values = [];
    private readonly Dictionary<Node, Quantity> bound = [];
    private readonly List<Node> chain = [];
    private readonly Func<Node, Expr> readFile;

    /// <param name="law">Supplies the symbols.</param>
    /// <param name="definitions">The members of <c>define</c>.</param>
    /// <param name="neighbours">Values that may refer to each other by their keys.</param>
    /// <param name="readFile">Gives the symbol of data from a file. Without it they are a symbol with no values.</param>
    public Scope(Law law, IReadOnlyList<Node> definitions, IEnumerable<Node>? neighbours = null, Func<Node, Expr>? readFile = null)
    {
        Law = law;
        Definitions = definitions;
        this.readFile = readFile ?? (_ => law.Graph.Symbol("a file"));
        foreach (var node in (neighbours ?? []).Concat(definitions))
        {
            formulas[node.Name] = node;
        }

        var scalars = law.Parameters.Select(parameter => (parameter.Key, law.Graph.Constant(parameter.Value)))
            .Concat(law.Fields.Select(field => (field.Name, field)))
            .Concat(Enumerable.Range(0, 3).Select(axis => ($"{"xyz"[axis]}", law.Position.ElementAtOrDefault(axis) ?? law.Graph.Zero)))
            .Append(("t", law.Time));
        foreach (var quantity in law.Variables.Concat(scalars.Select(scalar => new Quantity(scalar.Item1, false, [scalar.Item2]))))
        {
            values[quantity.Name] = quantity;
        }
    }

    public Law Law { get; }

    public IReadOnlyList<Node> Definitions { get; }

    /// <summary>The values that were bound, those reached through names included.</summary>
    public IEnumerable<Node> Used => bound.Keys;

    /// <summary>A scope with the same definitions, in which one more name is a symbol and hides any other of its kind.</summary>
    public (Scope Scope, Expr Symbol) With(string name)
    {
        var (scope, symbol) = (new Scope(Law, Definitions, readFile: readFile), Law.Graph.Symbol(name));
        scope.formulas.Remove(name);
        scope.values[name] = new(name, false, [symbol]);
        return (scope, symbol);
    }

    public Quantity Bind(Node node)
    {
        if (bound.TryGetValue(node, out var known))
        {
            return known;
        }

        if (chain.IndexOf(node) is >= 0 and var start)
        {
            var circle = chain[start..].Append(node).Select(link => link.Name).Where(name => name.Length > 0);
            throw node.Fault($"this is circular: {string.Join(" -> ", circle)}. Write one of them without the others.");
        }

        chain.Add(node);
        bound[node] = chain.Count <= GreatestChain ? Evaluate(node)
            : throw chain[0].Fault($"this goes through more than {GreatestChain} definitions. Shorten the chain.");
        chain.RemoveAt(chain.Count - 1);
        return bound[node];
    }

    public Expr Scalar(Node node) =>
        Bind(node) is { IsVector: false } scalar ? scalar.Components[0] : throw node.Fault("this must be a single value, not a vector.");

    /// <summary>The components of a value that is given for a variable.</summary>
    public IReadOnlyList<Expr> Components(Node node, Quantity variable)
    {
        if (!variable.IsVector)
        {
            return [Scalar(node)];
        }

        var value = Bind(node);
        return value.IsVector || Law.VectorLength == 1 ? value.Components
            : value.Components[0].IsZero ? [.. variable.Components.Select(_ => Law.Graph.Zero)]
            : throw node.Fault($"{variable.Name} is a vector. Give an array of {Law.VectorLength} values, one for each component.");
    }

    public double Number(Node node)
    {
        var value = Scalar(node);
        value = value.IsConstant ? value
            : throw node.Fault(
                $"this must be a constant, but it depends on {Traversal.PostOrder([value]).First(leaf => leaf.Op == Op.Symbol).Name}.");
        return double.IsFinite(value.Value) ? value.Value : throw node.Fault("this is not finite. Give a finite number.");
    }

    public double Positive(Node node) =>
        Number(node) is var value && value > 0 ? value : throw node.Fault($"this must be above 0, not {Fault.Show(value)}.");

    public double NotNegative(Node node) =>
        Number(node) is var value && value >= 0 ? value : throw node.Fault($"this must be 0 or more, not {Fault.Show(value)}.");

    public int Integer(Node node, int least, int greatest)
    {
        var value = Number(node);
        var whole = Math.Round(value);
        return Math.Abs(value - whole) <= RoundOff * whole && whole >= least && whole <= greatest ? (int)whole
            : throw node.Fault($"this must be a whole number from {least} to {greatest}, not {Fault.Show(value)}.");
    }

    [GeneratedRegex(@"^[^(\[]*\d,\d")]
    private static partial Regex CommaInNumber();

    private Quantity Evaluate(Node node) => node.Kind switch
    {
        JsonValueKind.Number => new(node.Name, false, [Law.Graph.Constant(double.Parse(node.Text, CultureInfo.InvariantCulture))]),
        JsonValueKind.String => Parse(node),
        JsonValueKind.Array => Vector(node),
        JsonValueKind.Object => new(node.Name, false, [readFile(node)]),
        _ => throw node.Fault("this must be a number or a formula in quotes."),
    };

    private Quantity Vector(Node node)
    {
        Expr[] components = [.. node.Children.Select(Scalar)];
        return components.Length >= Law.VectorLength && components.Length <= 3
            && components.Skip(Law.VectorLength).All(component => component.IsZero)
            ? new(node.Name, true, components[..Law.VectorLength])
            : throw node.Fault($"a vector has one value for each {(Law.VectorLength == Law.Dimension ? "axis" : "component")}, "
                + $"which makes {Law.VectorLength} here, not {components.Length}.");
    }

    private Quantity Parse(Node node)
    {
        try
        {
            Quantity? Find(string name) => formulas.TryGetValue(name, out var formula) ? Bind(formula) : values.GetValueOrDefault(name);
            return Formula.Parse(node.Text).Bind(Law.Graph, Law.VectorLength, Find, formulas.Keys.Concat(values.Keys));
        }
        catch (LanguageException error)
        {
            throw node.Fault(node.Text.Length <= LongestQuote && CommaInNumber().IsMatch(node.Text)
                ? $"'{node.Text}' has a comma. "
                    + "Write a number with a decimal point and no separators, and several values as an array in [ ]."
                : $"{error.Message}\n{error.Diagnostic.Excerpt(node.Text)}");
        }
    }
}
