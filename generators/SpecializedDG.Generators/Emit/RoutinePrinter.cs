using System.Text.RegularExpressions;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Emit;

/// <summary>Writes the body of a routine. The text serves every vector width, which only changes the alias <c>V</c>.</summary>
internal sealed class RoutinePrinter
{
    private readonly CodeWriter code = new(depth: 3);
    private readonly Routine routine;
    private readonly ExpressionPrinter values;
    private int loops;

    private RoutinePrinter(Routine routine, ConstantPool constants)
    {
        this.routine = routine;
        values = new ExpressionPrinter(code, constants, routine.Leaves, [.. routine.Body.SelectMany(statement => statement.Roots)]);
    }

    public static string Print(Routine routine, ConstantPool constants) => new RoutinePrinter(routine, constants).Print();

    private static IEnumerable<Statement> Flatten(IEnumerable<Statement> body) =>
        body.SelectMany(statement => statement is Branch branch ? Flatten(branch.Body) : [statement]);

    private string Print()
    {
        routine.Body.ForEach(Write);
        var (method, body) = (new CodeWriter(depth: 2), code.ToString());
        var arguments = routine.Arguments.Where(pointer => Regex.IsMatch(body, $@"\b{pointer.Name}( \+|\)?\[)")).ToList();
        foreach (var call in Flatten(routine.Body).OfType<Call>())
        {
            method.Line($"var {call.Scratch.Name} = stackalloc V[{call.Length}];");
            method.Line($"var {call.Scratch.Name}Arguments = stackalloc void*[] {{ {string.Join(", ", call.Offsets.Select(offset => $"{call.Scratch.Name} + {offset}"))} }};");
        }

        method.Line("var flags = 0;");
        void Declare(bool inLoop) => arguments.Where(pointer => pointer.Offset.Length > 0 == inLoop).ToList()
            .ForEach(pointer => method.Line($"var {pointer.Name} = (V*)arguments[{pointer.Place}]{(inLoop ? " + " : "")}{pointer.Offset};"));
        Declare(inLoop: false);
        var moves = string.Concat(arguments.Where(pointer => pointer.Stride != 0).Select(pointer => $", {pointer.Name} += {pointer.Stride}"));
        method.Open($"for (var item = 0u; item < {(routine.Items is { } items ? $"{items}" : "(uint)count")}; item++{moves})");
        Declare(inLoop: true);

        method.Verbatim(body);
        method.Close();
        method.Line("return flags;");
        return method.ToString();
    }

    private void Write(Statement statement)
    {
        switch (statement)
        {
            case Store store:
                Write(store);
                break;
            case Compute compute:
                values.Hold(compute.Roots, compute.Chains);
                break;
            case Flag flag:
                code.Line($"flags |= Lanes.Bits({values.Text(flag.Mask)}) << {8 * flag.Slot};");
                break;
            case Prefetch prefetch:
                for (var done = 0; done < prefetch.Vectors; done += 4)
                {
                    code.Line($"Lanes.Prefetch({prefetch.Source.Name} + {prefetch.Offset + done}, {Math.Min(4, prefetch.Vectors - done)});");
                }

                break;
            case Call call:
                code.Line($"{call.Method}({call.Scratch.Name}Arguments, 1);");
                break;
            case Iteration iteration:
                Write(iteration);
                break;
            case Branch branch:
                Write(branch);
                break;
        }
    }

    private void Write(Store store)
    {
        // Old values are read before any of them is overwritten.
        values.Hold([.. store.Roots.SelectMany((root, i) => values.Missing([root]).Where(node =>
            routine.Leaves.TryGetValue(node, out var leaf) && leaf.Source == store.Target && leaf.Offset != store.Offset + (i * store.Stride))).Distinct()]);
        for (var i = 0; i < store.Roots.Count; i++)
        {
            code.Line($"{store.Target.Name}[{store.Offset + (i * store.Stride)}] = {values.Text(store.Roots[i])};");
        }
    }

    private void Write(Iteration loop)
    {
        var variables = Declare(loop.Start, loop.Current);
        values.Hold(Invariants(loop));
        var remaining = $"remaining{loops++}";
        code.Line($"var {remaining} = {loop.Limit};");
        var unfinished = values.Declare("unfinished", "V.Zero");
        code.Open("do");
        values.InBlock(() =>
        {
            Bind(loop.Current, variables);
            values.Hold([.. loop.Next.Take(loop.Chains)], loop.Chains);
            values.Hold(loop.Next);
            code.Line($"{unfinished} = {values.Text(loop.Unfinished)};");
            Assign(variables, loop.Next);
        });
        code.Close($" while (Lanes.Bits({unfinished}) != 0 && --{remaining} > 0);");
        Bind(loop.Results, variables);
    }

    // The largest parts of a loop's step that do not change from one pass to the next.
    private Expr[] Invariants(Iteration loop)
    {
        var varying = new HashSet<Expr>(loop.Current);
        varying.UnionWith(values.Missing([.. loop.Next, loop.Unfinished]).Where(node => node.Operands.Any(varying.Contains) && varying.Add(node)).ToList());
        return [.. varying.OrderBy(node => node.Id).SelectMany(node => node.Operands).Where(operand => !varying.Contains(operand)).Distinct()];
    }

    private void Write(Branch branch)
    {
        var variables = Declare(branch.Otherwise, branch.Results);
        code.Open($"if (Lanes.Bits({values.Text(branch.Mask)}) != 0)");
        values.InBlock(() =>
        {
            foreach (var statement in branch.Body)
            {
                Write(statement);
            }

            Assign(variables, branch.Taken);
        });
        code.Close();
        Bind(branch.Results, variables);
    }

    private string[] Declare(Expr[] starts, Expr[] symbols) => [.. starts.Select((start, i) => values.Declare(symbols[i].Name, values.Text(start)))];

    private void Bind(Expr[] symbols, string[] variables)
    {
        for (var i = 0; i < symbols.Length; i++)
        {
            values.Bind(symbols[i], variables[i]);
        }
    }

    private void Assign(string[] variables, Expr[] results)
    {
        for (var i = 0; i < variables.Length; i++)
        {
            code.Line($"{variables[i]} = {values.Text(results[i])};");
        }
    }
}
