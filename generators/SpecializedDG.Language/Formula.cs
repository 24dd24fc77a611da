namespace SpecializedDG.Language;

/// <summary>A formula outside a model, such as one in a case file.</summary>
public sealed class Formula
{
    private readonly Node root;

    private Formula(string text, Node root) => (Text, this.root, Names) = (text, root, root.Names());

    public string Text { get; }

    /// <summary>The names of the values it uses, built-in ones included, as written: <c>q_x</c> may mean a component of <c>q</c>.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <exception cref="LanguageException">The text is not a formula.</exception>
    public static Formula Parse(string text)
    {
        var cursor = new TokenCursor(Lexer.Read(text));
        var root = FormulaParser.Parse(cursor);
        cursor.ExpectEnd();
        return new(text, root);
    }

    /// <summary>Expands the formula to a scalar or a vector. A test gives 1 or 0.</summary>
    /// <param name="graph">The graph of the scope's values.</param>
    /// <param name="dimension">The number of components of a vector.</param>
    /// <param name="scope">The value of a name, or null. It is asked first, so its names hide built-in ones.</param>
    /// <param name="knownNames">The scope's names, to suggest for a misspelt one.</param>
    /// <exception cref="LanguageException">A name is unknown, or scalars and vectors do not match.</exception>
    public Quantity Bind(Graph graph, int dimension, Func<string, Quantity?> scope, IEnumerable<string>? knownNames = null)
    {
        var names = new Scope(graph, dimension)
        {
            IsCase = true,
            Resolver = name => scope(name.Name) is { } quantity ? Value.Of(quantity) : null,
            ResolverNames = knownNames ?? [],
        };
        var value = names.Bind(root);
        return value.Rank < 2 ? value.AsQuantity("")
            : throw Rule.WrongKind.Fault(root.Span, "Expected a scalar or a vector, but this is a tensor.");
    }

    /// <summary>The formula in plain signs and standard spacing.</summary>
    public override string ToString() => Printer.Print(root);
}
