using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// The operators of the modal space, applied one axis at a time. An item is one of the <c>width</c> variables that stand side by
/// side for each mode and each point. Face points follow each other by axis and side.
/// </summary>
internal sealed class ModalKernels(Graph graph, int dimension, int degree)
{
    private readonly GaussRule rule = new((2 * degree) + 1);
    private readonly (int X, int Y)[] modes = Modes.Of(dimension, degree);

    private int Side => rule.Nodes.Count;

    private int Rows => dimension == 1 ? 1 : Side;

    /// <summary>Arguments: modes, values at the quadrature points.</summary>
    public Routine Expand(int width) => Map("Evaluates modes at the quadrature points.", width, values => Evaluate(values, -1));

    /// <summary>Arguments: modes, slopes by point, axis and variable.</summary>
    public Routine Slopes(int width) => Map("The slopes of modes at the quadrature points.", width, values =>
        [.. Enumerable.Range(0, dimension).Select(axis => Evaluate(values, axis)).ToArray().Transpose().SelectMany(point => point)]);

    /// <summary>Arguments: modes, values at the face points.</summary>
    public Routine ExpandFaces(int width) => Map("Evaluates modes at the points of the faces.", width, values =>
        [.. Enumerable.Range(0, dimension).SelectMany(axis => ByOther(values, axis)
            .Select(along => Stencil.Expand(2, (side, j) => Modes.At(j, (2 * side) - 1).Value, along, false)).ToArray().Transpose()
            .SelectMany(face => dimension == 1 ? face : OnPoints(face, false)))]);

    /// <summary>Arguments: values at the quadrature points, modes.</summary>
    public Routine Project(int width)
    {
        var routine = new Routine(graph, "Projects values at the quadrature points onto the modes.", width);
        var values = routine.Argument("values", 1);
        routine.Store(routine.Argument("modes", 1), 0, Integrate(point => routine.Load(values, point * width, "value"), -1), width);
        return routine;
    }

    /// <summary>Arguments: integrands, rate, uniforms.</summary>
    public Routine Integrate(int width)
    {
        var routine = new Routine(graph, "The volume terms: fluxes against the slopes of the modes, and the source against the modes.", width);
        var (values, rate, uniforms) = (routine.Argument("integrands", 1), routine.Argument("rate", 1), routine.Argument("uniforms"));
        Expr[] Term(int term) => Integrate(point => routine.Load(values, ((point * (dimension + 1)) + term) * width, "value"), term == dimension ? -1 : term);
        var sums = Term(dimension);
        for (var axis = 0; axis < dimension; axis++)
        {
            routine.Interleave([sums]);
            var aspect = routine.Aspect(uniforms, axis);
            sums = [.. sums.Zip(Term(axis), (sum, term) => sum + (aspect * term))];
        }

        routine.Store(rate, 0, sums, width);
        return routine;
    }

    /// <summary>Arguments: rate, uniforms, lower flux, upper flux.</summary>
    public Routine Lift(int width, int axis)
    {
        var routine = new Routine(graph, "Adds the fluxes through two faces to the rate.", width);
        var rate = routine.Argument("rate", 1);
        var aspect = routine.Aspect(routine.Argument("uniforms"), axis);
        Expr[] Moments(Pointer flux) => OnModes([.. Enumerable.Range(0, Rows).Select(point => routine.Load(flux, point * width, "flux"))], false);
        var (lower, upper) = (Moments(routine.Argument("lower", 1)), Moments(routine.Argument("upper", 1)));
        routine.Store(rate, 0, modes.Select((mode, m) =>
        {
            var (along, across) = axis == 0 ? mode : (mode.Y, mode.X);
            var net = along % 2 == 0 ? lower[across] - upper[across] : -(lower[across] + upper[across]);
            return routine.Load(rate, m * width, "rate") + (aspect * (Modes.At(along, 1).Value * net));
        }), width);
        return routine;
    }

