using System.Globalization;

namespace SpecializedDG.Generators.Emit;

/// <summary>One line of a method. Its target is a <see cref="Local"/> or an <see cref="Element"/> that gets the value.</summary>
internal sealed record Instruction(Effect Effect, Term Value, Term? Target = null)
{
    /// <summary>The locals and addresses that must exist before it.</summary>
    public IEnumerable<Term> Uses => Effect == Effect.Assign ? Value.Atoms.Concat(Target!.Atoms) : Value.Atoms;
}

/// <summary>What an instruction does. From If on, it only shapes the flow of control.</summary>
internal enum Effect { Define, Assign, Evaluate, If, Do, Begin, End, While }

/// <summary>A C# expression whose operands are still data. Its format has a hole for each, as in <c>({0} + {1})</c>.</summary>
internal class Term(string format, params Term[] operands)
{
    /// <summary>About how many columns it takes.</summary>
    public int Width { get; init; } = format.Length + operands.Sum(operand => operand.Width - "{0}".Length);

    public IEnumerable<Term> Atoms => operands.Length == 0 ? [this] : operands.SelectMany(operand => operand.Atoms);

    private bool IsBracketed => format.StartsWith("(", StringComparison.Ordinal);

    public Term Replace(Func<Term, Term> atom) =>
        operands.Length == 0 ? atom(this) : new(format, [.. operands.Select(operand => operand.Replace(atom))]);

    /// <summary>The text, in brackets only as the operand of an operator.</summary>
    public string Print(bool isOperand = false) => operands.Length == 0 ? format : string.Format(
        CultureInfo.InvariantCulture,
        IsBracketed && !isOperand ? format.Substring(1, format.Length - 2) : format,
        [.. operands.Select(operand => operand.Print(IsBracketed))]);
}

/// <summary>A variable that holds a vector.</summary>
internal sealed class Local(string name) : Term(name);

internal sealed class Address(Input pointer) : Term(pointer.Name)
{
    public Input Pointer { get; } = pointer;
}

/// <summary>A vector in memory.</summary>
internal sealed class Element(Input pointer, int offset) : Term($"{{0}}[{offset}]", new Address(pointer))
{
    public string Array { get; } = pointer.Name;

    public int Offset { get; } = offset;
}
