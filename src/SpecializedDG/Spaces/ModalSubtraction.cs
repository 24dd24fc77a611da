using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Takes from a modal cell's rate what the quadrature makes of the steady state through its centre, one axis at a time.
/// An equilibrium then holds to round-off at any degree, and not only to quadrature error.
/// </summary>
internal sealed unsafe class ModalSubtraction
{
    /// <summary>Variables whose higher modes are below this share of their size are constant.</summary>
    private const double Constant = 1e-9;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel sensitivity;
    private readonly AxisKernels reference, invert, speeds, volume, face, lift;
    private readonly double* centre, local, steady, fluxes, waves, sizes;
    private int exact, solved, supersonic, subsonic;

    public ModalSubtraction(Discretisation d)
    {
        var (table, width) = (d.Kernels, d.Components);
        (this.d, arena, sensitivity) = (d, new Arena(d.Lanes), table["Sensitivity"]);
        (reference, invert, speeds) = (table.ByAxis("Reference"), table.ByAxis("Invert"), table.ByAxis("Waves"));
        (volume, face, lift) = (table.ByAxis("SubtractVolume"), table.ByAxis("SubtractFace"), table.ByAxis("LiftModes"));
        centre = arena.Vectors(2 * width);
        local = arena.Vectors(2 * width);
        steady = arena.Vectors(((d.Basis.HeldPoints + (2 * d.Basis.FacePoints)) * width) + 1);
        fluxes = arena.Vectors(2 * d.Dimension * d.Basis.FacePoints * width);
        waves = arena.Vectors(d.Law.Waves);
        sizes = arena.Vectors(width * (1 + d.Record));
    }

    public void FromIntegrands(CellInversion cell, double* faceState, double* faceFields, double* slopes, int lanes, double* integrands)
    {
        var (points, onFaces) = (d.Basis.HeldPoints, 2 * d.Basis.FacePoints);
        var middle = cell.State + (points / 2 * d.StateRun);
        var middleFields = cell.Fields + (points / 2 * d.FieldRun);
        sensitivity.Run(1, middle, middleFields, sizes);
        var constant = ConstantLanes(cell.Variables, lanes);
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            var fields = faceFields + (axis * onFaces * d.FieldRun);
            (exact, solved, supersonic, subsonic) = (lanes, lanes, 0, 0);
            reference[axis].Run(1, middle, middleFields, centre);
            Solve(axis, points, cell.State, cell.Fields, steady);
            Solve(axis, onFaces, faceState + (axis * onFaces * d.StateRun), fields, steady + (points * d.StateRun));

            // A state that lacks a root or changes its branch is steady only if its variables are constant.
            var usable = d.Mask((solved & constant) | (exact & ~(supersonic & subsonic)));
            volume[axis].Run(points, steady, cell.Fields, slopes, d.Numbers, usable, integrands);
            face[axis].Run(onFaces, steady + (points * d.StateRun), fields, usable, fluxes + (axis * onFaces * d.StateRun));
        }
    }

    public void FromRate(double* rate)
    {
        var onFace = d.Basis.FacePoints * d.StateRun;
        for (var axis = 0; axis < d.Dimension; axis++)
        {
            lift[axis].Run(rate, d.Numbers, fluxes + (2 * axis * onFace), fluxes + (((2 * axis) + 1) * onFace));
        }
    }

    private int ConstantLanes(double* variables, int lanes)
    {
        foreach (var lane in new LaneSet(lanes))
        {
            for (var i = d.Components; i < d.Evolving; i++)
            {
                lanes &= Math.Abs(d.Lane(variables, lane)[i]) <= Constant * d.Lane(sizes, lane)[i % d.Components] ? ~0 : ~(1 << lane);
            }
        }

        return lanes;
    }

    // Each result's status lands on the next point's place, and is read before that point is solved.
    private void Solve(int axis, int points, double* state, double* fields, double* results)
    {
        for (var point = 0; point < points; point++, state += d.StateRun, fields += d.FieldRun, results += d.StateRun)
        {
            reference[axis].Run(1, state, fields, local);
            invert[axis].Run(1, local + d.StateRun, fields, centre, results);
            speeds[axis].Run(1, results, fields, waves);
            solved &= d.LanesFrom(results + d.StateRun, RootStatus.Clamped);
            var oneWay = d.SupersonicLanes(waves);
            (exact, supersonic, subsonic) = (exact & d.LanesFrom(results + d.StateRun, RootStatus.Exact), supersonic | oneWay, subsonic | ~oneWay);
        }
    }
}
