using System.Text.Json;
using SpecializedDG.Cases.Running;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;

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
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteNumber("time", time);
            json.WriteStartArray("cells");
            for (var axis = 0; axis < mesh.Dimension; axis++)
            {
                json.WriteNumberValue(mesh.Axes[axis].Cells);
            }

            json.WriteEndArray();
            json.WriteNumber("nodes", nodes);
            json.WriteNumber("exactNodes", exactNodes);
            json.WriteNumber("state", law.State.Count);
            if (law.Drying is { } drying)
            {
                json.WriteNumber("depth", drying.Depth);
            }

            WriteColumns(json, new(law, law.Variables));
            json.WriteEndObject();
        }

        return bytes.ToArray();
    }

    private static void WriteColumns(Utf8JsonWriter json, VariableSet variables)
    {
        List<Expr> values = [.. variables.Quantities.SelectMany(quantity => quantity.Components)];
        Dictionary<Expr, int> numbers = [];
        json.WriteStartArray("columns");
        for (var column = 0; column < variables.StoredCount; column++)
        {
            json.WriteStringValue(variables.Names[column]);
            numbers.Add(values[column], column);
        }

        json.WriteEndArray();
        json.WriteStartArray("steps");
        foreach (var step in Traversal.PostOrder(values, numbers.ContainsKey))
        {
            json.WriteStartArray();
            json.WriteStringValue(step.Op.ToString());
            if (step.IsConstant)
            {
                json.WriteStringValue(step.Value.ToString(System.Globalization.CultureInfo.InvariantCulture));
            }

            foreach (var operand in step.Operands)
            {
                json.WriteNumberValue(numbers[operand]);
            }

            json.WriteEndArray();
            numbers.Add(step, numbers.Count);
        }

        json.WriteEndArray();
        json.WriteStartObject("variables");
        for (var column = variables.StoredCount; column < values.Count; column++)
        {
            json.WriteNumber(variables.Names[column], numbers[values[column]]);
        }

        json.WriteEndObject();
    }
}
