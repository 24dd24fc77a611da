using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Wetting and drying: a shore cell is a row of finite volumes, one for each node and as wide as its weight.</summary>
internal sealed class ShoreKernels(Physics physics, Drying drying)
{
    /// <summary>A line is on the shore if its least depth is below this share of its greatest.</summary>
    private const double Shallow = 0.2;

    /// <summary>A film below this share of the thin depth stays where it is, so that dry land stays dry.</summary>
    private const double Film = 1e-7;

    private Graph Graph => physics.Graph;

    /// <summary>Arguments: state, fields, uniforms. Ranges over the whole cell bound what <see cref="Classify"/> would find, at a third of its cost.</summary>
    public Routine Screen(int degree)
    {
        var (line, dimension) = (new NodalLine(degree), physics.Law.Dimension);
        var (routine, lines) = (new Routine(Graph, "Flags the cells that may be on a shore.", 1), (int)Math.Pow(line.Count, dimension - 1));
        var (state, fields, uniforms) = (routine.Argument("state"), routine.Argument("fields"), routine.Argument("uniforms"));
        (Expr Least, Expr Range) Extent(IEnumerable<Expr> values)
        {
            Expr[] ends = [values.First(), values.First()];
            foreach (var value in values.Skip(1))
            {
                routine.Interleave([ends = [Min(ends[0], value), Max(ends[1], value)]]);
            }

            return (ends[0], ends[1] - ends[0]);
        }

        var depths = Extent([.. Enumerable.Range(0, lines * line.Count).Select(node => routine.Load(state, (node * physics.Components) + drying.Depth, "depth"))]);
        var beds = Extent([.. Enumerable.Range(0, lines * (line.Count + (2 * dimension))).Select(slot => physics.Bed(routine.Load(fields, slot * physics.FieldCount, physics.Symbols.Fields)))]);

        // A value on a face leaves the range of the nodes by at most the negative weights times that range.
        var overshoot = Enumerable.Range(0, line.Count).Sum(node => Math.Max(-line.ToFace(0, node), 0));
        var reach = (overshoot * depths.Range) + ((1 + overshoot) * beds.Range);
        routine.Flag(Flags.Hard, depths.Least - reach <= Max(Shallow * (depths.Least + depths.Range + reach), routine.Uniform(uniforms, Uniforms.Thin, "thin")));
        return routine;
    }

