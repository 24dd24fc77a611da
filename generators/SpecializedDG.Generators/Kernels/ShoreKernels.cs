using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Wetting and drying: which cells are on a shore, and so in subcells, and the flux between those.</summary>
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
    /// Arguments: left, right, flux for the left cell, flux for the right cell, uniforms, lanes to fill, the greatest speed so far.
    /// Hydrostatic reconstruction in the form of Chen and Noelle (2017), which also drives a thin sheet down a tall step.
    /// </summary>
    public Routine Hydrostatic(int axis)
    {
        var routine = new Routine(Graph, "The flux between two traces of which either may be dry.");
        Point[] sides = [routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right")];
        Pointer[] fluxes = [routine.Argument("forLeft", physics.Components), routine.Argument("forRight", physics.Components)];
        var film = Film * routine.Uniform(routine.Argument("uniforms"), Uniforms.Thin, "thin");
        var (lanes, speeds) = (routine.ReadMask("lanes"), routine.Argument("speed"));
        var beds = sides.Select(side => physics.Bed(side.Fields)).ToArray();
        var levels = sides.Select((side, s) => beds[s] + Depth(side)).ToArray();
        var top = Min(Max(beds), Min(levels));
        var depths = sides.Select((side, s) => If(top <= beds[s], Depth(side), Min(levels[s] - top, Depth(side)))).Select(depth => If(depth > film, depth, 0)).ToArray();
        var stars = sides.Select((side, s) => physics.Wetted(WithDepth(side, depths[s]))).ToArray();
        var flux = new NumericalFlux(physics, axis, stars[0], stars[1]);
        var common = flux.Hll().Select(value => If(Max(depths) > 0, value, 0)).ToArray();
        var probe = Graph.Symbol("depth");
        foreach (var (side, s) in sides.Select((side, s) => (side, s)))
        {
            var pressure = physics.Flux(axis, physics.Stopped(WithDepth(side, probe)));
            var (own, cut) = (pressure.Substitute([probe], [Depth(side)]), pressure.Substitute([probe], [depths[s]]));
            var weight = pressure.Derivative([probe], [Graph.One]).Substitute([probe], [0.5 * (Depth(side) + depths[s])]);
            var beyond = top - beds[s] - (Depth(side) - depths[s]);
            var results = common.Select((value, i) => physics.IsForced(axis, i) ? value + (own[i] - cut[i]) + (weight[i] * beyond) : value);
            routine.Store(fluxes[s], 0, If(lanes, results, routine.Load(fluxes[s], 0, side.State)));
        }

        var speed = Max(sides.Select(side => physics.Speed(axis, physics.Wetted(side))));
        routine.Store(speeds, 0, [Max(If(lanes, speed, 0), routine.Load(speeds, 0, "speed"))]);
        return routine;
    }

    private Expr Depth(Point point) => point.State[drying.Depth];

    private Point WithDepth(Point point, Expr depth) =>
        point with { State = [.. point.State.Select((value, i) => i == drying.Depth ? depth : value / Depth(physics.Wetted(point)) * depth)] };
}
