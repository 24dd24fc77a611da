using SpecializedDG.Generators.Emit;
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
        cells.Line.Routine.Store(cells.Reference, 0, rows.SelectMany((row, i) =>
            row.Select((value, c) => If(follows[c], value, c == cells.Depth ? -physics.Bed(fields[i]) : physics.Graph.Zero))));
        return cells.Line.Routine;
    }

    /// <summary>Replaces the traces, writes the inner edges, and begins the rate with the fields' force. Flags what the next stage needs.</summary>
    public static Routine Edges(Physics physics, int degree, int axis)
    {
        var cells = new SubcellLine(physics, degree, axis, "The states on the edges of subcells, and the force of the fields on them.");
        var (line, routine, reconstruction) = (cells.Line, cells.Line.Routine, new Reconstruction(cells));
        Pointer[] inner = [.. Enumerable.Range(0, 2)
            .Select(side => line.ByLine(CellArguments.EdgeStates + side, side == 0 ? "left" : "right", degree * physics.Record))];
        Pointer[] traces = [line.ByLine(CellArguments.LowerTrace + axis, "lower", physics.Record), line.ByLine(CellArguments.UpperTrace + axis, "upper", physics.Record)];
        var (lanes, forces) = (cells.InMode(CellMode.Subcells), new List<Expr[]>());
        for (var node = 0; node <= degree; node++)
        {
            var edges = reconstruction.Of(node);
            for (var side = 0; side < 2; side++)
            {
                Expr[] record = [.. edges[side].State, .. edges[side].Fields];
                if (node == side * degree)
                {
                    var polynomial = routine.Load(traces[side], 0, record);
                    routine.Flag(Flags.Misfit + side, Misfit(cells, side, polynomial, edges[side]));
                    routine.Store(traces[side], 0, If(lanes, record, polynomial));
                }
                else
                {
                    routine.Store(inner[1 - side], (node + side - 1) * physics.Record, record);
                }
            }

            forces.Add(cells.Force(edges[0], edges[1]));
        }

        cells.AddToRate((node, c) => forces[node][c], first: axis == 0);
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
        cells.AddToRate((node, c) => Flux(1, node - 1, c) - Flux(0, node, c));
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

    // The test of a jump, between the polynomial's trace and the outer subcell's edge.
    private static Expr Misfit(SubcellLine cells, int side, Expr[] polynomial, Point edge)
    {
        var (line, physics) = (cells.Line, cells.Line.Physics);
        var isWet = cells.Depth < 0
            ? physics.Graph.Truth(true)
            : line.Nodes[side * (line.Count - 1)].State[cells.Depth] > line.Uniform(Uniforms.Thin, "thin");
        var seen = cells.Points.Skip(1).Take(line.Count).Append(cells.Points[side * (line.Count + 1)]).Select(point => point.State).ToArray();
        return physics.Graph.Truth(line.Count > 1) & isWet & line.Roughness.IsRough(
            physics.Wetted(line.Nodes[(line.Count - 1 + side) / 2]),
            edge.State.Zip(polynomial, (a, b) => a - b),
            seen.Transpose().Select(Stencil.Range));
    }
}
