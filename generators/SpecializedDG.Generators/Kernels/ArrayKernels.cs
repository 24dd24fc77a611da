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

    /// <summary>Arguments: terms, sums.</summary>
    public static Routine Add(Graph graph)
    {
        var routine = new Routine(graph, "Adds terms to sums.");
        var (terms, sums) = (routine.Argument("terms", 1), routine.Argument("sums", 1));
        routine.Store(sums, 0, [routine.Load(sums, 0, "sum") + routine.Load(terms, 0, "term")]);
        return routine;
    }

    /// <summary>Arguments: state, fields, traces.</summary>
    public static Routine Join(Physics physics) =>
        PointKernels.Map(physics, "Joins the state and the fields into traces.", [.. physics.Symbols.State, .. physics.Symbols.Fields]);

    /// <summary>Arguments: rate, state, base state, target, uniforms, active lanes.</summary>
    public static Routine Combine(Graph graph)
    {
        var routine = new Routine(graph, "One Runge-Kutta stage from a finished rate.");
        var rate = routine.Argument("rate", 1);
        new StageArguments(routine, 1).Store([routine.Load(rate, 0, "rate")]);
        return routine;
    }
}

/// <summary>The arguments state, base state, target, uniforms and active lanes, and the stage that they define.</summary>
internal sealed class StageArguments(Routine routine, int width)
{
    private readonly Pointer state = routine.Argument("state", width);
    private readonly Pointer start = routine.Argument("start", width);
    private readonly Pointer target = routine.Argument("target", width);

    public Pointer Numbers { get; } = routine.Argument("uniforms");

    private Expr Active { get; } = routine.ReadMask("active");

    /// <summary>Fetches what the same item of the next pack will need.</summary>
    public void Prefetch(int packLength)
    {
        routine.Prefetch(start, packLength, width);
        routine.Prefetch(target, packLength, width);
    }

    /// <summary>Adds increments to the base state, so that a state without a rate keeps its bits. Values a stride apart are done together.</summary>
    public void Store(IReadOnlyList<Expr> rates, int stride = 1)
    {
        var step = If(Active, routine.Uniform(Numbers, Uniforms.Step, "step"), 0);
        var weight = routine.Uniform(Numbers, Uniforms.Weight, "weight");
        for (var first = 0; first < stride; first++)
        {
            routine.Store(target, first, Enumerable.Range(0, width / stride).Select(k => first + (k * stride)).Select(i =>
            {
                var from = routine.Load(start, i, "start");
                return from + (weight * (routine.Load(state, i, "state") - from + (step * rates[i])));
            }), stride);
        }
    }
}
