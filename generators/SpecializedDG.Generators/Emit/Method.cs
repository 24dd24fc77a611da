namespace SpecializedDG.Generators.Emit;

/// <summary>A routine as instructions, ready to print. The text serves every vector width, which only changes the alias <c>V</c>.</summary>
/// <param name="Items">How often the instructions repeat; null leaves that to the caller's count.</param>
/// <param name="Calls">The calls among them, each of which needs a buffer.</param>
/// <param name="Instructions">The body of the loop over items.</param>
internal sealed record Method(int? Items, IReadOnlyList<Call> Calls, IReadOnlyList<Instruction> Instructions)
{
    public string Print(IReadOnlyDictionary<string, string>? replaced = null)
    {
        var code = new CodeWriter(depth: 2);
        foreach (var (_, scratch, length, offsets) in Calls)
        {
            var places = string.Join(", ", offsets.Select(offset => $"{scratch.Name} + {offset}"));
            code.Line($"var {scratch.Name} = stackalloc V[{length}];");
            code.Line($"var {scratch.Name}Arguments = stackalloc void*[] {{ {places} }};");
        }

        var arguments = Instructions.SelectMany(instruction => instruction.Uses).OfType<Address>().Select(address => address.Pointer)
            .Where(pointer => pointer.Place >= 0)
            .Select(pointer => (pointer.Name, pointer.Place, pointer.Stride, pointer.Offset)).Distinct().OrderBy(pointer => pointer.Place)
            .ToList();
        void Declare(bool inLoop) => arguments.FindAll(pointer => pointer.Offset.Length > 0 == inLoop)
            .ForEach(pointer => code.Line($"var {pointer.Name} = (V*)arguments[{pointer.Place}]{(inLoop ? " + " : "")}{pointer.Offset};"));
        var moves = arguments.Where(pointer => pointer.Stride != 0).Select(pointer => $", {pointer.Name} += {pointer.Stride}");
        code.Line("var flags = 0;");
        Declare(inLoop: false);
        code.Open($"for (var item = 0u; item < {(Items is null ? "(uint)count" : $"{Items}")}; item++{string.Concat(moves)})");
        Declare(inLoop: true);
        foreach (var (effect, value, target) in Instructions)
        {
            Action<string> write = effect switch
            {
                Effect.Begin => _ => code.Begin(),
                Effect.End or Effect.While => code.Close,
                _ => code.Line,
            };
            var text = value.Print(replaced);
            write(target is null ? text : $"{(effect == Effect.Define ? "var " : "")}{target.Print()} = {text};");
        }

        code.Close();
        code.Line("return flags;");
        return code.ToString();
    }
}
