using System.Collections.Concurrent;
using SpecializedDG.Cases.Input.Recovery;

namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>Evaluates expressions on batches of points, from any number of threads and without allocating.</summary>
internal sealed class PointProgram
{
    private readonly ConcurrentQueue<Workspace> idle = new();
    private readonly (Expr Symbol, PointInputs.Loader Load)[] inputs;
    private readonly (Expr Symbol, PointInputs.Loader Load)[] allInputs;
    private readonly Expr[] symbols;
    private readonly IReadOnlyList<Requirement> requirements;
    private readonly RootSearch? search;
    private readonly Tape tape;
    private readonly int components;
    private readonly int dimension;
    private readonly bool usesTime;

    /// <param name="source">Where the symbols get their values.</param>
    /// <param name="outputs">What to compute.</param>
    /// <param name="requirements">Checked at every point; the first that fails is reported.</param>
    /// <param name="roots">Equations for further symbols of the outputs.</param>
    public PointProgram(
        PointInputs source, IReadOnlyList<Expr> outputs, IReadOnlyList<Requirement> requirements, RootEquations? roots = null)
    {
        Expr[] results = [.. outputs, source.Law.Graph.All(requirements.Select(requirement => requirement.Holds))];
        var used = Traversal.PostOrder([.. results, .. roots?.Expressions ?? []]).ToHashSet();
        allInputs = [.. source.All];
        inputs = [.. source.All.Where(input => used.Contains(input.Symbol))];
        symbols = [.. inputs.Select(input => input.Symbol), .. roots?.Unknowns ?? []];
        search = roots is null ? null : new(roots, symbols[..inputs.Length]);
        tape = new(symbols, results);
        (this.requirements, components) = (requirements, outputs.Count);
        (dimension, usesTime) = (source.Law.Dimension, used.Contains(source.Law.Time));
    }

    /// <summary>A <see cref="PointFunction"/>.</summary>
    /// <exception cref="InputException">A requirement fails.</exception>
    public void Evaluate(Points points, Span<double> values)
    {
        var work = idle.TryDequeue(out var free) ? free : new(tape.CreateRunner(), search?.CreateRunner());
        for (var start = 0; start < points.Count; start += work.Runner.Capacity)
        {
            var count = Math.Min(work.Runner.Capacity, points.Count - start);
            Run(work, points, start, count);
            for (var component = 0; component < components; component++)
            {
                work.Runner.Output(component).AsSpan(0, count).CopyTo(values[((component * points.Count) + start)..]);
            }

            var holds = work.Runner.Output(components).AsSpan(0, count);
            if (holds.Contains(0))
            {
                Repair(work, points, start, holds, values);
            }
        }

        idle.Enqueue(work);
    }

    private void Run(Workspace work, Points points, int start, int count)
    {
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i].Load(points, start, work.Runner.Input(i).AsSpan(0, count));
        }

        work.Search?.Solve(work.Runner, count);
        work.Runner.Run(count);
    }

    /// <summary>A guard such as <c>if(r > 0, sin(r) / r, 1)</c> fails if decided inside the cell, so it is retried on the face.</summary>
    private void Repair(Workspace work, Points points, int start, ReadOnlySpan<double> outcome, Span<double> values)
    {
        Span<double> holds = stackalloc double[outcome.Length];
        outcome.CopyTo(holds);
        Span<double> place = stackalloc double[3];
        for (var i = 0; i < holds.Length; i++)
        {
            if (holds[i] != 0)
            {
                continue;
            }

            for (var axis = 0; axis < 3; axis++)
            {
                place[axis] = points.Coordinates(axis)[start + i];
            }

            Run(work, new(place, place, points.Time), 0, 1);
            if (work.Runner.Output(components)[0] == 0)
            {
                throw Explain(work.Runner, place.ToArray(), points.Time);
            }

            for (var component = 0; component < components; component++)
            {
                values[(component * points.Count) + start + i] = work.Runner.Output(component)[0];
            }
        }
    }

    private InputException Explain(TapeRunner runner, double[] position, double time)
    {
        var known = symbols.Select((symbol, i) => (symbol, runner.Input(i)[0])).ToDictionary();

        // One requirement that is false everywhere folds the others out of the tape, and their inputs with them.
        foreach (var (symbol, load) in allInputs)
        {
            double[] value = [0];
            load(new(position, position, time), 0, value);
            known[symbol] = value[0];
        }

        double Value(Expr expression) => new[] { expression }.Evaluate(known)[0];
        var coordinates = position.Take(dimension).Select((value, axis) => $"{"xyz"[axis]} = {Fault.Show(value)}");
        var place = string.Join(", ", usesTime || time > 0 ? coordinates.Append($"t = {Fault.Show(time)}") : coordinates);
        var failed = requirements.FirstOrDefault(requirement => Value(requirement.Holds) == 0) ?? requirements[^1];
        return failed.Node.Fault(failed.Message(place, expression => Fault.Show(Value(expression))));
    }

    private sealed record Workspace(TapeRunner Runner, RootRunner? Search);
}
