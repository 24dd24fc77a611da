using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Subcells;

/// <summary>Finite volumes on the nodes of a cell, for shocks, contacts, shores and states that are not admissible.</summary>
internal static class SubcellKernels
{
    /// <summary>A shock is strong if the flow slows down within the cell by this share of the speed of sound.</summary>
    private const double Strong = 0.25;

    /// <summary>
    /// The steady state that the line follows or, failing that in a law that can dry, a lake at rest. Beyond a face the steady state
    /// is not known, and is continued along a straight line. The limiter forgives that error.
    /// </summary>
    public static Routine Reference(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "What the slopes of subcells deviate from, at the nodes and on the edges.");
        var (follows, steady) = (cells.ReadFollows(), cells.ReadSteady());
        Expr[][] rows =
        [
            SubcellLine.Continue(steady[1], steady[0]), .. steady.Skip(1).Take(cells.Count),
            SubcellLine.Continue(steady[cells.Count], steady[cells.Count + 1]), .. cells.OnEdges(steady),
        ];
        Expr[][] fields = [.. cells.Points.Select(point => point.Fields), .. cells.EdgeFields];
        Expr[][] values = [.. rows.Select((row, i) =>
            row.Select((value, c) => If(follows[c], value, c == cells.Depth ? -physics.Bed(fields[i]) : physics.Graph.Zero)).ToArray())];
        var steps = Enumerable.Range(0, cells.Count + 1).Select(i => (From: i, To: i + 1));
        var rises = Enumerable.Range(0, 2 * cells.Count).Select(i => (From: 1 + (i / 2), To: cells.Count + 2 + ((i + 1) / 2)));
        cells.Line.Routine.Store(
            cells.Reference, 0, steps.Concat(rises).SelectMany(pair => values[pair.To].Zip(values[pair.From], (to, from) => to - from)));
        return cells.Line.Routine;
    }

    /// <summary>Replaces the traces and writes the inner edges. Flags what the next stage needs.</summary>
    public static Routine Edges(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "The states on the edges of subcells.");
        var (line, routine, reconstruction) = (cells.Line, cells.Line.Routine, new Reconstruction(cells));
        for (var node = 0; node <= degree; node++)
        {
            foreach (var (edge, side) in reconstruction.Of(node).Select((edge, side) => (edge, side)))
            {
                var (target, offset) = cells.PlaceOfEdge(node, side);
                Expr[] record = [.. edge.State, .. edge.Fields];
                routine.Store(target, offset, node == side * degree ? If(cells.InMode(CellMode.Subcells), record, routine.Load(target, 0, record)) : record);
            }
        }

        var speeds = cells.Variables.InVariables(physics.Law.Waves[axis]);
        Expr[][] waves = [.. new[] { line.Nodes[0], line.Nodes[degree] }.Select(node => physics.At(speeds, node with { State = cells.Variables.Of(node) }))];
        var slowing = waves[0][0] + waves[0].Last() - (waves[1][0] + waves[1].Last());
        routine.Flag(Flags.Shock, physics.Graph.Truth(physics.Law.Dimension > 1) & (slowing > Strong * Min(waves.Select(wave => wave.Last() - wave[0]))));
        return routine;
    }

    public static Routine Exchange(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "Adds the fluxes through the inner edges to the subcells' rate.");
        var (line, width) = (cells.Line, physics.Components);
        Pointer[] fluxes = [.. Enumerable.Range(0, 2)
            .Select(side => line.ByLine(CellArguments.EdgeFluxes + side, side == 0 ? "forLeft" : "forRight", degree * width))];
        Expr Flux(int side, int edge, int c) => edge < 0 || edge == degree ? physics.Graph.Zero : line.Routine.Load(fluxes[side], (edge * width) + c, "flux");
        cells.AddToRate((node, c) => Flux(1, node - 1, c) - Flux(0, node, c), first: axis == 0);
        return line.Routine;
    }

    public static Routine Force(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "Adds the force of the fields to the subcells' rate.");
        Expr[][] forces = [.. cells.Line.Nodes.Select((_, node) => cells.Force(cells.ReadEdge(node, 0), cells.ReadEdge(node, 1)))];
        cells.AddToRate((node, c) => forces[node][c]);
        return cells.Line.Routine;
    }

    /// <summary>The test of a jump, between the traces that the polynomial would have and those of the subcells.</summary>
    public static Routine Misfit(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "Flags the faces on which no polynomial would fit.");
        var line = cells.Line;
        for (var side = 0; side < 2; side++)
        {
            var kept = line.ByLine(CellArguments.PolynomialTraces + side, side == 0 ? "lowerPolynomial" : "upperPolynomial", physics.Record);
            var isWet = cells.Depth < 0 ? physics.Graph.Truth(true) : line.Nodes[side * degree].State[cells.Depth] > line.Uniform(Uniforms.Thin, "thin");
            var seen = line.Nodes.Append(cells.Points[side * (line.Count + 1)]).Select(point => point.State).ToArray();
            line.Routine.Flag(Flags.Misfit + side, isWet & line.Roughness.IsRough(
                physics.Wetted(line.Nodes[(degree + side) / 2]),
                cells.ReadEdge(side * degree, side).State.Zip(line.Routine.ReadTrace(physics, kept).State, (a, b) => a - b),
                seen.Transpose().Select(Stencil.Range)));
        }

        return line.Routine;
    }

    public static Routine SubtractSteady(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "Takes from the subcells' rate what they make of the steady state that their line follows.");
        Point[] edges = [.. cells.OnEdges(cells.ReadSteady()).Zip(cells.EdgeFields, cells.Variables.PointOf)];
        var (fluxes, follows) = (edges.Select(edge => physics.Flux(axis, edge)).ToArray(), cells.ReadFollows()[0]);
        cells.AddToRate((node, c) => If(follows, fluxes[node + 1][c] - fluxes[node][c] - cells.Force(edges[node], edges[node + 1])[c], 0));
        return cells.Line.Routine;
    }

    /// <summary>The x axis first puts the subcells' rate in place of the polynomial's.</summary>
    public static Routine Lift(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "Adds the fluxes through a cell's faces to its outer subcells.");
        var line = cells.Line;
        var (rate, inner) = (line.ByNode(CellArguments.Rate, "rate", physics.Components), line.ByNode(CellArguments.SubcellRate, "inner", physics.Components));
        var (lanes, fluxes) = (cells.InMode(CellMode.Subcells), line.ReadFluxes());
        for (var c = 0; c < physics.Components; c++)
        {
            Expr Net(int i) => 1 / line.Weights[i] * (((i == 0 ? 1 : 0) * fluxes[0][c]) - ((i == degree ? 1 : 0) * fluxes[1][c]));
            line.Change(rate, c, (i, old) => If(lanes, (axis == 0 ? line.Load(inner, i, physics.Symbols.State)[c] : old) + (line.Aspect * Net(i)), old));
        }

        return line.Routine;
    }
}
