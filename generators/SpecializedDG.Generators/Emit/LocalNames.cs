namespace SpecializedDG.Generators.Emit;

/// <summary>Names the values of a routine for its reader: as the model does, or as the kernel's writer does, or by their use.</summary>
internal sealed class LocalNames
{
    private readonly Dictionary<Expr, string> given = [], derived = [];
    private readonly Dictionary<Expr, (Expr Base, int Exponent)> powers = [];

    public void Give(Expr symbol, string name) => given[symbol] = name;

    /// <summary>Names a value that has no name yet.</summary>
    public void Suggest(Expr value, string name) => Give(value, Own(value) is { Length: > 0 } own ? own : name);

    /// <summary>The value's own name, or an empty one.</summary>
    public string Own(Expr value) => given.TryGetValue(value, out var name) ? name : value.Name.Length > 0 ? value.Name : value.Label;

    public string Of(Expr value) => Own(value) is { Length: > 0 } own ? own : derived.TryGetValue(value, out var name) ? name : "";

    /// <summary>Derives a name from that of an operand, or one for an operand. Operands must come before their users.</summary>
    public void Derive(Expr node)
    {
        switch (node)
        {
            case { Op: Op.Multiply, Operands: [{ IsConstant: true }, var factor] }:
                Derive(factor, "unscaled_", node);
                break;
            case { Op: Op.Multiply, Operands: [var a, var b] } when Power(a).Base == Power(b).Base:
                var (x, exponent) = powers[node] = (Power(a).Base, Power(a).Exponent + Power(b).Exponent);
                Derive(node, "", x, $"_pow{exponent}");
                break;
            case { Op: Op.Abs or Op.Sqrt or Op.Not } or { Op: Op.Divide, Operands: [{ Value: 1 }, _] }:
                Derive(node, node.Op switch { Op.Abs => "abs_", Op.Sqrt => "sqrt_", Op.Not => "not_", _ => "per_" }, node.Operands[^1]);
                break;
            case { Op: Op.Select }:
                Suggest(node, Own(node.Operands[1]));
                break;
        }
    }

    private (Expr Base, int Exponent) Power(Expr value) => powers.TryGetValue(value, out var power) ? power : (value, 1);

    private void Derive(Expr value, string prefix, Expr source, string suffix = "") =>
        derived[value] = Of(value) is "" && Own(source) is { Length: > 0 } name ? prefix + name + suffix : Of(value);
}
