namespace SpecializedDG.Generators.Emit;

/// <summary>
/// The constants of a model's kernels, as whole vectors in aligned memory. An instruction can read one as its operand;
/// a literal would be hoisted by the JIT into a register, at the cost of a value that needs one.
/// </summary>
internal sealed class ConstantPool
{
    private const int Columns = 16; // What a constant counts for in a line, so that its digits change no code.

    private readonly Dictionary<double, Term> terms = [];

    public List<double> Values { get; } = [];

    /// <summary>The mask that an absolute value takes away. No other constant is a zero.</summary>
    public Term SignBit => Of(-0.0);

    /// <summary>The C# for a constant, with its value in sight.</summary>
    public Term Of(double value)
    {
        if (!terms.TryGetValue(value, out var term))
        {
            var shown = value.ToString("G5", System.Globalization.CultureInfo.InvariantCulture);
            terms[value] = term = new($"k[{Values.Count} /* {shown} */]") { Width = Columns };
            Values.Add(value);
        }

        return term;
    }
}
