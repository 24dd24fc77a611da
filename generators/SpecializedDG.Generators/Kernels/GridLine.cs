using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// A routine over the grid lines of a collocated cell along one axis, and the operators on such a line, for a cell of width 1.
/// Its arguments have the places given by <see cref="CellArguments"/>.
/// </summary>
internal sealed class GridLine
{
    private readonly NodalLine rule;
    private readonly int stride;
    private readonly Pointer state, fields, faces;

    public GridLine(Physics physics, int degree, int axis, string summary)
    {
        (Physics, Axis, Count, rule) = (physics, axis, degree + 1, new NodalLine(degree));
        (stride, Lines) = ((int)Math.Pow(Count, axis), (int)Math.Pow(Count, physics.Law.Dimension - 1));
        Routine = new Routine(physics.Graph, summary, Lines);
        state = ByNode(CellArguments.State, "state", physics.Components);
        fields = ByNode(CellArguments.Fields, "fields", physics.FieldCount);
        faces = axis > 0 && axis == physics.Law.Dimension - 1 ? fields : ByLine(CellArguments.Fields, "faceFields", physics.FieldCount);
        Nodes = [.. Enumerable.Range(0, Count).Select(i => new Point(Load(state, i, physics.Symbols.State), Load(fields, i, physics.Symbols.Fields)))];
        FaceFields = [.. Enumerable.Range(0, 2).Select(side => Routine.Load(faces, FaceOffset(side, physics.FieldCount), physics.Symbols.Fields))];
    }

    public Physics Physics { get; }

    public Routine Routine { get; }

    public int Axis { get; }

    /// <summary>The nodes on a line.</summary>
    public int Count { get; }

    /// <summary>The lines in a cell.</summary>
    public int Lines { get; }

    public IReadOnlyList<double> Weights => rule.Weights;

    /// <summary>Where the nodes lie, from 0 to 1.</summary>
    public IReadOnlyList<double> Places => rule.Places;

    /// <summary>The argument that holds the nodes.</summary>
    public Pointer State => state;

    public Point[] Nodes { get; }

    public Expr[][] FaceFields { get; }

    /// <summary>The fields at the samples: the lower face, the nodes, the upper face.</summary>
    public Expr[][] SampleFields => [FaceFields[0], .. Nodes.Select(node => node.Fields), FaceFields[1]];

    /// <summary>The factor that puts this axis' terms in units of 1 / Δx.</summary>
    public Expr Aspect => field ??= Routine.Aspect(Numbers, Axis);

    public Roughness Roughness => Routine.Roughness(Physics, Axis, Numbers);

    private Pointer Numbers => field ??= Routine.ArgumentAt(CellArguments.Uniforms, "uniforms");

    public Expr Uniform(int index, string name) => Routine.Uniform(Numbers, index, name);

    public Expr Mask(int place, string name) => Routine.Load(Routine.ArgumentAt(place, name), 0, name);

    /// <summary>An argument with <paramref name="width"/> vectors for each node, moved to the start of the line.</summary>
    public Pointer ByNode(int place, string name, int width) => stride == 1 ? Routine.ArgumentAt(place, name, Count * width)
        : Axis == Physics.Law.Dimension - 1 ? Routine.ArgumentAt(place, name, width)
        : Routine.ArgumentAt(place, name, offset: $"(item % {stride} + item / {stride} * {stride * Count}) * {width}");

    /// <summary>An argument with <paramref name="width"/> vectors for each line.</summary>
    public Pointer ByLine(int place, string name, int width) => Routine.ArgumentAt(place, name, width);

    /// <summary>The place of a node's values in an argument.</summary>
    public int Offset(int node, int width) => node * stride * width;

    public Expr[] Load(Pointer source, int node, IReadOnlyList<Expr> like) => Routine.Load(source, Offset(node, like.Count), like);

    /// <summary>A state at each sample, from an argument that is laid out like the fields.</summary>
    public Expr[][] ReadSamples(int place, string name)
    {
        var (like, width) = (Physics.Symbols.State, Physics.Components);
        var (atNodes, onFaces) = (ByNode(place, name, width), ByLine(place, name + "Faces", width));
        Expr[] Face(int side) => Routine.Load(onFaces, FaceOffset(side, width), like);
        return [Face(0), .. Nodes.Select((_, i) => Load(atNodes, i, like)), Face(1)];
    }

    /// <summary>Stores what <see cref="ReadSamples"/> reads, or in the given lanes alone.</summary>
    public void StoreSamples(int place, string name, IReadOnlyList<Expr[]> states, Expr? lanes)
    {
        var width = Physics.Components;
        var (atNodes, onFaces) = (ByNode(place, name, width), ByLine(place, name + "Faces", width));
        for (var sample = 0; sample < states.Count; sample++)
        {
            var (target, offset) = sample == 0 || sample > Count ? (onFaces, FaceOffset(Math.Min(sample, 1), width)) : (atNodes, Offset(sample - 1, width));
            Routine.Store(target, offset, lanes is null ? states[sample] : Functions.If(lanes, states[sample], Routine.Load(target, offset, states[sample])));
        }
    }

