namespace SpecializedDG.Generators.Composition;

/// <summary>The kernels of one model. A kernel that several plans need, or that comes out the same, is written once.</summary>
internal sealed class MethodPool
{
    private readonly Dictionary<(object Owner, string Name), string> built = [];
    private readonly Dictionary<string, string> byBody = [];
    private readonly Dictionary<string, int> variants = [];
    private readonly List<(string Name, string Summary, Method Method)> methods = [];
    private readonly ConstantPool constants = new();

    public IReadOnlyList<double> Constants => constants.Values;

    public void Write(CodeWriter code, VectorDialect dialect)
    {
        var rooms = new SortedSet<int>();
        foreach (var (name, summary, unspilled) in methods)
        {
            var (method, slots) = Spiller.Apply(unspilled, dialect.Registers);
            code.Line();
            code.Line($"/// <summary>{summary}</summary>");
            code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]");
            code.Open($"private static int {name}(void** arguments, int count)");
            code.Line("var k = constants;");
            if (slots > 0)
            {
                code.Line($"Room{slots + 1} room;");
                code.Line("var spill = (V*)(((nuint)(&room) + (nuint)sizeof(V) - 1) & ~((nuint)sizeof(V) - 1));");
                rooms.Add(slots + 1);
            }

            code.Verbatim(method.Print(dialect.WithoutHelpers(method)));
            code.Close();
        }

        foreach (var size in rooms)
        {
            code.Line();
            code.Line($"[StructLayout(LayoutKind.Sequential, Size = {size} * 64)] private struct Room{size};");
        }
    }

    /// <summary>The method for a kernel, which is built only the first time that this owner asks for this name.</summary>
    public string Add(object owner, string name, string summary, Func<Routine> build)
    {
        if (built.TryGetValue((owner, name), out var method))
        {
            return method;
        }

        var routine = build();
        routine.Solvers.AddRange(routine.Equations
            .Select(equation => Add(equation.Shape, RootRoutine.Name, RootRoutine.Summary, () => RootRoutine.Of(equation))));
        var scheduled = Scheduler.Schedule(routine, constants);
        var body = scheduled.Print();
        if (!byBody.TryGetValue(body, out method))
        {
            variants[name] = variants.TryGetValue(name, out var count) ? count + 1 : 1;
            byBody[body] = method = count == 0 ? name : $"{name}Variant{count + 1}";
            methods.Add((method, summary, scheduled));
        }

        return built[(owner, name)] = method;
    }
}
