using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Kernels;

/// <summary>DG on Gauss nodes, one axis at a time.</summary>
internal static class CollocatedKernels
{
    /// <summary>The costly values, such as the pressure, that the flux along x works out and the other axes can reuse.</summary>
    public static Expr[] Carried(Physics physics)
    {
        var first = new HashSet<Expr>(Traversal.PostOrder(physics.Law.Flux[0]));
        Expr[] later = [.. physics.Law.Flux.Skip(1).SelectMany(flux => flux)];
        var needed = Traversal.PostOrder(later, first.Contains).SelectMany(node => node.Operands).Concat(later).Distinct();
        static bool IsCostly(Expr part) => part.Op is Op.Divide or Op.Root or > Op.Negate and < Op.True;
        return [.. needed.Where(node => first.Contains(node) && Traversal.PostOrder([node]).Any(IsCostly))];
    }

    public static void Traces(GridLine line)
    {
        line.PrefetchState(line.Call.ComingState);
        line.PrefetchFields();
        line.StoreTraces(line.ToFaces(line.States));
    }

    /// <summary>In its own variables a block for flat fields holds more than constant states, such as any depth at one pressure.</summary>
    public static void VariableTraces(GridLine line, Chart chart, Kernel<InvertCall> invert)
    {
        var values = line.ToFaces([.. line.Nodes.Select(node => line.Physics.At(chart.Values, node))]);
        var ordinary = line.ToFaces(line.States);
        line.StoreTraces([.. line.FaceFields.Select((fields, side) =>
        {
            var (found, status) = line.Routine.Invert(invert, line.Nodes[side * (line.Count - 1)] with { Fields = fields }, values[side]);
            return If((status >= RootStatus.Exact).Labelled("found"), found.State, ordinary[side]);
        })]);
    }

    /// <summary>The x axis sets the rate and the others add to it; the last may go on to take the stage instead of storing it.</summary>
    public static void Lines(GridLine line, int[] subtracted, bool takesStage)
    {
        var (physics, axis, call) = (line.Physics, line.Axis, line.Call);
        line.PrefetchState(call.ComingTarget);
        line.PrefetchState(call.ComingStart);
        if (physics.Law.Dimension == 3)
        {
            // A plane has passed since the traces read these.
            line.PrefetchState(call.ComingState);
            line.PrefetchFields();
        }

        var method = new RungeKutta(line.Routine, call.Uniforms, call.Active);
        var (faces, slopes, nodal) = (line.ReadFluxes(), line.FieldSlopes(), NodalFluxes(line));
        for (var c = 0; c < physics.Components; c++)
        {
            var divergence = line.Divergence(c, [faces[0][c], .. nodal.Select(flux => flux[c]), faces[1][c]], line.Nodes);
            Expr Rate(int i, Expr old)
            {
                var forces = physics.Coupling[axis].Select((field, f) => physics.At(field[c], line.Nodes[i]) * slopes[i][f]);
                var own = forces.Aggregate(divergence[i], (sum, force) => sum + force);
                own = subtracted.Contains(c) ? own - line.Load(call.SteadyRate, i, c) : own;
                own = physics.Products.Drive(axis, c) ? own - line.Load(call.Products, i, c) : own;
                return (axis == 0 ? line.Aspect * own : old + (line.Aspect * own)).Labelled($"rate_{physics.Symbols.State[c].Name}");
            }

            Expr Stage(int i, Expr _) =>
                method.Stage(line.Load(call.Start, i, c), line.Nodes[i].State[c], Rate(i, line.Load(call.Rate, i, c)));
            line.Change(takesStage ? call.Target : call.Rate, c, takesStage ? Stage : Rate);
        }
    }

    /// <summary>The slope passes through the traces, so that it is that of a steady state which they follow.</summary>
    public static void Products(GridLine line)
    {
        Expr[] Trace(int side) => line.Routine.ReadTrace(line.Trace(side)).State;
        var products = line.Products([Trace(0), .. line.States, Trace(1)]);
        foreach (var c in Enumerable.Range(0, line.Physics.Components).Where(c => line.Physics.Products.Drive(line.Axis, c)))
        {
            line.Change(line.Call.Products, c, (i, _) => products[i][c]);
        }
    }

    public static void Slopes(GridLine line)
    {
        var (fields, slopes) = (line.Physics.FieldCount, line.FieldSlopes());
        var width = line.Physics.Law.Dimension * fields;
        for (var i = 0; i < line.Count; i++)
        {
            var scaled = slopes[i].Select(slope => line.Physics.Law.Geometry.IsMapped ? line.Aspect * slope : slope);
            line.Routine.Store(line.ByNode(line.Call.Slopes, width), line.Offset(i, width) + (line.Axis * fields), scaled);
        }
    }

    private static Expr[][] NodalFluxes(GridLine line)
    {
        var (physics, carried) = (line.Physics, Carried(line.Physics));
        var memory = line.ByNode(line.Call.Carried, carried.Length);
        if (line.Axis > 0)
        {
            Expr[] Reusing(int node) => physics.Law.Flux[line.Axis].Substitute(carried, line.Load(memory, node, carried));
            return [.. line.Nodes.Select((node, i) => physics.At(Reusing(i), node).Labelled("flux", physics.Symbols.State))];
        }

        line.Routine.Store(memory, 0, line.Nodes.SelectMany(node => physics.At(carried, node)));
        return [.. line.Nodes.Select(node => physics.Flux(0, node))];
    }
}
