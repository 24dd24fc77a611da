using SpecializedDG.Generators.Composition;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Generators.Emit.CodeWriter;

namespace SpecializedDG.Generators;

/// <summary>Turns kernel plans into C#. The build and <c>sdg</c> both come through here.</summary>
public static class KernelSource
{
    /// <summary>The numerical fluxes that a law can supply.</summary>
    public static IReadOnlyList<string> FluxesOf(Law law) =>
        [.. law.Faces.Fluxes.Select(flux => flux.Name).Union([.. NumericalFlux.Derived, law.DefaultFlux])];

    /// <summary>
    /// Writes <c>public static class <paramref name="className"/></c>, whose static property <c>Model</c> is a
    /// <c>SpecializedDG.CompiledModel</c>. The code is unsafe and refers to the SpecializedDG library alone.
    /// </summary>
    /// <param name="namespaceName">A valid C# namespace.</param>
    /// <param name="className">A valid C# identifier.</param>
    /// <param name="plans">At least one plan, all from one model.</param>
    /// <param name="widths">The vector types to write for.</param>
    public static IReadOnlyList<GeneratedFile> Write(
        string namespaceName, string className, IReadOnlyList<KernelPlan> plans, VectorWidths widths)
    {
        var pool = new MethodPool();
        var laws = plans.GroupBy(plan => plan.Law.Graph).Select(same => new Physics(same.First().Law)).ToList();
        var families = new Dictionary<(int, string), Family>();
        var catalogue = new CodeWriter(depth: 2);
        var tables = new CodeWriter(depth: 1);
        VectorDialect[] known = [VectorDialect.Portable, VectorDialect.Wide];
        VectorDialect[] dialects = [.. known.Where((_, i) => widths.HasFlag((VectorWidths)(1 << i)))];
        foreach (var (plan, number) in plans.Select((plan, number) => (plan, number)))
        {
            var law = laws.FindIndex(physics => physics.Graph == plan.Law.Graph);
            if (!families.TryGetValue((law, plan.Equilibrium), out var family))
            {
                families[(law, plan.Equilibrium)] = family = Family.Of(laws[law], plan.Equilibrium);
            }

            var sets = known.Select(dialect => dialects.Contains(dialect) ? $"&{className}{dialect.Name}.Plan{number}" : "null");
            var scheme = $"{Literal(plan.Equilibrium)}, Space.{(plan.Modal ? "Modal" : "Collocated")}, {plan.Degree}";
            var (chosen, fluxes) = ($"{className}{KernelNumbers.Suffix}.Chosen[{number}]", List(plan.Fluxes, Literal));
            catalogue.Line($"new(Law{law}, {chosen}, {scheme}, {fluxes}, {string.Join(", ", sets)}),");
            var table = new KernelTable();
            new PlanKernels(pool, family, plan, new KernelSet(table)).Build();
            WriteTable(tables, number, table);
        }

        var numbers = new KernelNumbers(
            pool.Constants,
            [.. laws.Select(physics => physics.Law.Parameters.Select(pair => pair.Value).ToArray())],
            [.. plans.Select(plan => plan.Chosen)]);
        var numbersCode = Begin(namespaceName, "");
        numbers.Write(numbersCode, className);
        return
        [
            new($"{className}.g.cs", Catalogue(namespaceName, className, laws, catalogue.ToString())),
            .. dialects.Select(dialect => new GeneratedFile(
                $"{className}.{dialect.Name}.g.cs",
                Kernels(namespaceName, className, dialect, tables.ToString(), pool))),
            new($"{className}.{KernelNumbers.Suffix}.g.cs", numbersCode.ToString()) { Numbers = numbers },
        ];
    }

    private static void WriteTable(CodeWriter code, int number, KernelTable entries)
    {
        code.Line();
        code.Open($"internal static void Plan{number}(KernelTable table)");
        code.Line("if (constants == null) constants = Constants();");
        entries.ForEach(entry => code.Line($"table.Add({Literal(entry.Name)}, &{entry.Method});"));
        code.Close();
    }

    private static string Catalogue(string namespaceName, string className, List<Physics> laws, string plans)
    {
        var code = Begin(namespaceName, "using SpecializedDG;\nusing SpecializedDG.Kernels;");
        code.Line("/// <summary>The kernels generated from one model file.</summary>");
        code.Open($"public static unsafe class {className}");
        foreach (var (physics, number) in laws.Select((physics, number) => (physics, number)))
        {
            code.Open($"private static readonly LawInfo Law{number} = new()");
            var values = $"{className}{KernelNumbers.Suffix}.Parameters[{number}]";
            LawDescription.Properties(physics, values).ToList().ForEach(property => code.Line(property + ","));
            code.Close(";");
            code.Line();
        }

        code.Line("/// <summary>What a solver takes.</summary>");
        code.Line($"public static CompiledModel Model {{ get; }} = new({Literal(laws[0].Law.Name)},");
        code.Line("[");
        code.Verbatim(plans);
        code.Line("]);");
        code.Close();
        return code.ToString();
    }

    private static string Kernels(string namespaceName, string className, VectorDialect dialect, string tables, MethodPool pool)
    {
        var code = Begin(namespaceName, dialect.Usings);
        code.Line("/// <summary>A value of type V holds one number for each cell of a pack.</summary>");
        code.Line("[SkipLocalsInit]");
        code.Open($"internal static unsafe class {className}{dialect.Name}");
        code.Line("private static V* constants;");
        code.Verbatim(tables);
        code.Line();
        code.Line($"private static V* Constants() => Lanes.Spread({className}{KernelNumbers.Suffix}.Constants);");
        pool.Write(code, dialect);
        code.Line();
        dialect.Lanes.Split('\n').ToList().ForEach(line => code.Line(line.TrimEnd()));
        code.Close();
        return code.ToString();
    }

    private static CodeWriter Begin(string namespaceName, string usings)
    {
        var code = new CodeWriter();
        code.Verbatim($"// <auto-generated/>\n{usings}\n\nnamespace {namespaceName};\n\n");
        return code;
    }
}
