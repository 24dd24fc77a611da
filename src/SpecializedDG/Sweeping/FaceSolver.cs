using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Sweeping;

/// <summary>The fluxes through a pack's lower faces along one axis.</summary>
internal sealed unsafe class FaceSolver
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Stage stage;
    private readonly Kernel flux, jumps, star, standing, shoreFaces, accumulate, inspect;
    private readonly byte[]? steadyJumps;
    private readonly int axis, points;
    private readonly double* speed, leftStar, rightStar;

    public FaceSolver(Discretisation d, Stage stage, Tally tally, int axis)
    {
        (this.d, this.axis, points, arena) = (d, axis, d.Basis.FacePoints, new Arena(d.Lanes));
        (flux, star, shoreFaces) = (d.Kernels.ByAxis("Flux", $" {d.Scheme.Flux}")[axis], d.Kernels.ByAxis("Star")[axis], d.Kernels.ByAxis("ShoreFaces")[axis]);
        (accumulate, inspect) = (d.Kernels["Accumulate"], d.Kernels["Inspect"]);
        (this.stage, jumps) = (stage, d.Kernels.ByAxis("Jumps")[axis]);
        (standing, steadyJumps) = (d.Kernels.ByAxis("Standing")[axis], d.Steady?.Jumps[axis]);
        speed = tally.Speed(axis);
        leftStar = arena.Vectors(points * d.Record);
        rightStar = arena.Vectors(points * d.Record);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Solve(int pack, double* left, double* right, int lanes, int shore, SlotFace* face)
    {
        var deep = lanes & ~shore;
        var outcome = deep == 0 ? default : flux.Run(points, left, right, face->Flux, d.Numbers, d.Mask(deep), speed);
        face->ForLeft = face->ForRight = face->Flux;
        if ((((outcome.Hard | outcome.FieldJump) & deep) | (shore & lanes)) != 0)
        {
            SolveWithCare(pack, left, right, deep, shore & lanes, outcome, face);
        }
        else
        {
            face->Jumps = Jumps(pack, left, right, deep, face->Flux);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveWithCare(int pack, double* left, double* right, int deep, int shore, Outcome outcome, SlotFace* face)
    {
        var (values, repaired) = (points * d.Components, outcome.Hard & deep);
        if (repaired != 0)
        {
            Repair(stage.Source, pack, left, repaired, 0);
            Repair(stage.Source, pack, right, repaired, 1);
            outcome = flux.Run(points, left, right, face->Flux, d.Numbers, d.Mask(deep), speed);
        }

        face->ForLeft = face->Split;
        face->ForRight = face->Split + (values * d.Lanes);
        if ((outcome.FieldJump & deep) != 0)
        {
            shore |= star.Run(points, left, right, leftStar, rightStar, face->ForLeft, face->ForRight, d.Mask(deep), speed).Hard & deep;
            flux.Run(points, leftStar, rightStar, face->Flux, d.Numbers, d.Mask(deep & ~shore), speed);
            face->Jumps = Jumps(pack, leftStar, rightStar, deep & ~shore, face->Flux);
            accumulate.Run(values, face->Flux, face->ForLeft, d.Mask(deep));
            accumulate.Run(values, face->Flux, face->ForRight, d.Mask(deep));
        }
        else
        {
            face->Jumps = Jumps(pack, left, right, deep, face->Flux);
            d.Copy(face->Flux, face->ForLeft, values);
            d.Copy(face->Flux, face->ForRight, values);
        }

        if (shore != 0)
        {
            shoreFaces.Run(points, left, right, face->ForLeft, face->ForRight, d.Numbers, d.Mask(shore), speed);
        }

        face->Jumps = (face->Jumps | repaired) & deep & ~shore;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Jumps(int pack, double* left, double* right, int lanes, double* common)
    {
        var found = stage.Watches || stage.RecordsSteady ? jumps.Run(points, left, right, common, d.Numbers).Hard & lanes : 0;
        return steadyJumps is null ? found : found & ~HoldSteadyJumps(pack, left, right, lanes, found, common);
    }

    // Most fluxes smear a jump that stands still, and subtracting that would leave their stiffest part behind.
    private int HoldSteadyJumps(int pack, double* left, double* right, int lanes, int found, double* common)
    {
        if (stage.RecordsSteady)
        {
            steadyJumps![pack] = (byte)found;
        }

        var marked = steadyJumps![pack] & lanes;
        return marked == 0 ? 0 : marked & ~standing.Run(points, left, right, common, d.Mask(marked)).Hard;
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
