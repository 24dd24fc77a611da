namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// The operators of the modal space, applied one axis at a time. An item is one of the <c>width</c> variables that stand side by
/// side for each mode and each point. Face points follow each other by axis and side.
/// </summary>
internal sealed class ModalKernels(KernelPlan plan, int width)
{
    private const int NoSlope = -1;

    private readonly int dimension = plan.Law.Dimension;
    private readonly GaussRule rule = new((2 * plan.Degree) + 1);
    private readonly (int X, int Y)[] modes = Modes.Of(plan.Law.Dimension, plan.Degree);

    private int Side => rule.Nodes.Count;

    private int Rows => dimension == 1 ? 1 : Side;

    public void Expand(Routine routine, ExpandCall call) => Map(routine, call, values => Evaluate(values, NoSlope));

    public void Slopes(Routine routine, ExpandCall call) => Map(routine, call, values =>
        Enumerable.Range(0, dimension).Select(axis => Evaluate(values, axis)).ToArray().Transpose().SelectMany(point => point));

    public void ExpandFaces(Routine routine, ExpandCall call) => Map(routine, call, values => Enumerable.Range(0, dimension)
        .SelectMany(axis => ByOther(values, axis).Select(OnEnds).ToArray().Transpose())
        .SelectMany(face => dimension == 1 ? face : OnPoints(face, false)));

    public void Project(Routine routine, ProjectCall call) =>
        Store(routine, call.Modes, Moments(point => Load(routine, call.Values, point, "value"), NoSlope));

    public void Integrate(LawRoutine routine, IntegrateCall call)
    {
        Expr[] Term(int term, int slopeAxis) =>
            Moments(point => Load(routine, call.Integrands, (point * (dimension + 1)) + term, "value"), slopeAxis);
        var sums = Term(dimension, NoSlope);
        for (var axis = 0; axis < dimension; axis++)
        {
            routine.Interleave([sums]);
            var aspect = routine.Aspect(call.Uniforms, axis);
            sums = sums.Zip(Term(axis, axis), (sum, term) => sum + (aspect * term)).Labelled("rate");
        }

        Store(routine, call.Rate, sums);
    }

    public void Lift(LawRoutine routine, LiftCall call)
    {
        var aspect = routine.Aspect(call.Uniforms, routine.Axis);
        Expr[] OnFace(Input flux) => OnModes([.. Enumerable.Range(0, Rows).Select(point => Load(routine, flux, point, "flux"))], false);
        var (lower, upper) = (OnFace(call.LowerFlux), OnFace(call.UpperFlux));
        Store(routine, call.Rate, modes.Select((mode, m) =>
        {
            var (along, across) = routine.Axis == 0 ? mode : (mode.Y, mode.X);
            var net = along % 2 == 0 ? lower[across] - upper[across] : -(lower[across] + upper[across]).Labelled("net");
            return Load(routine, call.Rate, m, "rate") + (aspect * (Modes.At(along, 1).Value * net.Labelled("net")));
        }));
    }

    private static Expr[] OnEnds(Expr[] coefficients) =>
        Stencil.Expand(2, (side, j) => Modes.At(j, (2 * side) - 1).Value, coefficients, false).Labelled("onFace");

    private Expr Load(Routine routine, Input source, int row, string name) => routine.Load(source.Strided(1), row * width, name);

    private void Store(Routine routine, Output target, IEnumerable<Expr> rows)
    {
        routine.Items = width;
        routine.Store(target.Strided(1), 0, rows, width);
    }

    private void Map(Routine routine, ExpandCall call, Func<Expr[], IEnumerable<Expr>> map) =>
        Store(routine, call.Values, map([.. modes.Select((_, m) => Load(routine, call.Modes, m, "mode"))]));

    // The coefficients along an axis, for each degree in the other one.
    private Expr[][] ByOther(Expr[] values, int axis) =>
        [.. modes.Select((_, m) => m).GroupBy(m => axis == 0 ? modes[m].Y : modes[m].X, m => values[m]).Select(group => group.ToArray())];

    private double Basis(int mode, int point, bool slope) =>
        slope ? Modes.At(mode, rule.Nodes[point]).Slope : Modes.At(mode, rule.Nodes[point]).Value;

    private Expr[] OnPoints(Expr[] coefficients, bool slope) =>
        Stencil.Expand(Side, (point, j) => Basis(j, point, slope), coefficients, slope).Labelled(slope ? "slope" : "value");

    private Expr[] OnModes(Expr[] values, bool slope) => values.Length == 1 && Side > 1 ? values : Enumerable.Range(0, plan.Degree + 1)
        .Select(mode => Stencil.Apply(1, (_, point) => rule.Weights[point] * Basis(mode, point, slope), values)[0]).Labelled("moment");

    private Expr[] Evaluate(Expr[] values, int slopeAxis)
    {
        var rows = dimension == 1 ? [values] : ByOther(values, 1).Select(along => OnPoints(along, slopeAxis == 1)).ToArray().Transpose();
        return [.. rows.SelectMany(row => OnPoints(row, slopeAxis == 0))];
    }

    private Expr[] Moments(Func<int, Expr> value, int slopeAxis)
    {
        Expr[] Row(int row) => OnModes([.. Enumerable.Range(row * Side, Side).Select(value)], slopeAxis == 0);
        Expr[][] rows = [.. Enumerable.Range(0, Rows).Select(Row)];
        Expr[][] columns = [.. rows.Transpose().Select(column => OnModes(column, slopeAxis == 1))];
        return [.. modes.Select(mode => columns[mode.X][mode.Y])];
    }
}
