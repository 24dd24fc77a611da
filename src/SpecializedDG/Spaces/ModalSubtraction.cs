namespace SpecializedDG.Spaces;

/// <summary>
/// Takes from a modal cell's rate what the quadrature makes of the steady state through its centre, one axis at a time.
/// An equilibrium then holds to round-off at any degree, and not only to quadrature error.
/// </summary>
internal sealed class ModalSubtraction(Plan plan, UniformBlock uniforms, Arena arena)
{
    /// <summary>Variables whose higher modes are below this share of their size are constant.</summary>
    private const double Constant = 1e-9;

    private readonly KernelSet kernels = plan.Kernels;
    private readonly int width = plan.Components, points = plan.Basis.HeldPoints, onFaces = 2 * plan.Basis.FacePoints;
    private readonly Vectors centre = arena.Vectors(2 * plan.Components), local = arena.Vectors(2 * plan.Components);
    private readonly Vectors steady = arena.Vectors(((plan.Basis.HeldPoints + (2 * plan.Basis.FacePoints)) * plan.Components) + 1);
    private readonly Vectors fluxes = arena.Vectors(2 * plan.Dimension * plan.Basis.FacePoints * plan.Components);
    private readonly Vectors waves = arena.Vectors(plan.Law.Waves), sizes = arena.Vectors(plan.SensitivityLength);
    private int exact, solved, supersonic, subsonic;

    public void FromIntegrands(CellInversion cell, Vectors faceState, Vectors faceFields, In<Slopes> slopes, int lanes, Out<Terms> terms)
    {
        var middle = (cell.State + (points / 2 * width)).As<State>();
        var middleFields = (cell.Fields + (points / 2 * plan.FieldCount)).As<Fields>();
        kernels.Sensitivity.Run(new(middle, middleFields, sizes.As<Results>()));
        var (constant, steadyFaces) = (ConstantLanes(cell.Variables, lanes), steady + (points * width));
        for (var axis = 0; axis < plan.Dimension; axis++)
        {
            var (fields, flux) = (faceFields + (axis * onFaces * plan.FieldCount), fluxes + (axis * onFaces * width));
            (exact, solved, supersonic, subsonic) = (lanes, lanes, 0, 0);
            kernels.Reference[axis].Run(new(middle, middleFields, centre.As<Results>()));
            Solve(axis, points, cell.State, cell.Fields, steady);
            Solve(axis, onFaces, faceState + (axis * onFaces * width), fields, steadyFaces);

            // A state that lacks a root or changes its branch is steady only if its variables are constant.
            var usable = Only((solved & constant) | (exact & ~(supersonic & subsonic)));
            kernels.SubtractVolume[axis].Run(points, new(steady.As<State>(), cell.Fields.As<Fields>(), slopes, uniforms, usable, terms));
            kernels.SubtractFace[axis].Run(onFaces, new(steadyFaces.As<State>(), fields.As<Fields>(), usable, flux.As<Flux>()));
        }
    }

    public void FromRate(Out<Rate> rate)
    {
        for (var axis = 0; axis < plan.Dimension; axis++)
        {
            var lower = fluxes + (axis * onFaces * width);
            kernels.LiftModes[axis].Run(new(rate, uniforms, lower.As<Lower>(), (lower + (onFaces / 2 * width)).As<Upper>()));
        }
    }

    private int ConstantLanes(Vectors variables, int lanes)
    {
        foreach (var lane in new LaneSet(lanes))
        {
            for (var i = width; i < plan.Evolving; i++)
            {
                lanes &= Math.Abs(variables.Lane(lane)[i]) <= Constant * sizes.Lane(lane)[i % width] ? ~0 : ~(1 << lane);
            }
        }

        return lanes;
    }

    // Each result's status lands on the next point's place, and is read before that point is solved.
    private void Solve(int axis, int count, Vectors state, Vectors fields, Vectors results)
    {
        for (var point = 0; point < count; point++, state += width, fields += plan.FieldCount, results += width)
        {
            var (at, status) = (fields.As<Fields>(), results + width);
            kernels.Reference[axis].Run(new(state.As<State>(), at, local.As<Results>()));
            kernels.LineInvert[axis].Run(new((local + width).As<State>(), at, centre.As<Variables>(), results.As<Results>()));
            kernels.Waves[axis].Run(new(results.As<State>(), at, waves.As<Results>()));
            var oneWay = waves.LanesFrom(0) | ~(waves + (plan.Law.Waves - 1)).LanesFrom(0);
            (solved, exact) = (solved & status.LanesFrom(RootStatus.Clamped), exact & status.LanesFrom(RootStatus.Exact));
            (supersonic, subsonic) = (supersonic | oneWay, subsonic | ~oneWay);
        }
    }
}
