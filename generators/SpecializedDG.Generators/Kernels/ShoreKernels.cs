namespace SpecializedDG.Generators.Kernels;

/// <summary>Wetting and drying: which cells are on a shore, and so in subcells, and the flux between those.</summary>
internal static class ShoreKernels
{
    private const double Shallow = 0.2; // On a shore, a line's least depth is below this share of its greatest: too steep for a polynomial.
    private const double Film = 1e-7; // A film below this share of the thin depth stays where it is, so that dry land stays dry.

    /// <summary>
    /// A node that keeps less than this share of its water in a stage is left with the errors of all of it. What remains may be no faster
    /// than the fastest wave.
    /// </summary>
    private const double Drained = 0.5;

    /// <summary>Ranges over the whole cell bound what <see cref="Classify"/> would find, at a third of its cost.</summary>
    public static void Screen(LawRoutine routine, CellCall call, int degree)
    {
        var (physics, line, dimension) = (routine.Physics, new NodalLine(degree), routine.Physics.Law.Dimension);
        (routine.Items, var lines) = (1, (int)Math.Pow(line.Count, dimension - 1));
        (Expr Least, Expr Range) Extent(int count, Func<int, Expr> read)
        {
            Expr[] values = [.. Enumerable.Range(0, count).Select(read)], ends = [values[0], values[0]];
            foreach (var value in values.Skip(1))
            {
                routine.Interleave([ends = [Min(ends[0], value).Labelled("least"), Max(ends[1], value).Labelled("greatest")]]);
            }

            return (ends[0], (ends[1] - ends[0]).Labelled("range"));
        }

        var depths = Extent(lines * line.Count, node => routine.Load(call.State, (node * physics.Components) + physics.Depth, "depth"));
        var beds = Extent(
            lines * (line.Count + (2 * dimension)),
            slot => physics.Bed(routine.Load(call.Fields, slot * physics.FieldCount, physics.Symbols.Fields)));

        // A value on a face leaves the range of the nodes by at most the negative weights times that range.
        var overshoot = Enumerable.Range(0, line.Count).Sum(node => Math.Max(-line.ToFace(0, node), 0));
        var reach = ((overshoot * depths.Range) + ((1 + overshoot) * beds.Range)).Labelled("reach");
        routine.Flag(Flags.Hard, depths.Least - reach <= Max(Shallow * (depths.Least + depths.Range + reach), routine.Thin(call.Uniforms)));
    }

    public static void Classify(GridLine line)
    {
        var physics = line.Physics;
        var levels = line.ToFaces([.. line.Nodes.Select(node => new[] { physics.At(physics.Law.Drying!.Level, node) })]);
        var onFaces = levels.Select((level, side) => level[0] - physics.Bed(line.FaceFields[side])).Labelled("depth");
        Expr[] depths = [.. line.Nodes.Select(node => node.State[physics.Depth]), .. onFaces];
        line.Routine.Flag(Flags.Hard, Min(depths) <= Max(Shallow * Max(depths), line.Thin));
    }

    public static void Settle(LawRoutine routine, SettleCall call)
    {
        var (physics, state) = (routine.Physics, routine.Load(call.State, 0, routine.Physics.Symbols.State));
        var (depth, thin) = (state[physics.Depth], routine.Thin(call.Uniforms));
        var damping = If(depth < thin, 2 * depth * depth / ((depth * depth) + (thin * thin)), 1).Labelled("damping");
        var gone = (Abs(depth) < Film * Film * thin).Labelled("gone");
        var drained = (depth < Drained * routine.Load(call.Before, physics.Depth, "depthBefore")).Labelled("drained");
        Expr Slowed(Expr value, int i)
        {
            var axis = physics.VectorAxes[i];
            var most = (routine.Uniform(call.Uniforms, Uniforms.Fastest + axis, "fastest") * Abs(depth)).Labelled("most");
            var isDischarge = axis < physics.Law.Dimension && physics.Law.Flux[axis][physics.Depth] == physics.Symbols.State[i];
            return damping * (isDischarge ? If(drained, Max(-most, Min(value, most)), value) : value);
        }

        Expr Settled(Expr value, int i) => If(gone, physics.Graph.Zero, physics.VectorAxes[i] < 0 ? value : Slowed(value, i));
        routine.Store(call.State, 0, If(routine.Load(call.Active), state.Select(Settled), state));
    }

    /// <summary>Hydrostatic reconstruction after Chen and Noelle (2017), which also drives a thin sheet down a tall step.</summary>
    public static void Hydrostatic(LawRoutine routine, HydrostaticCall call)
    {
        var (physics, axis) = routine;
        var (left, right) = routine.ReadTraces(call.Left, call.Right);
        Point[] sides = [left, right];
        var (film, active) = ((Film * routine.Thin(call.Uniforms)).Labelled("film"), routine.Load(call.Active));
        Expr[] depths = [left.State[physics.Depth], right.State[physics.Depth]];
        Expr[] beds = [.. sides.Select(side => physics.Bed(side.Fields))];
        var levels = Plus(beds, depths).Labelled("level");
        var top = Min(Max(beds), Min(levels)).Labelled("top");
        var cuts = depths.Select((depth, s) => If(top <= beds[s], depth, Min(levels[s] - top, depth)).Labelled("cut"))
            .Select(cut => If(cut > film, cut, 0)).ToArray();
        var stars = sides.Select((side, s) => physics.Wetted(WithDepth(physics, side, cuts[s]))).ToArray();
        var flux = new NumericalFlux(physics, axis, stars[0], stars[1]);
        var (hll, path) = (flux.Hll(), flux.Path);
        var probe = physics.Graph.Symbol("depth");
        for (var s = 0; s < 2; s++)
        {
            // Each side adds the pressure that the cut took away, and the weight of its water on what is left of the step.
            var common = (s == 0 ? hll : Minus(hll, path)).Select(value => If(Max(cuts) > 0, value, 0));
            var still = physics.Stopped(WithDepth(physics, sides[s], probe));
            var pressure = physics.Flux(axis, still);
            var (own, cut) = (pressure.Substitute([probe], [depths[s]]), pressure.Substitute([probe], [cuts[s]]));
            Expr[] ByDepth(Expr[] values) => values.Derivative([probe], [physics.Graph.One]);
            var weight = Plus(ByDepth(pressure), physics.Products.Times(axis, still, ByDepth(still.State)))
                .Substitute([probe], [0.5 * (depths[s] + cuts[s])]);
            var step = (top - beds[s] - (depths[s] - cuts[s])).Labelled("step");
            var fluxes = common.Select((value, i) => physics.IsForced(axis, i) ? value + (own[i] - cut[i]) + (weight[i] * step) : value);
            var target = s == 0 ? (Output)call.ForLeft : call.ForRight;
            routine.Store(target, 0, If(active, fluxes, routine.Load(target, 0, physics.Symbols.State)));
        }

        routine.Raise(call.Speed, active, Max(sides.Select(side => physics.Speed(axis, physics.Wetted(side)))));
    }

    private static Point WithDepth(Physics physics, Point point, Expr depth)
    {
        var old = physics.Wetted(point).State[physics.Depth];
        return point with { State = [.. point.State.Select((value, i) => i == physics.Depth ? depth : value / old * depth)] };
    }
}
