using SpecializedDG.Staging;

namespace SpecializedDG.Sweeping;

/// <summary>The fluxes through a pack's lower faces along one axis.</summary>
internal sealed class FaceSolver(Plan plan, MeshData data, Stage stage, Arena arena, Tally tally, int axis)
{
    private readonly FluxSolver flux = new(plan, stage.Uniforms, arena, tally, axis, plan.Basis.FacePoints);
    private readonly JumpFinder jumps = new(plan, data, stage, tally, axis);
    private readonly Vectors leftStar = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly Vectors rightStar = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly int points = plan.Basis.FacePoints, values = plan.Basis.FacePoints * plan.Components;

    /// <summary>Finds the fluxes and the verdict. Those that are <paramref name="known"/> to be troubled need no test.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public void Solve(int pack, Vectors left, Vectors right, int lanes, PackModes modes, int known, SlotFace face)
    {
        var deep = lanes & ~flux.Shore(modes.Sturdy);
        var outcome = flux.Common(left.As<Left>(), right.As<Right>(), face.Flux, deep, modes);
        face.ForLeft = face.ForRight = face.Flux;
        face.Verdict = new(0, outcome.Unsound(0) & deep, outcome.Unsound(1) & deep);
        if ((face.Verdict.UnsoundLeft | face.Verdict.UnsoundRight | (outcome.FieldJump & deep) | (lanes & ~deep)) != 0)
        {
            face.Verdict.Jumps = known | SolveWithCare(pack, left, right, lanes, modes, outcome.FieldJump, face);
        }
        else
        {
            face.Verdict.Jumps = known | jumps.Find(pack, left.As<Left>(), right.As<Right>(), deep, face.Flux, known);
            if (flux.HasProducts)
            {
                flux.TakePath(face.Flux, face.ForRight = face.Split);
            }
        }

        tally.Weigh(data.Metric, pack, axis);
        stage.Ledger.NoteFaces(pack, axis, face);
    }

    // Returns the troubled lanes.
    [MethodImpl(Hot)]
    private int SolveWithCare(int pack, Vectors leftTraces, Vectors rightTraces, int lanes, PackModes modes, int fieldJumps, SlotFace face)
    {
        var (left, right, shore) = (leftTraces.As<Left>(), rightTraces.As<Right>(), flux.Shore(modes.Sturdy) & lanes);
        var (deep, troubled) = (lanes & ~shore, face.Verdict.UnsoundLeft | face.Verdict.UnsoundRight);
        if (troubled != 0)
        {
            Repair(pack, leftTraces, troubled, side: 0);
            Repair(pack, rightTraces, troubled, side: 1);
            flux.Common(left, right, face.Flux, deep, modes);
        }

        (face.ForLeft, face.ForRight) = (face.Split, face.Split + values);
        var (forLeft, forRight) = (face.ForLeft.As<ForLeft>(), face.ForRight.As<ForRight>());
        if ((fieldJumps & deep) != 0)
        {
            StarCall call = new(
                left, right, leftStar.As<LeftStar>(), rightStar.As<RightStar>(), forLeft, forRight, Only(deep), tally.Speed(axis));
            var tall = plan.Kernels.Star[axis].Run(points, call).Hard & deep;
            flux.Common(leftStar.As<Left>(), rightStar.As<Right>(), face.Flux, deep & ~tall, modes);
            troubled |= jumps.Find(pack, leftStar.As<Left>(), rightStar.As<Right>(), deep & ~tall, face.Flux);
            plan.Kernels.Accumulate.Run(values, new(face.Flux.As<Terms>(), face.ForLeft.As<Results>(), Only(deep)));
            plan.Kernels.Accumulate.Run(values, new(face.Flux.As<Terms>(), face.ForRight.As<Results>(), Only(deep)));
            shore |= tall;
        }
        else
        {
            troubled |= deep == 0 ? 0 : jumps.Find(pack, left, right, deep, face.Flux);
            face.Flux.CopyTo(face.ForLeft, values);
            face.Flux.CopyTo(face.ForRight, values);
        }

        if (flux.HasProducts)
        {
            flux.TakePath(face.ForRight, face.ForRight);
        }

        if (shore != 0)
        {
            flux.Hydrostatic(left, right, forLeft, forRight, shore);
            troubled |= plan.Adapts ? jumps.Test(pack, left, right, shore, onShore: true) : 0;
        }

        return troubled;
    }

    // A trace that is not admissible gives way to the mean of its cell.
    private void Repair(int pack, Vectors traces, int lanes, int side)
    {
        var (grid, width) = (data.Grid, plan.Components);
        for (var point = 0; point < points; point++, traces += plan.Record)
        {
            foreach (var lane in new LaneSet(plan.Kernels.Inspect.Run(new(traces.As<State>(), (traces + width).As<Fields>())).Hard & lanes))
            {
                var above = (pack * grid.Lanes) + lane;
                var below = above - grid.CellStride[axis];
                var isLast = grid.Touches(below, (2 * axis) + 1) || grid.IsSolid(above);
                var cell = grid.Adjacency.EndsAt(above, 2 * axis) ? above : isLast || side == 0 ? below : above;
                for (var c = 0; c < width; c++)
                {
                    traces.Lane(lane)[c] = plan.Basis.MeanOf(stage.Source.Cell(grid.Original(cell)).From(c), width);
                }
            }
        }
    }
}
