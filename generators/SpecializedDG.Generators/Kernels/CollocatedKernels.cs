using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Ordinary DG on Gauss nodes. Line kernels begin with the arguments of <see cref="GridLine"/>.</summary>
internal static class CollocatedKernels
{
    /// <summary>Further arguments: rate, uniforms and, with traces, the lower and the upper ones. The x axis sets the rate; the others add to it.</summary>
    public static Routine Volume(Physics physics, int degree, int axis, bool withTraces)
    {
        var line = new GridLine(physics, degree, axis, withTraces ? "The volume terms along grid lines, and the traces of the state." : "The volume terms along grid lines.");
        var rate = line.NodeArgument("rate", physics.Components);
        var aspect = line.ReadAspect(out _);
        if (withTraces && axis == 0)
        {
            line.PrefetchNextPack();
        }

        if (withTraces)
        {
            StoreTraces(line, line.ToFaces([.. line.Nodes.Select(node => node.State)]));
        }

        var slopes = line.FieldSlopes();
        var fluxes = line.Nodes.Select(node => physics.Flux(axis, node)).ToArray().Transpose();
        var forces = line.Nodes.Select((node, i) => physics.Force(axis, node, slopes[i])).ToArray();
        for (var c = 0; c < physics.Components; c++)
        {
            var weak = line.WeakDerivative(fluxes[c]);
            line.Change(rate, c, (i, old) => axis == 0 ? weak[i] + forces[i][c] : old + (aspect * (weak[i] + forces[i][c])));
        }

        return line.Routine;
    }

    /// <summary>Takes the next two arguments as the lower and the upper traces, and fills them.</summary>
    public static void StoreTraces(GridLine line, IReadOnlyList<Expr[]> states)
    {
        var (routine, record) = (line.Routine, line.Physics.Record);
        Pointer[] traces = [routine.Argument("lower", record), routine.Argument("upper", record)];
        for (var i = 0; i < 2 * record; i++)
        {
            // The two sides of a component share their sums, so they are stored together.
            routine.Store(traces[i % 2], i / 2, [states[i % 2].Concat(line.FaceFields[i % 2]).ElementAt(i / 2)]);
        }
    }

    /// <summary>Further argument: slopes, by node, axis and field.</summary>
    public static Routine Slopes(Physics physics, int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "The slopes of the fields at the nodes.");
        var width = physics.Law.Dimension * physics.FieldCount;
        var (results, slopes) = (line.NodeArgument("slopes", width), line.FieldSlopes());
        for (var i = 0; i < line.Count; i++)
        {
            line.Routine.Store(results, line.Offset(i, width) + (axis * physics.FieldCount), slopes[i]);
        }

        return line.Routine;
    }

    /// <summary>Further arguments: rate, uniforms, lower flux, upper flux, shore lanes.</summary>
    public static Routine Lift(Physics physics, int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "Adds the fluxes through two faces to the rate. In a shore cell they reach the outer subcells alone.");
        var (routine, width) = (line.Routine, physics.Components);
        var rate = line.NodeArgument("rate", width);
        var aspect = line.ReadAspect(out _);
        var (lower, upper) = (routine.Load(routine.Argument("lower", width), 0, physics.Symbols.State), routine.Load(routine.Argument("upper", width), 0, physics.Symbols.State));
        var shore = routine.ReadMask("shore") & physics.Graph.Truth(physics.Law.Drying is not null);
        for (var c = 0; c < width; c++)
        {
            var lifted = line.LiftFaces(lower[c], upper[c]);
            Expr Subcell(int i) => (((i == 0 ? 1 : 0) * lower[c]) - ((i == degree ? 1 : 0) * upper[c])) / line.Weights[i];
            line.Change(rate, c, (i, old) => old + (aspect * If(shore, Subcell(i), lifted[i])));
        }

        return routine;
    }

    /// <summary>
    /// Arguments: rate, those of <see cref="StageArguments"/>, the lower x fluxes, the fluxes for the cells left of this pack's
    /// faces and of the next pack's, then the lower and upper fluxes of each further axis. An item is a line along x.
    /// </summary>
    public static Routine Update(Physics physics, int degree)
    {
        var (n, width, dimension) = (degree + 1, physics.Components, physics.Law.Dimension);
        var rule = new NodalLine(degree);
        var routine = new Routine(physics.Graph, "Adds the fluxes through all faces to the rate, and takes one Runge-Kutta stage.", (int)Math.Pow(n, dimension - 1));
        var rate = routine.Argument("rate", n * width);
        var stage = new StageArguments(routine, n * width);
        var (left, own, next) = (routine.Argument("left", width), routine.Argument("own", width), routine.Argument("next", width));
        var alongX = Enumerable.Range(0, width).Select(c => (Left: routine.Load(left, c, "left"), Right: routine.LoadNext(own, next, c, "right"))).ToArray();
        Expr[] rates = [.. Enumerable.Range(0, n * width).Select(i =>
            routine.Load(rate, i, "rate") + (rule.Lift(i / width, 0) * alongX[i % width].Left) + (rule.Lift(i / width, 1) * alongX[i % width].Right))];
        for (var axis = 1; axis < dimension; axis++)
        {
            var (node, row) = dimension == 2 ? ("item", "") : axis == 1 ? ($"item % {n}", $"item / {n} * {n * width}") : ($"item / {n}", $"item % {n} * {n * width}");
            var aspect = routine.Uniform(stage.Numbers, Uniforms.Aspect + axis, "aspect");
            foreach (var side in new[] { 0, 1 })
            {
                var flux = routine.Argument($"{(side == 0 ? "lower" : "upper")}{"XYZ"[axis]}", offset: row);
                var lift = aspect * routine.Table([.. Enumerable.Range(0, n).Select(i => rule.Lift(i, side))], $"(int)({node})", "lift");
                rates = [.. rates.Select((sum, i) => sum + (lift * routine.Load(flux, i, "flux")))];
            }
        }

        stage.Prefetch(routine.Items!.Value * n * width);
        stage.Store(rates, width);
        return routine;
    }
}