    public Routine Classify(int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "Flags the cells that are dry, or nearly so, at a node or on a face.");
        var levels = line.ToFaces([.. line.Nodes.Select(node => new[] { physics.At(drying.Level, node) })]);
        Expr[] depths = [.. line.Nodes.Select(Depth), .. levels.Select((level, side) => level[0] - physics.Bed(line.FaceFields[side]))];
        line.Routine.Flag(Flags.Hard, Min(depths) <= Max(Shallow * Max(depths), line.Uniform(Uniforms.Thin, "thin")));
        return line.Routine;
    }

    /// <summary>Arguments: state, fields, uniforms.</summary>
    public Routine Settle()
    {
        var routine = new Routine(Graph, "Slows water too thin to carry a velocity, and clears what round-off leaves of no water.");
        var point = routine.ReadPoint(physics);
        var (depth, thin) = (Depth(point), routine.Uniform(routine.Argument("uniforms"), Uniforms.Thin, "thin"));
        var damping = If(depth < thin, 2 * depth * depth / ((depth * depth) + (thin * thin)), 1);
        var gone = Abs(depth) < Film * Film * thin;
        routine.Store(routine.Arguments[0], 0, point.State.Select((value, i) => If(gone, Graph.Zero, physics.VectorAxes[i] < 0 ? value : damping * value)));
        return routine;
    }

    /// <summary>
    /// Arguments: left trace, right trace, thin depth, results: the flux for the left cell, that for the right, the wave speed.
    /// Hydrostatic reconstruction in the form of Chen and Noelle (2017), which also drives a thin sheet down a tall step.
    /// </summary>
    public Routine Hydrostatic(int axis)
    {
        var routine = new Routine(Graph, "The flux between two traces of which either may be dry.");
        Point[] sides = [routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right")];
        var film = Film * routine.Load(routine.Argument("thin"), 0, "thin");
        var beds = sides.Select(side => physics.Bed(side.Fields)).ToArray();
        var levels = sides.Select((side, s) => beds[s] + Depth(side)).ToArray();
        var top = Min(Max(beds), Min(levels));
        var depths = sides.Select((side, s) => If(top <= beds[s], Depth(side), Min(levels[s] - top, Depth(side)))).Select(depth => If(depth > film, depth, 0)).ToArray();
        var stars = sides.Select((side, s) => physics.Wetted(WithDepth(side, depths[s]))).ToArray();
        var flux = new NumericalFlux(physics, axis, stars[0], stars[1]);
        var common = flux.Hll().Select(value => If(Max(depths) > 0, value, 0)).ToArray();
        var probe = Graph.Symbol("depth");
        var results = sides.SelectMany((side, s) =>
        {
            var pressure = physics.Flux(axis, physics.Stopped(WithDepth(side, probe)));
            var (own, cut) = (pressure.Substitute([probe], [Depth(side)]), pressure.Substitute([probe], [depths[s]]));
            var weight = pressure.Derivative([probe], [Graph.One]).Substitute([probe], [0.5 * (Depth(side) + depths[s])]);
            var beyond = top - beds[s] - (Depth(side) - depths[s]);
            return common.Select((value, i) => physics.IsForced(axis, i) ? value + (own[i] - cut[i]) + (weight[i] * beyond) : value);
        });
        routine.Store(routine.Argument("results", (2 * physics.Components) + 1), 0, [.. results, Max(sides.Select(side => physics.Speed(axis, physics.Wetted(side))))]);
        return routine;
    }

    /// <summary>Arguments: left, right, flux for the left cell, flux for the right cell, uniforms, lanes to fill, the greatest speed so far.</summary>
    public Routine Faces(string hydrostatic)
    {
        var routine = new Routine(Graph, "Replaces the fluxes through faces that touch a shore.");
        var (left, right) = (routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right"));
        Pointer[] fluxes = [routine.Argument("forLeft", physics.Components), routine.Argument("forRight", physics.Components)];
        var (uniforms, shore, speeds) = (routine.Argument("uniforms"), routine.ReadMask("shore"), routine.Argument("speed"));
        var results = Exchange(routine, hydrostatic, left, right, routine.Uniform(uniforms, Uniforms.Thin, "thin"), shore, speeds, 0);
        for (var s = 0; s < 2; s++)
        {
            routine.Store(fluxes[s], 0, results[s].Zip(routine.Load(fluxes[s], 0, left.State), (flux, old) => If(shore, flux, old)));
        }

        return routine;
    }

    public Routine Subcells(int degree, int axis, string hydrostatic)
    {
        var line = new GridLine(physics, degree, axis, "The rate from the inner faces of subcells. Replaces the traces of shore cells by those of their outer subcells.");
        var (rate, speeds) = (line.ByNode(CellArguments.ShoreRate, "rate", physics.Components), line.Routine.ArgumentAt(CellArguments.Speeds, "speeds"));
        var (shore, thin) = (line.Mask(CellArguments.Shore, "shore"), line.Uniform(Uniforms.Thin, "thin"));
        var edges = new SubcellEdges(line, drying, thin).Reconstruct();
        var inner = Enumerable.Range(0, degree).Select(i => Exchange(line.Routine, hydrostatic, edges[i][1], edges[i + 1][0], thin, shore, speeds, axis)).ToArray();
        var forces = edges.Select(edge =>
        {
            Expr[] rise = [.. edge[1].Fields.Zip(edge[0].Fields, (upper, lower) => upper - lower)];
            return physics.Force(axis, edge[0], rise).Zip(physics.Force(axis, edge[1], rise), (lower, upper) => 0.5 * (lower + upper)).ToArray();
        }).ToArray();
        for (var c = 0; c < physics.Components; c++)
        {
            Expr Net(int i) => ((i > 0 ? inner[i - 1][1][c] : Graph.Zero) - (i < degree ? inner[i][0][c] : Graph.Zero) + forces[i][c]) / line.Weights[i];
            line.Change(rate, c, (i, old) => axis == 0 ? Net(i) : old + (line.Aspect * Net(i)));
        }

        line.StoreTraces([edges[0][0], edges[degree][1]], shore);
        return line.Routine;
    }

    /// <summary>The x axis first puts the subcells' rate in place of the polynomial's.</summary>
    public Routine Lift(int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "Adds the fluxes through a shore cell's faces to its outer subcells.");
        var (rate, inner) = (line.ByNode(CellArguments.Rate, "rate", physics.Components), line.ByNode(CellArguments.ShoreRate, "inner", physics.Components));
        var (shore, fluxes) = (line.Mask(CellArguments.Shore, "shore"), line.ReadFluxes());
        for (var c = 0; c < physics.Components; c++)
        {
            Expr Net(int i) => (((i == 0 ? 1 : 0) * fluxes[0][c]) - ((i == degree ? 1 : 0) * fluxes[1][c])) / line.Weights[i];
            line.Change(rate, c, (i, old) => If(shore, (axis == 0 ? line.Load(inner, i, physics.Symbols.State)[c] : old) + (line.Aspect * Net(i)), old));
        }

        return line.Routine;
    }

    private Expr[][] Exchange(Routine routine, string hydrostatic, Point left, Point right, Expr thin, Expr shore, Pointer speeds, int axis)
    {
        var width = physics.Components;
        var results = routine.Call(
            hydrostatic,
            [[.. left.State, .. left.Fields], [.. right.State, .. right.Fields], [thin]],
            [.. left.State, .. left.State, Graph.Symbol("speed")]);
        routine.Store(speeds, axis, [Max(If(shore, results[2 * width], 0), routine.Load(speeds, axis, "speed"))]);
        return [[.. results.Take(width)], [.. results.Skip(width).Take(width)]];
    }

    private Expr Depth(Point point) => point.State[drying.Depth];

    private Point WithDepth(Point point, Expr depth) =>
        point with { State = [.. point.State.Select((value, i) => i == drying.Depth ? depth : value / Depth(physics.Wetted(point)) * depth)] };
}
