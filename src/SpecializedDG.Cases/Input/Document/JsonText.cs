namespace SpecializedDG.Cases.Input.Document;

/// <summary>Reads JSON as people write it: with comments, trailing commas and pasted signs and spaces.</summary>
internal sealed partial class JsonText(string source, Func<int, string> origin)
{
    private static readonly JsonReaderOptions Options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] bytes = Encoding.UTF8.GetBytes(
        Pasted().Replace(source, match => match.Groups["minus"].Success ? "-" : match.Groups["space"].Success ? " " : match.Value));

    private int line = 1;
    private int counted;

    public static Node ParseFile(string path, string text)
    {
        var json = new JsonText(text, line => $"{path}, line {line}");
        try
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw new InputException($"{path}: the file is empty. 'sdg new' copies out a case to start from.") : json.Parse();
        }
        catch (JsonException error)
        {
            throw json.Explain(error);
        }
    }

    /// <summary>The value, or null if the text is not JSON.</summary>
    public static Node? TryParse(string text, string origin)
    {
        try
        {
            return new JsonText(text, _ => origin).Parse();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Strings and comments are matched only to be passed over. An unclosed one matches too, and nothing is tried twice.
    [GeneratedRegex("""
        "(?>(?:[^"\\\n]+|\\.)*)"?|//.*|/\*[\s\S]*?(?:\*/|\z)|(?<minus>[\u2212\u2013])|(?<space>[\p{Zs}\u200B\uFEFF-[ ]])
        """)]
    private static partial Regex Pasted();

    private Node Parse()
    {
        var reader = new Utf8JsonReader(bytes, Options);
        var root = reader.Read() ? ReadValue(ref reader) : throw new JsonException("There is no value.", null, 0, 0);
        reader.Read();
        foreach (var holder in root.Descendants().Where(node => node.IsObject))
        {
            if (holder.Children.GroupBy(member => member.Name).FirstOrDefault(group => group.Count() > 1) is { } twice)
            {
                throw twice.Last().Fault($"duplicate key: '{twice.Key}' is given already ({twice.First().Origin}). Keep one of them.");
            }
        }

        return root;
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        counted = (int)reader.TokenStartIndex;
        var place = origin(line);
        var node = reader.TokenType switch
        {
            JsonTokenType.StartObject => new Node(JsonValueKind.Object, place),
            JsonTokenType.StartArray => new Node(JsonValueKind.Array, place),
            JsonTokenType.String => new Node(JsonValueKind.String, place, ReadString(ref reader)),
            JsonTokenType.Number => new Node(JsonValueKind.Number, place, Encoding.UTF8.GetString(reader.ValueSpan)),
            JsonTokenType.Null => new Node(JsonValueKind.Null, place),
            _ => new Node(reader.GetBoolean() ? JsonValueKind.True : JsonValueKind.False, place),
        };
        while ((node.IsObject || node.IsArray) && reader.Read()
            && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var name = "";
            if (node.IsObject)
            {
                name = ReadString(ref reader).Trim();
                reader.Read();
            }

            node.Add(name, ReadValue(ref reader));
        }

        return node;
    }

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{origin(line)}: a \\u escape stands for half a character. Type the character itself.", error);
        }
    }

    private InputException Explain(JsonException error)
    {
        var number = (int)(error.LineNumber ?? 0);
        var text = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(bytes).Split('\n')[number]);
        var split = (int)Math.Min(error.BytePositionInLine ?? 0, text.Length);
        var (before, after) = (Encoding.UTF8.GetString(text[..split]), Encoding.UTF8.GetString(text[split..]));
        var shown = before.TrimStart() is { Length: > 60 } start ? $"...{start[^60..]}" : before.TrimStart();
        var excerpt = string.Concat((shown + after[..Math.Min(40, after.Length)]).Select(c => char.IsControl(c) ? ' ' : c));
        return new($"{origin(number + 1)}: this is not valid JSON. {Advice(before, after, error)}\n"
            + $"    {excerpt}\n    {new string(' ', shown.Length)}^", error);
    }

    private static string Advice(string before, string after, JsonException error) => (before.TrimEnd(), after) switch
    {
        (_, ['“' or '”' or '„' or '‘' or '’' or '\'', ..]) => "Use straight double quotes (\").",
        _ when before.Count(c => c == '"') % 2 == 1 && before.EndsWith('\\') => "Write a path with / or with \\\\.",
        _ when before.Count(c => c == '"') % 2 == 1 => "A closing straight quote (\") is missing; a text cannot span lines.",
        (_, ['#', ..]) => "A comment starts with //.",
        ([.., >= '0' and <= '9', ','], [>= '0' and <= '9', ..]) => "Write a number with a decimal point, not a decimal comma.",
        (_, ['.', >= '0' and <= '9', ..]) => "A number needs a digit before its point, as in 0.5.",
        _ when error.Message.Contains("depth of", StringComparison.Ordinal) => "It is nested too deeply.",
        _ when error.Message.Contains("open JSON object or array", StringComparison.Ordinal) => "The file ends before a closing } or ].",
        (_, ['"' or '{' or '[', ..]) => "A comma or a colon is probably missing before this.",
        (_, ['}' or ']' or ',' or ':', ..] or []) => "A value is missing, or the brackets do not pair up.",
        _ => "Keys, words and formulas go in double quotes, as in \"gamma\": \"5/3\".",
    };
}
