namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that find the faces at which the state jumps by more than a polynomial can follow.</summary>
internal static class JumpKernels
{
    // At a given side one cell has to show the range of two. The data there also differ from each stage's state, most of all at a crest.
    private const double OneSided = 2;

    /// <summary>It needs neither a division nor the cells, and most smooth flow ends here.</summary>
    public static void Screen(LawRoutine routine, JumpsCall call)
    {
        var (lower, upper) = routine.ReadTraces(call.Left, call.Right);
        var (left, right, middle) = (lower.State, upper.State, lower.Midway(upper));
        var (flux, roughness) = (routine.Load(call.Flux, 0, left), routine.Roughness(call.Uniforms));
        var speed = Max(routine.Uniform(call.Uniforms, Uniforms.Fastest + routine.Axis, "fastest"), Tiny.Divisor).Labelled("speed");
        var sizes = roughness.Sizes(middle.State, Plus([.. flux.Select(Abs)], routine.Physics.Products.Sizes(routine.Axis, middle)), speed);
        var gain = (speed * roughness.PerFloor).Labelled("gain");
        Expr Excess(int c) => (gain * Abs(right[c] - left[c])) - sizes[c];
        routine.Flag(Flags.Hard, Max(left.Select((_, c) => Excess(c).Labelled("excess"))) > 0);
    }

    /// <summary>The faces are those below the cells of the state.</summary>
    public static void Test(GridLine line)
    {
        var (physics, routine, call) = (line.Physics, line.Routine, line.Call);
        Point[] traces = [routine.ReadTrace(call.Left.Strided(physics.Record)), routine.ReadTrace(call.Right.Strided(physics.Record))];
        Expr[][][] cells = [[.. line.StatesBeside(0), .. line.Across(0, beyond: true)], [.. line.States, .. line.Across(0)]];
        Expr[] present = [routine.Load(call.HasLeft), routine.Load(call.HasRight)];
        Expr Extreme(int c, Func<IEnumerable<Expr>, Expr> extreme) =>
            extreme(cells.Select((nodes, side) => If(present[side], extreme(nodes.Select(node => node[c])), traces[side].State[c])));
        var gain = If(routine.Load(call.Below.Given), physics.Graph.Constant(OneSided), 1).Labelled("gain");
        var (isRough, jump) = line.Roughness.Judge(
            physics.Wetted(traces[0].Midway(traces[1])),
            traces[1].State.Zip(traces[0].State, (r, l) => r - l),
            traces[0].State.Select((_, c) => gain * (Extreme(c, Max).Labelled("greatest") - Extreme(c, Min).Labelled("least"))));
        routine.Flag(Flags.Hard, isRough);
        routine.Raise(call.Strongest, routine.Load(call.Active) & isRough, jump);
    }

    /// <summary>
    /// At degree 1 the jumps at any crest are as large as the range, however fine the mesh. There the three cells must also
    /// disagree on the curvature. Beyond an open side it is unknown, and the jumps alone decide.
    /// </summary>
    public static void Curvature(GridLine line)
    {
        var (physics, own, spacing) = (line.Physics, line.States, line.Rule.Places[1] - line.Rule.Places[0]);
        Expr[][] Beside(int side) => [.. line.StatesBeside(side)
            .Select((node, i) => If(line.Ends(side), physics.Mirrored(line.Axis, side, line.Nodes[1 - i]), node))];
        var values = new[] { Beside(0), own, Beside(1) }.SelectMany(cell => cell).ToArray().Transpose();
        Expr Disagreement(Expr[] u)
        {
            Expr Slope(int cell) => (1 / spacing * (u[(2 * cell) + 1] - u[2 * cell])).Labelled("slope");
            Expr Mean(int cell) => (0.5 * (u[(2 * cell) + 1] + u[2 * cell])).Labelled("mean");
            return Stencil.Range([Slope(1) - Slope(0), Slope(2) - Slope(1), Mean(0) + Mean(2) - (2 * Mean(1))]);
        }

        var middle = physics.Wetted(line.Nodes[0].Midway(line.Nodes[1]));
        var atOpenSide = (line.Ends(0) & !line.EndsInWall(0)) | (line.Ends(1) & !line.EndsInWall(1));
        var isRough = line.Roughness.IsRough(middle, values.Select(u => 0.5 * Disagreement(u)), values.Select(Stencil.Range));
        line.Routine.Flag(Flags.Hard, atOpenSide | isRough);
    }
}
