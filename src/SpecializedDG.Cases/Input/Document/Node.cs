namespace SpecializedDG.Cases.Input.Document;

/// <summary>A value of a case, which knows its key and where it was written.</summary>
/// <param name="kind">Its JSON type.</param>
/// <param name="origin">The file and line, or the setting, for messages.</param>
/// <param name="text">A string's content, or a number as written.</param>
internal sealed class Node(JsonValueKind kind, string origin, string text = "")
{
    private readonly List<Node> children = [];
    private Node? parent;

    public JsonValueKind Kind => kind;

    public string Origin => origin;

    public string Text => text;

    /// <summary>Its key in the object that holds it.</summary>
    public string Name { get; private set; } = "";

    /// <summary>Set from outside the file, so it wins over a setting that is spelt in another case.</summary>
    public bool IsOverride { get; set; }

    public IReadOnlyList<Node> Children => children;

    public bool IsObject => kind == JsonValueKind.Object;

    public bool IsArray => kind == JsonValueKind.Array;

    /// <summary>The way to it from the top, such as <c>mesh.x[1]</c>.</summary>
    public string Key => parent is null ? "" : parent.IsArray ? $"{parent.Key}[{parent.children.IndexOf(this)}]" : parent.KeyOf(Name);

    public string KeyOf(string name) => parent is null ? name : $"{Key}.{name}";

    public Node Add(string name, Node child)
    {
        (child.Name, child.parent) = (name, this);
        children.Add(child);
        return child;
    }

    /// <summary>Puts a member in the place of another, or at the end.</summary>
    public Node Replace(Node? old, string name, Node child)
    {
        if (old is null)
        {
            return Add(name, child);
        }

        (child.Name, child.parent) = (name, this);
        return children[children.IndexOf(old)] = child;
    }

    public string Describe(string message) => parent is null ? $"{origin}: {message}" : $"{origin}: {Key}: {message}";

    public InputException Fault(string message) => new(Describe(message));

    /// <summary>The members of an object whose keys are the user's names. One that is null counts as left out.</summary>
    public IReadOnlyList<Node> Members(string example) => IsObject
        ? [.. children.Where(child => child.Kind != JsonValueKind.Null)]
        : throw Fault($"this must be an object, such as {example}.");

    /// <summary>The items of an array; a single value counts as an array of one.</summary>
    public IReadOnlyList<Node> Items() => IsArray ? children : [this];

    public string String() => kind is JsonValueKind.String or JsonValueKind.Number ? text : throw Fault("this must be a text in quotes.");

    public bool Flag() => kind switch
    {
        JsonValueKind.True or JsonValueKind.False => kind == JsonValueKind.True,
        JsonValueKind.String when bool.TryParse(text, out var flag) => flag,
        _ => throw Fault("this must be true or false."),
    };

    /// <summary>The option that this names, in any letter case.</summary>
    public string Choice(IReadOnlyCollection<string> options, string what)
    {
        var word = kind == JsonValueKind.String ? text.Trim() : throw Fault($"this must be one of {string.Join(", ", options)}.");
        return options.FirstOrDefault(option => option == word)
            ?? options.FirstOrDefault(option => option.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw Fault($"there is no {what} '{word}'.{Spelling.Suggest(word, options)} Choose from {string.Join(", ", options)}.");
    }

    public JsonNode? ToJson() => kind switch
    {
        JsonValueKind.Object => JsonOf.Members(Members("{}"), child => (child.Name, child.ToJson())),
        JsonValueKind.Array => new JsonArray([.. children.Select(child => child.ToJson())]),
        JsonValueKind.String => text,
        JsonValueKind.Number => JsonNode.Parse(text),
        JsonValueKind.Null => null,
        _ => Flag(),
    };

    /// <summary>The value and all that it holds.</summary>
    public IEnumerable<Node> Descendants() => children.SelectMany(child => child.Descendants()).Prepend(this);
}
