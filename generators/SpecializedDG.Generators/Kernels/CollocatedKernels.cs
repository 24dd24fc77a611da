using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>DG on Gauss nodes, one axis at a time.</summary>
internal static class CollocatedKernels
{
    /// <summary>The costly values, such as the pressure, that the flux along x works out and the other axes can reuse.</summary>
    public static Expr[] Carried(Physics physics)
    {
        var first = new HashSet<Expr>(Traversal.PostOrder(physics.Law.Flux[0]));
        Expr[] later = [.. physics.Law.Flux.Skip(1).SelectMany(flux => flux)];
        return [.. Traversal.PostOrder(later, first.Contains).SelectMany(node => node.Operands).Concat(later).Distinct()
            .Where(node => first.Contains(node) && Traversal.PostOrder([node]).Any(part => part.Op is Op.Divide or > Op.Negate and < Op.True))];
    }

    public static Routine Traces(Physics physics, int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "Interpolates the state to the faces.");
        line.PrefetchState(CellArguments.ComingState, "comingState");
        line.PrefetchFields(whole: false);
        line.StoreTraces([.. line.ToFaces([.. line.Nodes.Select(node => node.State)]).Zip(line.FaceFields, (state, fields) => new Point(state, fields))]);
        return line.Routine;
    }

    /// <summary>A block for flat fields holds more than its constant states, such as any depth under one pressure, if its own variables are interpolated.</summary>
    public static Routine VariableTraces(Inversion inversion, int degree, int axis, string invert)
    {
        var physics = inversion.Physics;
        var line = new GridLine(physics, degree, axis, "Interpolates the block's variables to the faces, and solves for the traces.");
        var values = line.ToFaces([.. line.Nodes.Select(node => physics.At(inversion.Chart.Values, node))]);
        var ordinary = line.ToFaces([.. line.Nodes.Select(node => node.State)]);
        line.StoreTraces([.. line.FaceFields.Select((fields, side) =>
        {
            var start = line.Nodes[side * degree].State;
            var found = line.Routine.Call(invert, [start, fields, values[side]], [.. start, physics.Graph.Symbol("status")]);
            return new Point(If(found.Last() >= RootStatus.Exact, found, ordinary[side]), fields);
        })]);
        return line.Routine;
    }

    /// <summary>The x axis sets the rate and the others add to it; the last may go on to take the stage instead of storing it.</summary>
    public static Routine Lines(Physics physics, int degree, int axis, int[] subtracted, bool takesStage)
    {
        var line = new GridLine(physics, degree, axis, takesStage ? "Completes the rate along the last axis, and takes a Runge-Kutta stage." : "The rate along one axis.");
        var (routine, width) = (line.Routine, physics.Components);
        var (rate, steady) = (line.ByNode(CellArguments.Rate, "rate", width), line.ByNode(CellArguments.SteadyRate, "steadyRate", width));
        line.PrefetchState(CellArguments.ComingTarget, "comingTarget");
        line.PrefetchState(CellArguments.ComingStart, "comingStart");
        if (physics.Law.Dimension == 3)
        {
            // A plane has passed since the traces read these.
            line.PrefetchState(CellArguments.ComingState, "comingState");
            line.PrefetchFields(whole: false);
        }

        var stage = takesStage ? new StageWriter(line) : null;
        var (faces, slopes, nodal) = (line.ReadFluxes(), line.FieldSlopes(), NodalFluxes(line));
        for (var c = 0; c < width; c++)
        {
            var divergence = line.Divergence([faces[0][c], .. nodal.Select(flux => flux[c]), faces[1][c]]);
            Expr Rate(int i, Expr old)
            {
                var own = physics.Coupling[axis].Select((field, f) => physics.At(field[c], line.Nodes[i]) * slopes[i][f])
                    .Aggregate(divergence[i], (sum, force) => sum + force);
                own = subtracted.Contains(c) ? own - routine.Load(steady, line.Offset(i, width) + c, "steady") : own;
                return axis == 0 ? own : old + (line.Aspect * own);
            }

            if (stage is null)
            {
                line.Change(rate, c, Rate);
            }
            else
            {
                stage.Store(c, i => Rate(i, routine.Load(rate, line.Offset(i, width) + c, "rate")));
            }
        }

        return routine;
    }

    public static Routine Slopes(Physics physics, int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "The slopes of the fields, by node, axis and field.");
        var width = physics.Law.Dimension * physics.FieldCount;
        var (results, slopes) = (line.ByNode(CellArguments.Slopes, "slopes", width), line.FieldSlopes());
        for (var i = 0; i < line.Count; i++)
        {
            line.Routine.Store(results, line.Offset(i, width) + (axis * physics.FieldCount), slopes[i]);
        }

        return line.Routine;
    }

    private static Expr[][] NodalFluxes(GridLine line)
    {
        var (physics, carried) = (line.Physics, Carried(line.Physics));
        var memory = line.ByNode(CellArguments.Carried, "carried", carried.Length);
        if (line.Axis > 0)
        {
            return [.. line.Nodes.Select((node, i) => physics.At(physics.Law.Flux[line.Axis].Substitute(carried, line.Load(memory, i, carried)), node))];
        }

        line.Routine.Store(memory, 0, line.Nodes.SelectMany(node => physics.At(carried, node)));
        return [.. line.Nodes.Select(node => physics.Flux(0, node))];
    }

    private sealed class StageWriter
    {
        private readonly GridLine line;
        private readonly Pointer start, target;
        private readonly Expr step, weight;

        public StageWriter(GridLine line)
        {
            var width = line.Physics.Components;
            this.line = line;
            (start, target) = (line.ByNode(CellArguments.Start, "start", width), line.ByNode(CellArguments.Target, "target", width));
            (step, weight) = (If(line.Mask(CellArguments.Active, "active"), line.Uniform(Uniforms.Step, "step"), 0), line.Uniform(Uniforms.Weight, "weight"));
        }

        public void Store(int c, Func<int, Expr> rate) => line.Change(target, c, (i, _) =>
            ArrayKernels.Stage(line.Routine.Load(start, line.Offset(i, line.Physics.Components) + c, "start"), line.Nodes[i].State[c], rate(i), step, weight));
    }
}
