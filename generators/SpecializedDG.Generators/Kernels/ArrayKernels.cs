using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that move and combine values without knowing what they mean. An item is a run of <c>width</c> vectors.</summary>
internal static class ArrayKernels
{
    /// <summary>Arguments: the previous pack's values, this pack's, results.</summary>
    public static Routine Previous(Graph graph, int width)
    {
        var routine = new Routine(graph, "Gives each cell the values of the cell before it.");
        var (previous, own) = (routine.Argument("previous", width), routine.Argument("own", width));
        routine.Store(routine.Argument("results", width), 0, Enumerable.Range(0, width).Select(i => routine.LoadPrevious(previous, own, i, "value")));
        return routine;
    }

    /// <summary>Arguments: this pack's values, the next pack's, results.</summary>
    public static Routine Next(Graph graph, int width)
    {
        var routine = new Routine(graph, "Gives each cell the values of the cell after it.");
        var (own, next) = (routine.Argument("own", width), routine.Argument("next", width));
        routine.Store(routine.Argument("results", width), 0, Enumerable.Range(0, width).Select(i => routine.LoadNext(own, next, i, "value")));
        return routine;
    }

    /// <summary>Arguments: terms, sums, lanes.</summary>
    public static Routine Add(Graph graph)
    {
        var routine = new Routine(graph, "Adds terms to sums.");
        var (terms, sums) = (routine.Argument("terms", 1), routine.Argument("sums", 1));
        routine.Store(sums, 0, [routine.Load(sums, 0, "sum") + If(routine.ReadMask("lanes"), routine.Load(terms, 0, "term"), 0)]);
        return routine;
    }

    /// <summary>Arguments: values, terms, differences.</summary>
    public static Routine Subtract(Graph graph)
    {
        var routine = new Routine(graph, "Takes terms from values.");
        Expr Read(string name) => routine.Load(routine.Argument(name, 1), 0, name);
        var difference = Read("values") - Read("terms");
        routine.Store(routine.Argument("differences", 1), 0, [difference]);
        return routine;
    }

    /// <summary>Arguments: state, fields, traces.</summary>
    public static Routine Join(Physics physics) =>
        PointKernels.Map(physics, "Joins the state and the fields into traces.", [.. physics.Symbols.State, .. physics.Symbols.Fields]);

    /// <summary>Arguments: rate, state, base state, target, uniforms, active lanes.</summary>
    public static Routine Combine(Graph graph)
    {
        var routine = new Routine(graph, "One Runge-Kutta stage from a finished rate.");
        Expr Read(string name) => routine.Load(routine.Argument(name, 1), 0, name);
        var (rate, state, start) = (Read("rate"), Read("state"), Read("start"));
        var (target, uniforms) = (routine.Argument("target", 1), routine.Argument("uniforms"));
        var step = If(routine.ReadMask("active"), routine.Uniform(uniforms, Uniforms.Step, "step"), 0);
        routine.Store(target, 0, [Stage(start, state, rate, step, routine.Uniform(uniforms, Uniforms.Weight, "weight"))]);
        return routine;
    }

    /// <summary>Adds increments to the base state, so that a state without a rate keeps its bits.</summary>
    public static Expr Stage(Expr start, Expr state, Expr rate, Expr step, Expr weight) => start + (weight * (state - start + (step * rate)));
}