    /// <summary>A node's values in the cell below (0) or above (1), given that cell's pack and the line's own.</summary>
    public Expr[] LoadBeside(int side, Pointer beside, Pointer own, int node, IReadOnlyList<Expr> like) => Axis > 0
        ? Load(beside, node, like)
        : [.. like.Select((symbol, c) => side == 0
            ? Routine.LoadPrevious(beside, own, Offset(node, like.Count) + c, symbol.Name)
            : Routine.LoadNext(own, beside, Offset(node, like.Count) + c, symbol.Name))];

    /// <summary>The state at the nodes of the cell below (0) or above (1).</summary>
    public Expr[][] StatesBeside(int side)
    {
        var beside = ByNode(CellArguments.StateBeside + side, side == 0 ? "below" : "above", Physics.Components);
        return [.. Nodes.Select((_, node) => LoadBeside(side, beside, state, node, Physics.Symbols.State))];
    }

    /// <summary>The nearest node of that cell.</summary>
    public Point Neighbour(int side)
    {
        var (name, node) = side == 0 ? ("belowFields", Count - 1) : ("aboveFields", 0);
        var beside = ByNode(CellArguments.FieldsBeside + side, name, Physics.FieldCount);
        return new(StatesBeside(side)[node], LoadBeside(side, beside, fields, node, Physics.Symbols.Fields));
    }

    /// <summary>The lanes that have no such cell, because the mesh ends.</summary>
    public Expr Ends(int side) => Mask(CellArguments.Ends + side, side == 0 ? "lowerEnd" : "upperEnd");

    public Expr EndsInWall(int side) => Mask(CellArguments.Walls + side, side == 0 ? "lowerWall" : "upperWall");

    /// <summary>Fetches a share of a coming pack's state. The axes take one each, since a burst of fetches would stall the processor.</summary>
    public void PrefetchState(int place, string name) => Prefetch(place, name, Count * Physics.Components, whole: false);

    public void PrefetchFields(bool whole) => Prefetch(CellArguments.ComingFields, "comingFields", (Count + (2 * Physics.Law.Dimension)) * Physics.FieldCount, whole);

    /// <summary>Stores one component at every node of an argument laid out like the state, given the node and its old value.</summary>
    public void Change(Pointer target, int component, Func<int, Expr, Expr> change)
    {
        var width = Physics.Components;
        Routine.Store(target, component, Nodes.Select((_, i) => change(i, Routine.Load(target, Offset(i, width) + component, "rate"))), Offset(1, width));
    }

    /// <summary>Stores the traces of both sides, or in the given lanes alone.</summary>
    public void StoreTraces(IReadOnlyList<Point> sides, Expr? lanes = null)
    {
        Pointer[] traces = [ByLine(CellArguments.LowerTrace + Axis, "lower", Physics.Record), ByLine(CellArguments.UpperTrace + Axis, "upper", Physics.Record)];
        for (var i = 0; i < 2 * Physics.Record; i++)
        {
            // The two sides of a component share their sums, so they are stored together.
            var value = sides[i % 2].State.Concat(sides[i % 2].Fields).ElementAt(i / 2);
            Routine.Store(traces[i % 2], i / 2, [lanes is null ? value : Functions.If(lanes, value, Routine.Load(traces[i % 2], i / 2, "old"))]);
        }
    }

    /// <summary>The fluxes through the lower and the upper face. Along x the upper one is the lower one of the next lane.</summary>
    public Expr[][] ReadFluxes()
    {
        var (like, width) = (Physics.Symbols.State, Physics.Components);
        var (lower, upper) = (ByLine(CellArguments.LowerFlux + Axis, "lowerFlux", width), ByLine(CellArguments.UpperFlux + Axis, "upperFlux", width));
        var next = Axis == 0 ? ByLine(CellArguments.NextFlux, "nextFlux", width) : null;
        return [Routine.Load(lower, 0, like), next is null ? Routine.Load(upper, 0, like) : [.. like.Select((symbol, c) => Routine.LoadNext(upper, next, c, symbol.Name))]];
    }

    /// <summary>Rows of nodal values, interpolated to the lower and the upper face.</summary>
    public Expr[][] ToFaces(IReadOnlyList<Expr[]> nodal) => nodal[0].Length == 0
        ? [[], []]
        : nodal.Transpose().Select(values => Stencil.Apply(2, rule.ToFace, values)).ToArray().Transpose();

    /// <summary>Q[F v'] - [F v] for each node's test function v, given the flux on the lower face, the nodes and the upper face.</summary>
    public Expr[] Divergence(IReadOnlyList<Expr> flux) => Stencil.Apply(Count, rule.Divergence, flux, ignoresConstants: true);

    /// <summary>The slopes of the fields at each node, from the polynomial through the nodes and both faces.</summary>
    public Expr[][] FieldSlopes()
    {
        if (Physics.FieldCount == 0)
        {
            return [.. Nodes.Select(_ => Array.Empty<Expr>())];
        }

        return SampleFields.Transpose().Select(values => Stencil.Apply(Count, rule.Slope, values, ignoresConstants: true)).ToArray().Transpose();
    }

    private void Prefetch(int place, string name, int perLine, bool whole)
    {
        var (from, to) = whole ? (0, perLine) : (perLine * Axis / Physics.Law.Dimension, perLine * (Axis + 1) / Physics.Law.Dimension);
        Routine.Prefetch(Routine.ArgumentAt(place, name, to - from), from * Lines, to - from);
    }

    private int FaceOffset(int side, int width) => (Count + (2 * Axis) + side) * Lines * width;
}
