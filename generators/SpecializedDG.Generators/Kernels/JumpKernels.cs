using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that find the faces at which the state jumps by more than a polynomial can follow.</summary>
internal static class JumpKernels
{
    public static Roughness Roughness(this Routine routine, Physics physics, int axis, Pointer uniforms) =>
        new(physics, axis, c => routine.Uniform(uniforms, Uniforms.Magnitudes + c, "magnitude"));

    /// <summary>Arguments: left, right, flux, uniforms. It needs neither a division nor the cells, and most smooth flow ends here.</summary>
    public static Routine Screen(Physics physics, int axis)
    {
        var routine = new Routine(physics.Graph, "Flags the faces at which the state jumps noticeably.");
        var (left, right) = (routine.ReadTrace(physics, "left").State, routine.ReadTrace(physics, "right").State);
        var (flux, uniforms) = (routine.Load(routine.Argument("flux", physics.Components), 0, left), routine.Argument("uniforms"));
        var speed = Max(routine.Uniform(uniforms, Uniforms.Fastest + axis, "fastest"), 1e-150);
        var roughness = routine.Roughness(physics, axis, uniforms);
        var sizes = roughness.Sizes([.. left.Zip(right, (l, r) => 0.5 * (l + r))], flux, speed);
        routine.Flag(Flags.Hard, Max(left.Select((value, c) => (speed / roughness.Floor * Abs(right[c] - value)) - sizes[c])) > 0);
        return routine;
    }

    /// <summary>
    /// Arguments: the state of the cells above the faces, that of the pack before them, uniforms, left, right, and the lanes
    /// that have a cell on the left and on the right.
    /// </summary>
    public static Routine Test(Physics physics, int degree, int axis)
    {
        var line = new GridLine(physics, degree, axis, "Flags the faces whose jump stands out from the range of the two cells.");
        var (routine, below) = (line.Routine, line.ByNode(1, "below", physics.Components));
        Point[] traces = [.. Enumerable.Range(0, 2)
            .Select(side => routine.ReadTrace(physics, line.ByLine(3 + side, side == 0 ? "left" : "right", physics.Record)))];
        Expr[][][] cells =
        [
            [.. line.Nodes.Select((node, i) => line.LoadBeside(0, below, line.State, i, node.State))],
            [.. line.Nodes.Select(node => node.State)],
        ];
        Expr[] present = [line.Mask(5, "hasLeft"), line.Mask(6, "hasRight")];
        Expr Extreme(int c, Func<IEnumerable<Expr>, Expr> extreme) =>
            extreme(cells.Select((nodes, side) => If(present[side], extreme(nodes.Select(node => node[c])), traces[side].State[c])));
        Expr[] Mean(Func<Point, Expr[]> part) => [.. part(traces[0]).Zip(part(traces[1]), (l, r) => 0.5 * (l + r))];
        routine.Flag(Flags.Hard, line.Roughness.IsRough(
            physics.Wetted(new Point(Mean(trace => trace.State), Mean(trace => trace.Fields))),
            traces[1].State.Zip(traces[0].State, (r, l) => r - l),
            traces[0].State.Select((_, c) => Extreme(c, Max) - Extreme(c, Min))));
        return routine;
    }

    /// <summary>
    /// At degree 1 the jumps at any crest are as large as the range, however fine the mesh. There the three cells must also
    /// disagree on the curvature. Beyond an open side it is unknown, and the jumps alone decide.
    /// </summary>
    public static Routine Curvature(Physics physics, int axis)
    {
        var line = new GridLine(physics, 1, axis, "Flags the cells that lie on no parabola with their two neighbours.");
        Expr[][] own = [.. line.Nodes.Select(node => node.State)];
        Expr[][] Beside(int side) =>
            [.. line.StatesBeside(side).Select((node, i) => If(line.Ends(side), physics.Mirrored(axis, own[1 - i]), node))];
        var values = new[] { Beside(0), own, Beside(1) }.SelectMany(cell => cell).ToArray().Transpose();
        Expr Disagreement(Expr[] u)
        {
            Expr Slope(int cell) => 1 / (line.Places[1] - line.Places[0]) * (u[(2 * cell) + 1] - u[2 * cell]);
            Expr Mean(int cell) => 0.5 * (u[(2 * cell) + 1] + u[2 * cell]);
            return Stencil.Range([Slope(1) - Slope(0), Slope(2) - Slope(1), Mean(0) + Mean(2) - (2 * Mean(1))]);
        }

        Expr[] Middle(Func<Point, Expr[]> part) => [.. part(line.Nodes[0]).Zip(part(line.Nodes[1]), (l, r) => 0.5 * (l + r))];
        var middle = physics.Wetted(new Point(Middle(node => node.State), Middle(node => node.Fields)));
        var atOpenSide = (line.Ends(0) & !line.EndsInWall(0)) | (line.Ends(1) & !line.EndsInWall(1));
        line.Routine.Flag(Flags.Hard, atOpenSide | line.Roughness.IsRough(middle, values.Select(u => 0.5 * Disagreement(u)), values.Select(Stencil.Range)));
        return line.Routine;
    }
}
