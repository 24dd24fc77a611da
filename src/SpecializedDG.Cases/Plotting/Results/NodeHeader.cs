namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>The header of a file in <see cref="Output.NodeFormat"/>.</summary>
internal sealed class NodeHeader
{
    private const int MostNodes = 32;

    /// <summary>Throws what <see cref="IsComplaint"/> knows if the JSON is not a header.</summary>
    public NodeHeader(ReadOnlySpan<byte> bytes)
    {
        var json = JsonElement.Parse(bytes);
        Time = json.GetProperty("time").GetDouble();
        Cells = [.. json.GetProperty("cells").EnumerateArray().Select(count => count.GetInt32())];
        (Nodes, ExactNodes) = (Within(json.GetProperty("nodes"), 1, MostNodes), Within(json.GetProperty("exactNodes"), 0, MostNodes));
        var graph = new Graph();
        Stored = [.. json.GetProperty("columns").EnumerateArray().Select(name => graph.Symbol(name.ToString()))];
        StateCount = Within(json.GetProperty("state"), 1, Stored.Count);
        Depth = json.TryGetProperty("depth", out var depth) ? Within(depth, 0, StateCount - 1) : null;
        List<Expr> values = [.. Stored];
        foreach (var step in json.GetProperty("steps").EnumerateArray())
        {
            values.Add(Enum.Parse<Op>(step[0].ToString()) switch
            {
                Op.Constant => graph.Constant(double.Parse(step[1].ToString(), CultureInfo.InvariantCulture)),
                (Op.True or Op.False) and var truth => graph.Truth(truth == Op.True),
                Op.Symbol => throw new FormatException(),
                var op => graph.Apply(op, [.. step.EnumerateArray().Skip(1).Select(operand => values[operand.GetInt32()])]),
            });
        }

        var derived = json.GetProperty("variables").EnumerateObject().Select(entry => (entry.Name, values[entry.Value.GetInt32()]));
        Variables = [.. Stored.Select(symbol => (symbol.Name, symbol)), .. derived];
    }

    public double Time { get; }

    public IReadOnlyList<int> Cells { get; }

    /// <summary>Along each axis of a cell.</summary>
    public int Nodes { get; }

    /// <summary>Those of the exact solution; 0 if the file has none.</summary>
    public int ExactNodes { get; }

    /// <summary>The columns that the file holds: the state, then the fields.</summary>
    public IReadOnlyList<Expr> Stored { get; }

    public int StateCount { get; }

    /// <summary>The column of the depth, if the state may vanish.</summary>
    public int? Depth { get; }

    /// <summary>Every column in terms of the stored ones.</summary>
    public IReadOnlyList<(string Name, Expr Formula)> Variables { get; }

    public static bool IsComplaint(Exception error) => error is JsonException or KeyNotFoundException or InvalidOperationException
        or FormatException or ArgumentException or IndexOutOfRangeException or OverflowException;

    private static int Within(JsonElement number, int least, int most) =>
        number.GetInt32() is var value && value >= least && value <= most ? value : throw new FormatException();
}
