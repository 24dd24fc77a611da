namespace SpecializedDG.Generators.Emit;

/// <summary>
/// The constants of a model's kernels, as whole vectors in aligned memory. An instruction can read one as its operand;
/// a literal would be hoisted by the JIT into a register, at the cost of a value that needs one.
/// </summary>
internal sealed class ConstantPool
{
    private readonly Dictionary<string, int> places = [];

    public string Declaration => $"[{string.Join(", ", places.OrderBy(pair => pair.Value).Select(pair => pair.Key))}]";

    /// <summary>The mask that takes an absolute value.</summary>
    public Term AllButSign => Of("BitConverter.Int64BitsToDouble(long.MaxValue)", "abs");

    /// <summary>The C# for a constant, with its value in sight.</summary>
    public Term Of(double value) => Of(CodeWriter.Literal(value), value.ToString("G5", System.Globalization.CultureInfo.InvariantCulture));

    private Term Of(string literal, string comment)
    {
        if (!places.TryGetValue(literal, out var place))
        {
            places[literal] = place = places.Count;
        }

        return new($"k[{place} /* {comment} */]");
    }
}
