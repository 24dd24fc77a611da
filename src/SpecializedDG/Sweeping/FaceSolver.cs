using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The fluxes through a pack's lower faces along one axis.</summary>
internal sealed unsafe class FaceSolver
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Stage stage;
    private readonly FluxSolver flux;
    private readonly JumpFinder jumps;
    private readonly Kernel star, accumulate, inspect;
    private readonly int axis, points;
    private readonly double* speed, leftStar, rightStar;

    public FaceSolver(Discretisation d, Stage stage, Tally tally, int axis)
    {
        (this.d, this.stage, this.axis, points, arena) = (d, stage, axis, d.Basis.FacePoints, new Arena(d.Lanes));
        (flux, jumps) = (new FluxSolver(d, tally, axis, points), new JumpFinder(d, stage, axis));
        (star, accumulate, inspect) = (d.Kernels.ByAxis("Star")[axis], d.Kernels["Accumulate"], d.Kernels["Inspect"]);
        speed = tally.Speed(axis);
        leftStar = arena.Vectors(points * d.Record);
        rightStar = arena.Vectors(points * d.Record);
    }

    /// <summary>Finds the fluxes and the verdict. Those that are <paramref name="known"/> to be troubled need no test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Solve(int pack, double* left, double* right, int lanes, PackModes modes, int known, SlotFace* face)
    {
        var deep = lanes & ~flux.Shore(modes.Sturdy);
        var outcome = flux.Common(left, right, face->Flux, deep, modes);
        face->ForLeft = face->ForRight = face->Flux;
        face->Verdict = new(0, outcome.Unsound(0) & deep, outcome.Unsound(1) & deep);
        if ((face->Verdict.UnsoundLeft | face->Verdict.UnsoundRight | (outcome.FieldJump & deep) | (lanes & ~deep)) != 0)
        {
            SolveWithCare(pack, left, right, lanes, modes, outcome.FieldJump, face);
            face->Verdict.Jumps |= known;
        }
        else
        {
            face->Verdict.Jumps = known | jumps.Find(pack, left, right, deep, face->Flux, known);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveWithCare(int pack, double* left, double* right, int lanes, PackModes modes, int fieldJumps, SlotFace* face)
    {
        var (values, shore) = (points * d.Components, flux.Shore(modes.Sturdy) & lanes);
        var (deep, unsound) = (lanes & ~shore, face->Verdict.UnsoundLeft | face->Verdict.UnsoundRight);
        if (unsound != 0)
        {
            Repair(stage.Source, pack, left, unsound, 0);
            Repair(stage.Source, pack, right, unsound, 1);
            flux.Common(left, right, face->Flux, deep, modes);
        }

        face->ForLeft = face->Split;
        face->ForRight = face->Split + (values * d.Lanes);
        if ((fieldJumps & deep) != 0)
        {
            var tall = star.Run(points, left, right, leftStar, rightStar, face->ForLeft, face->ForRight, d.Mask(deep), speed).Hard & deep;
            flux.Common(leftStar, rightStar, face->Flux, deep & ~tall, modes);
            face->Verdict.Jumps = unsound | jumps.Find(pack, leftStar, rightStar, deep & ~tall, face->Flux);
            accumulate.Run(values, face->Flux, face->ForLeft, d.Mask(deep));
            accumulate.Run(values, face->Flux, face->ForRight, d.Mask(deep));
            shore |= tall;
        }
        else
        {
            face->Verdict.Jumps = unsound | (deep == 0 ? 0 : jumps.Find(pack, left, right, deep, face->Flux));
            d.Copy(face->Flux, face->ForLeft, values);
            d.Copy(face->Flux, face->ForRight, values);
        }

        if (shore != 0)
        {
            flux.Hydrostatic(left, right, face->ForLeft, face->ForRight, shore);
            face->Verdict.Jumps |= d.Adapts ? jumps.Test(pack, left, right, shore) : 0;
        }
    }

    // A trace that is not admissible gives way to the mean of its cell.
    private void Repair(PackArray state, int pack, double* traces, int lanes, int side)
    {
        for (var point = 0; point < points; point++, traces += d.Record * d.Lanes)
        {
            foreach (var lane in new LaneSet(inspect.Run(1, traces, traces + d.StateRun).Hard & lanes))
            {
                var above = (pack * d.Lanes) + lane;
                var below = above - d.Grid.CellStride[axis];
                var cell = d.Grid.Touches(above, 2 * axis) ? above : d.Grid.Touches(below, (2 * axis) + 1) || side == 0 ? below : above;
                for (var c = 0; c < d.Components; c++)
                {
                    d.Lane(traces, lane)[c] = d.Basis.MeanOf(state.Cell(d.Grid.Original(cell)).From(c), d.Components);
                }
            }
        }
    }
}
