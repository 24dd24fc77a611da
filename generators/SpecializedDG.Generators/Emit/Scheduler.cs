namespace SpecializedDG.Generators.Emit;

/// <summary>Turns the statements of a routine into instructions, each value just before its first use.</summary>
internal sealed class Scheduler
{
    private readonly List<Instruction> code = [];
    private readonly List<Call> calls = [];
    private readonly Routine routine;
    private readonly TermBuilder values;
    private int loops;

    private Scheduler(Routine routine, ConstantPool constants) => (this.routine, values) = (routine, new(routine, constants, code));

    public static Method Schedule(Routine routine, ConstantPool constants)
    {
        var scheduler = new Scheduler(routine, constants);
        routine.Body.ForEach(scheduler.Write);
        return new Method(routine.Items, scheduler.calls, scheduler.code);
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
                Add(Effect.Plain, $"flags |= Lanes.Bits({{0}}) << {8 * flag.Slot};", values.Of(flag.Mask));
                break;
            case Prefetch(var source, var offset, var vectors):
                for (var done = 0; done < vectors; done += 4)
                {
                    Add(Effect.Plain, $"Lanes.Prefetch({{0}} + {offset + done}, {Math.Min(4, vectors - done)});", new Address(source));
                }

                break;
            case Call call:
                calls.Add(call);
                Add(Effect.Plain, $"{call.Method}({call.Scratch.Name}Arguments, 1);");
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
        Element[] targets = [.. store.Roots.Select((_, i) => new Element(store.Target, store.Offset + (i * store.Stride)))];
        bool IsAtRisk(Expr node, Element target) => routine.Leaves.TryGetValue(node, out var leaf)
            && leaf is Element old && old.Array == target.Array && old.Offset != target.Offset;
        values.Hold([.. store.Roots.SelectMany((root, i) => values.Missing([root]).Where(node => IsAtRisk(node, targets[i]))).Distinct()]);
        Assign(targets, store.Roots);
    }

    private void Write(Iteration loop)
    {
        var variables = Declare(loop.Start, loop.Current);
        values.Hold(Invariants(loop));
        var remaining = $"remaining{loops++}";
        Add(Effect.Plain, $"var {remaining} = {loop.Limit};");
        var unfinished = values.Declare(routine.Graph.Symbol("unfinished"), new Term("V.Zero"));
        Add(Effect.Do, "do");
        Add(Effect.Begin);
        values.InBlock(() =>
        {
            values.Bind(loop.Current, variables);
            values.Hold([.. loop.Next.Take(loop.Chains)], loop.Chains);
            values.Hold(loop.Next);
            Assign([unfinished, .. variables], [loop.Unfinished, .. loop.Next]);
        });
        Add(Effect.While, $" while (Lanes.Bits({{0}}) != 0 && --{remaining} > 0);", unfinished);
        values.Bind(loop.Results, variables);
    }

    // The largest parts of a loop's step that do not change from one pass to the next.
    private Expr[] Invariants(Iteration loop)
    {
        var varying = new HashSet<Expr>(loop.Current);
        foreach (var node in values.Missing([.. loop.Next, loop.Unfinished]).Where(node => node.Operands.Any(varying.Contains)))
        {
            varying.Add(node);
        }

        return [.. varying.OrderBy(node => node.Id).SelectMany(node => node.Operands).Except(varying)];
    }

    private void Write(Branch branch)
    {
        var variables = Declare(branch.Otherwise, branch.Results);
        Add(Effect.Plain, "if (Lanes.Bits({0}) != 0)", values.Of(branch.Mask));
        Add(Effect.Begin);
        values.InBlock(() =>
        {
            branch.Body.ForEach(Write);
            Assign(variables, branch.Taken);
        });
        Add(Effect.End);

        // Copies never change, and so may give way to other values.
        values.Bind(branch.Results, [.. branch.Results.Zip(variables, values.Declare)]);
    }

    private void Add(Effect effect, string format = "", params Term[] operands) => code.Add(new(effect, new Term(format, operands)));

    private Local[] Declare(Expr[] starts, Expr[] symbols) => [.. symbols.Zip(starts.Select(values.Of), values.Declare)];

    private void Assign(IReadOnlyList<Term> targets, IReadOnlyList<Expr> results)
    {
        for (var i = 0; i < targets.Count; i++)
        {
            code.Add(new(Effect.Assign, values.Of(results[i]), targets[i]));
        }
    }
}
