using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// A routine over the grid lines of a collocated cell along one axis, and the operators on such a line, for a cell of width 1.
/// Its first arguments are the state and the fields. The fields hold the nodes, then each axis' lower and upper face.
/// </summary>
internal sealed class GridLine
{
    private readonly NodalLine rule;
    private readonly int stride;

    public GridLine(Physics physics, int degree, int axis, string summary)
    {
        (Physics, Axis, Count) = (physics, axis, degree + 1);
        rule = new NodalLine(degree);
        stride = (int)Math.Pow(Count, axis);
        var (lines, width) = ((int)Math.Pow(Count, physics.Law.Dimension - 1), physics.FieldCount);
        Routine = new Routine(physics.Graph, summary, lines);
        var (state, fields) = (NodeArgument("state", physics.Components), NodeArgument("fields", width));
        var faces = Routine.Argument("faceFields", width);
        Nodes = [.. Enumerable.Range(0, Count).Select(i => new Point(Load(state, i, physics.Symbols.State), Load(fields, i, physics.Symbols.Fields)))];
        FaceFields = [.. Enumerable.Range(0, 2).Select(side => Routine.Load(faces, ((2 * axis) + side) * lines * width, physics.Symbols.Fields))];
    }

    public Physics Physics { get; }

    public Routine Routine { get; }

    public int Axis { get; }

    public int Count { get; }

    public IReadOnlyList<double> Weights => rule.Weights;

    /// <summary>Where the nodes lie, from 0 to 1.</summary>
    public IReadOnlyList<double> Places => rule.Places;

    public Point[] Nodes { get; }

    public Expr[][] FaceFields { get; }

    /// <summary>The next argument, with <paramref name="width"/> vectors for each node, moved to the start of the line.</summary>
    public Pointer NodeArgument(string name, int width) => stride == 1 ? Routine.Argument(name, Count * width)
        : Axis == Physics.Law.Dimension - 1 ? Routine.Argument(name, width)
        : Routine.Argument(name, offset: $"(item % {stride} + item / {stride} * {stride * Count}) * {width}");

    /// <summary>For lines along x: fetches this line's share of the next pack, whose first use would otherwise wait for memory.</summary>
    public void PrefetchNextPack()
    {
        var (lines, dimension) = (Routine.Items!.Value, Physics.Law.Dimension);
        var fieldsPerPack = lines * (Count + (2 * dimension)) * Physics.FieldCount;
        Routine.Prefetch(Routine.Arguments[0], lines * Count * Physics.Components, Count * Physics.Components);
        Routine.Prefetch(Routine.Arguments[1], fieldsPerPack, Count * Physics.FieldCount);
        for (var side = 0; side < 2 * dimension; side++)
        {
            Routine.Prefetch(Routine.Arguments[2], fieldsPerPack + (side * lines * Physics.FieldCount), Physics.FieldCount);
        }
    }

    /// <summary>The place of a node's values in an argument.</summary>
    public int Offset(int node, int width) => node * stride * width;

    public Expr[] Load(Pointer source, int node, IReadOnlyList<Expr> like) => Routine.Load(source, Offset(node, like.Count), like);

    /// <summary>Takes the next argument as the uniforms, and gives the factor that puts this axis' terms in units of 1 / Δx.</summary>
    public Expr ReadAspect(out Pointer uniforms)
    {
        uniforms = Routine.Argument("uniforms");
        return Axis == 0 ? Physics.Graph.One : Routine.Uniform(uniforms, Uniforms.Aspect + Axis, "aspect");
    }

    /// <summary>Changes one component of the rate at every node, given the node and its old value.</summary>
    public void Change(Pointer rate, int component, Func<int, Expr, Expr> change)
    {
        var width = Physics.Components;
        Routine.Store(rate, component, Nodes.Select((_, i) => change(i, Routine.Load(rate, Offset(i, width) + component, "rate"))), Offset(1, width));
    }

    /// <summary>Rows of nodal values, interpolated to the lower and the upper face.</summary>
    public Expr[][] ToFaces(IReadOnlyList<Expr[]> nodal) => nodal[0].Length == 0
        ? [[], []]
        : nodal.Transpose().Select(values => Stencil.Apply(2, rule.ToFace, values)).ToArray().Transpose();

    /// <summary>The volume term Q[F v'] for each node's test function v.</summary>
    public Expr[] WeakDerivative(IReadOnlyList<Expr> flux) => Stencil.Apply(Count, rule.Weak, flux);

    /// <summary>Q[F v'] - [F v], given the flux on the lower face, the nodes and the upper face.</summary>
    public Expr[] Divergence(IReadOnlyList<Expr> flux) => Stencil.Apply(Count, rule.Divergence, flux);

    public Expr[] LiftFaces(Expr lower, Expr upper) => Stencil.Apply(Count, rule.Lift, [lower, upper]);

    /// <summary>The slopes of the fields at each node, from the polynomial through the nodes and both faces.</summary>
    public Expr[][] FieldSlopes()
    {
        if (Physics.FieldCount == 0)
        {
            return [.. Nodes.Select(_ => Array.Empty<Expr>())];
        }

        // Differences from the middle make the slope of a constant exactly 0.
        Expr[][] samples = [FaceFields[0], .. Nodes.Select(node => node.Fields), FaceFields[1]];
        return samples.Transpose().Select(values =>
        {
            var middle = Count % 2 == 1 ? values[(Count / 2) + 1] : 0.5 * (values[0] + values[Count + 1]);
            return Stencil.Apply(Count, rule.Slope, [.. values.Select(value => value - middle)]);
        }).ToArray().Transpose();
    }
}
