namespace SpecializedDG.Cases.Output;

/// <summary>
/// A file of node values holds, little-endian: the signature; the format's number and the header's length as 32-bit integers;
/// the header as JSON; a checksum; the cells, x fastest; and another checksum. Each is the CRC-32C of all bytes before it.
/// A cell is a byte that tells whether it is in subcells, then for each column a byte that tells whether its doubles follow
/// or those of the cell before hold again.
/// </summary>
internal static class NodeFormat
{
    public const int Version = 1;
    public const int PreambleBytes = 16;

    public static ReadOnlySpan<byte> Signature => "SDGNODES"u8;

    /// <summary>It has the formulas of the model's variables, so that they take no room and a plot needs no model file.</summary>
    public static byte[] Header(Law law, Mesh mesh, double time, int nodes, int exactNodes)
    {
        var variables = new VariableSet(law, law.Variables);
        List<Expr> values = [.. variables.Quantities.SelectMany(quantity => quantity.Components)];
        var stored = values[..variables.StoredCount];
        var steps = Traversal.PostOrder(values, stored.Contains);
        Dictionary<Expr, int> numbers = [];
        stored.Concat(steps).ToList().ForEach(value => numbers.Add(value, numbers.Count));
        var derived = Enumerable.Range(stored.Count, values.Count - stored.Count);
        JsonArray Step(Expr step) => step.IsConstant
            ? new(step.Op.ToString(), step.Value.ToString(CultureInfo.InvariantCulture))
            : new([step.Op.ToString(), .. step.Operands.Select(operand => (JsonNode)numbers[operand])]);

        return Encoding.UTF8.GetBytes(JsonOf.Present(
            ("time", time),
            ("cells", JsonOf.Cells(mesh)),
            ("nodes", nodes),
            ("exactNodes", exactNodes),
            ("state", law.State.Count),
            ("depth", law.Drying?.Depth),
            ("columns", JsonOf.Items(variables.Names.Take(stored.Count))),
            ("steps", new JsonArray([.. steps.Select(Step)])),
            ("variables", JsonOf.Members(derived, column => (variables.Names[column], numbers[values[column]]))))
            .ToJsonString());
    }
}