    /// <summary>Arguments: state, fields, slopes, uniforms, integrands.</summary>
    public static Routine Integrands(Physics physics)
    {
        var (routine, dimension) = (new Routine(physics.Graph, "The flux along each axis, then the balanced source."), physics.Law.Dimension);
        var point = routine.ReadPoint(physics);
        var (slopes, uniforms) = (routine.Argument("slopes", dimension * physics.FieldCount), routine.Argument("uniforms"));
        var forces = physics.Axes.Select(axis =>
            physics.Force(axis, point, [.. routine.Load(slopes, axis * physics.FieldCount, point.Fields).Select(slope => routine.Aspect(uniforms, axis) * slope)])).ToArray();
        routine.Store(routine.Argument("integrands", (dimension + 1) * physics.Components), 0, [.. physics.Axes.SelectMany(axis => physics.Flux(axis, point)), .. forces.Transpose().Select(physics.Graph.Sum)]);
        return routine;
    }

    /// <summary>Arguments: steady state, fields, slopes, uniforms, lanes, integrands.</summary>
    public static Routine SubtractVolume(Physics physics, int axis)
    {
        var (routine, width, dimension) = (new Routine(physics.Graph, "Takes a steady state's flux and source along one axis from the integrands."), physics.Components, physics.Law.Dimension);
        var point = routine.ReadPoint(physics);
        var slopes = routine.Load(routine.Argument("slopes", dimension * physics.FieldCount), axis * physics.FieldCount, physics.Symbols.Fields);
        var aspect = routine.Aspect(routine.Argument("uniforms"), axis);
        var (lanes, integrands) = (routine.ReadMask("lanes"), routine.Argument("integrands", (dimension + 1) * width));
        foreach (var (offset, terms) in new[] { (axis * width, physics.Flux(axis, point)), (dimension * width, physics.Force(axis, point, [.. slopes.Select(slope => aspect * slope)])) })
        {
            routine.Store(integrands, offset, routine.Load(integrands, offset, terms).Zip(terms, (old, term) => old - If(lanes, term, 0)));
        }

        return routine;
    }

    /// <summary>Arguments: steady state, fields, lanes, fluxes.</summary>
    public static Routine SubtractFace(Physics physics, int axis)
    {
        var routine = new Routine(physics.Graph, "Minus a steady state's flux through a face.");
        var point = routine.ReadPoint(physics);
        var lanes = routine.ReadMask("lanes");
        routine.Store(routine.Argument("flux", physics.Components), 0, physics.Flux(axis, point).Select(flux => If(lanes, -flux, 0)));
        return routine;
    }

    private Routine Map(string summary, int width, Func<Expr[], Expr[]> map)
    {
        var routine = new Routine(graph, summary, width);
        var source = routine.Argument("modes", 1);
        routine.Store(routine.Argument("values", 1), 0, map([.. modes.Select((_, m) => routine.Load(source, m * width, "mode"))]), width);
        return routine;
    }

    // The coefficients along an axis, for each degree in the other one.
    private Expr[][] ByOther(Expr[] values, int axis) =>
        [.. modes.Select((mode, m) => (Other: axis == 0 ? mode.Y : mode.X, Value: values[m])).GroupBy(pair => pair.Other, pair => pair.Value).Select(group => group.ToArray())];

    private double Basis(int mode, int point, bool slope) => slope ? Modes.At(mode, rule.Nodes[point]).Slope : Modes.At(mode, rule.Nodes[point]).Value;

    private Expr[] OnPoints(Expr[] coefficients, bool slope) => Stencil.Expand(Side, (point, j) => Basis(j, point, slope), coefficients, slope);

    private Expr[] OnModes(Expr[] values, bool slope) => values.Length == 1 && Side > 1
        ? values
        : [.. Enumerable.Range(0, degree + 1).Select(mode => Stencil.Apply(1, (_, point) => rule.Weights[point] * Basis(mode, point, slope), values)[0])];

    private Expr[] Evaluate(Expr[] values, int slopeAxis) => dimension == 1
        ? OnPoints(values, slopeAxis == 0)
        : [.. ByOther(values, 1).Select(along => OnPoints(along, slopeAxis == 1)).ToArray().Transpose().SelectMany(row => OnPoints(row, slopeAxis == 0))];

    private Expr[] Integrate(Func<int, Expr> value, int slopeAxis)
    {
        var rows = Enumerable.Range(0, Rows).Select(row => OnModes([.. Enumerable.Range(row * Side, Side).Select(value)], slopeAxis == 0)).ToArray();
        var columns = rows.Transpose().Select(column => OnModes(column, slopeAxis == 1)).ToArray();
        return [.. modes.Select(mode => columns[mode.X][mode.Y])];
    }
}
