using SpecializedDG.Generators.Emit;

namespace SpecializedDG.Generators.Composition;

/// <summary>The kernels of one model. A kernel that several plans need, or that comes out the same, is written once.</summary>
internal sealed class MethodPool
{
    private readonly Dictionary<(object Owner, string Name), string> built = [];
    private readonly Dictionary<string, string> byBody = [];
    private readonly Dictionary<string, int> variants = [];
    private readonly CodeWriter code = new(depth: 1);

    public string Text => code.ToString();

    /// <summary>The method for a kernel, which is built only the first time that this owner asks for this name.</summary>
    public string Add(object owner, string name, Func<Routine> build)
    {
        if (built.TryGetValue((owner, name), out var method))
        {
            return method;
        }

        var routine = build();
        var body = RoutinePrinter.Print(routine);
        if (!byBody.TryGetValue(body, out method))
        {
            variants[name] = variants.TryGetValue(name, out var count) ? count + 1 : 1;
            byBody[body] = method = count == 0 ? name : $"{name}Variant{count + 1}";
            code.Line();
            code.Line($"/// <summary>{routine.Summary}</summary>");
            code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]");
            code.Line($"private static int {method}(void** arguments, int count)");
            code.Verbatim(body);
        }

        return built[(owner, name)] = method;
    }
}
