using SpecializedDG.Generators.Kernels;

namespace SpecializedDG.Generators.Subcells;

/// <summary>Finite volumes on the nodes of a cell, for shocks, contacts, shores and states that are not admissible.</summary>
internal static class SubcellKernels
{
    private const double Strong = 0.25; // A shock is strong if the flow slows within the cell by this share of the speed of sound.

    /// <summary>
    /// The steady state that the line follows or, failing that in a law that can dry, a lake at rest. Beyond a face the steady state
    /// is not known, and is continued along a straight line. The limiter forgives that error.
    /// </summary>
    public static void Reference(GridLine line)
    {
        var (physics, cells, count) = (line.Physics, new SubcellLine(line), line.Count);
        var (follows, steady) = (cells.ReadFollows(), cells.ReadSteady());
        Expr[][] rows =
        [
            cells.Continue(0, steady[1], steady[0]), .. steady.Skip(1).Take(count),
            cells.Continue(1, steady[count], steady[count + 1]), .. cells.OnEdges(steady),
        ];
        Expr[][] fields = [.. cells.Points.Select(point => point.Fields), .. cells.EdgeFields];
        Expr Lake(int i, int c) => c == physics.Depth ? -physics.Bed(fields[i]) : physics.Graph.Zero;
        Expr[][] values = [.. rows.Select((row, i) => row.Select((value, c) => If(follows[c], value, Lake(i, c))).Labelled("reference"))];
        var steps = Enumerable.Range(0, count + 1).Select(i => Minus(values[i + 1], values[i]));
        var rises = Enumerable.Range(0, 2 * count).Select(i => Minus(values[count + 2 + ((i + 1) / 2)], values[1 + (i / 2)]));
        line.Routine.Store(cells.Reference, 0, steps.Concat(rises).SelectMany(row => row));
    }

    /// <summary>Replaces the traces and writes the inner edges.</summary>
    public static void Edges(GridLine line)
    {
        var (physics, routine, cells, last) = (line.Physics, line.Routine, new SubcellLine(line), line.Count - 1);
        var reconstruction = new Reconstruction(line, cells);
        for (var node = 0; node <= last; node++)
        {
            foreach (var (edge, side) in reconstruction.Of(node).Select((edge, side) => (edge, side)))
            {
                var (target, offset) = cells.PlaceOfEdge(node, side);
                var lanes = node == side * last ? routine.Load(line.Call.InSubcells) : physics.Graph.Truth(true);
                routine.StoreWhere(lanes, target, offset, edge.Trace);
            }
        }

        var speeds = cells.Variables.InVariables(physics.Law.Waves[line.Axis]);
        Expr[] Waves(Point node) => physics.At(speeds, node with { State = cells.Variables.Of(node) }).Labelled("wave");
        var (lower, upper) = (Waves(line.Nodes[0]), Waves(line.Nodes[last]));
        var slowing = (lower[0] + lower[^1] - (upper[0] + upper[^1])).Labelled("slowing");
        var isStrong = slowing > Strong * Min(lower[^1] - lower[0], upper[^1] - upper[0]);
        routine.Flag(Flags.Shock, physics.Graph.Truth(physics.Law.Dimension > 1) & isStrong);
    }

    public static void Exchange(GridLine line)
    {
        var (edges, width, zero) = (line.Count - 1, line.Physics.Components, line.Physics.Graph.Zero);
        Expr Flux(Input fluxes, int edge, int c) =>
            edge < 0 || edge == edges ? zero
            : line.Metric.EdgeArea(edge + 1) * line.Routine.Load(fluxes.Strided(edges * width), (edge * width) + c);
        Expr Net(int node, int c) => Flux(line.Call.ForRight, node - 1, c) - Flux(line.Call.ForLeft, node, c);
        new SubcellLine(line).AddToRate(Net, first: line.Axis == 0);
    }

    public static void Force(GridLine line)
    {
        var cells = new SubcellLine(line);
        Expr[][] forces = [.. line.Nodes.Select((_, node) => cells.Force(node, cells.ReadEdge(node, 0), cells.ReadEdge(node, 1)))];
        cells.AddToRate((node, c) => forces[node][c]);
    }

    /// <summary>The test of a jump, between the traces that the polynomial would have and those of the subcells.</summary>
    public static void Misfit(GridLine line)
    {
        var (physics, cells, last) = (line.Physics, new SubcellLine(line), line.Count - 1);
        for (var side = 0; side < 2; side++)
        {
            var kept = (side == 0 ? line.Call.LowerPolynomial : line.Call.UpperPolynomial).Strided(physics.Record);
            var isWet = physics.Depth < 0 ? physics.Graph.Truth(true) : line.Nodes[side * last].State[physics.Depth] > line.Thin;
            Expr[][] seen = [.. line.States, cells.Points[side * (line.Count + 1)].State, .. line.Across(side)];
            line.Routine.Flag(Flags.Misfit + side, isWet & line.Roughness.IsRough(
                physics.Wetted(line.Nodes[side * last]),
                cells.ReadEdge(side * last, side).State.Zip(line.Routine.ReadTrace(kept).State, (a, b) => a - b),
                seen.Transpose().Select(Stencil.Range)));
        }
    }

    public static void SubtractSteady(GridLine line)
    {
        var cells = new SubcellLine(line);
        Point[] edges = [.. cells.OnEdges(cells.ReadSteady()).Zip(cells.EdgeFields, cells.Variables.PointOf)];
        var (fluxes, follows) = (edges.Select(edge => line.Physics.Flux(line.Axis, edge)).ToArray(), cells.ReadFollows()[0]);
        Expr Through(int edge, int c) => cells.Area(edge) * fluxes[edge][c];
        cells.AddToRate((i, c) => If(follows, Through(i + 1, c) - Through(i, c) - cells.Force(i, edges[i], edges[i + 1])[c], 0));
    }

    /// <summary>The x axis first puts the subcells' rate in place of the polynomial's.</summary>
    public static void Lift(GridLine line)
    {
        var (call, cells, last) = (line.Call, new SubcellLine(line), line.Count - 1);
        var (lanes, fluxes) = (line.Routine.Load(call.InSubcells), line.ReadFluxes());
        for (var c = 0; c < line.Physics.Components; c++)
        {
            Expr Through(int node, int side) => (node == side * last ? 1 : 0) * cells.Area(node + side) * fluxes[side][c];
            Expr Net(int i) => cells.PerVolume(i, Through(i, 0) - Through(i, 1));
            Expr Rate(int i, Expr old) => (line.Axis == 0 ? line.Load(call.SubcellRate, i, c) : old) + (line.Aspect * Net(i));
            line.Change(call.Rate, c, (i, old) => If(lanes, Rate(i, old), old));
        }
    }
}
