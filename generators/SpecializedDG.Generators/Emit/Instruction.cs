using System.Globalization;

namespace SpecializedDG.Generators.Emit;

/// <summary>One line of a method. Its target is a <see cref="Local"/> or an <see cref="Element"/> that gets the value.</summary>
internal sealed record Instruction(Effect Effect, Term Value, Term? Target = null)
{
    /// <summary>The locals and addresses that must exist before it.</summary>
    public Term[] Uses => Effect == Effect.Assign ? [.. Value.Variables, .. Target!.Variables] : Value.Variables;
}

/// <summary>What an instruction does. The first two have a target, and the last four open and close blocks.</summary>
internal enum Effect { Define, Assign, Plain, Do, Begin, End, While }

/// <summary>A C# expression whose operands are still data. Its format has a hole for each, as in <c>({0} + {1})</c>.</summary>
internal class Term(string format, params Term[] operands)
{
    /// <summary>About how many columns it takes.</summary>
    public int Width { get; init; } = format.Length + operands.Sum(operand => operand.Width - "{0}".Length);

    /// <summary>The locals and addresses in it.</summary>
    public Term[] Variables => field ??= this is Local or Address ? [this] : [.. operands.SelectMany(operand => operand.Variables)];

    public Term Replace(Func<Local, Term> place) => this is Local local ? place(local)
        : operands.Length == 0 ? this : new(format, [.. operands.Select(operand => operand.Replace(place))]);

    /// <summary>How many of its operations have one of these formats.</summary>
    public int Count(Func<string, bool> isCounted) => (isCounted(format) ? 1 : 0) + operands.Sum(operand => operand.Count(isCounted));

    /// <summary>The text, with some formats replaced. An operator keeps its brackets only as the operand of another.</summary>
    public string Print(IReadOnlyDictionary<string, string>? replaced = null, bool isOperand = false)
    {
        var own = replaced is not null && replaced.TryGetValue(format, out var other) ? other : format;
        return operands.Length == 0 ? own : string.Format(
            CultureInfo.InvariantCulture,
            own[0] == '(' && !isOperand ? own.Substring(1, own.Length - 2) : own,
            Array.ConvertAll<Term, object>(operands, operand => operand.Print(replaced, isOperand: own[0] == '(')));
    }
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
