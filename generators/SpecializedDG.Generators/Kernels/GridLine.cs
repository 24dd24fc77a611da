namespace SpecializedDG.Generators.Kernels;

/// <summary>A routine over the grid lines of a collocated cell along one axis, with the operators for a cell of width 1.</summary>
internal sealed class GridLine
{
    private readonly int stride, lines;
    private readonly Input state, fields;

    public GridLine(LawRoutine routine, CellCall call, int degree)
    {
        (Routine, Call, Rule) = (routine, call, new NodalLine(degree));
        Metric = new(routine, call, Axis, Count);
        (stride, lines) = ((int)Math.Pow(Count, Axis), (int)Math.Pow(Count, Physics.Law.Dimension - 1));
        routine.Items = lines;
        (state, fields) = (ByNode(call.State), ByNode(call.Fields, Physics.FieldCount));
        var (like, faces) = (Physics.Symbols, Axis > 0 && IsLastAxis ? fields : OnFaces(call.Fields, Physics.FieldCount));
        Nodes = [.. Enumerable.Range(0, Count).Select(i => new Point(Load(state, i, like.State), Load(fields, i, like.Fields)))];
        FaceFields = [.. Enumerable.Range(0, 2).Select(side => routine.Load(faces, FaceOffset(side, Physics.FieldCount), like.Fields))];
    }

    public LawRoutine Routine { get; }

    /// <summary>The arguments. One that is kept by line needs its stride, and one kept by node needs <see cref="ByNode"/>.</summary>
    public CellCall Call { get; }

    public Physics Physics => Routine.Physics;

    public int Axis => Routine.Axis;

    /// <summary>The nodes on a line.</summary>
    public int Count => Rule.Count;

    public NodalLine Rule { get; }

    public LineMetric Metric { get; }

    public Point[] Nodes { get; }

    public Expr[][] States => [.. Nodes.Select(node => node.State)];

    public Expr[][] FaceFields { get; }

    /// <summary>The fields at the samples: the lower face, the nodes, the upper face.</summary>
    public Expr[][] SampleFields => [FaceFields[0], .. Nodes.Select(node => node.Fields), FaceFields[1]];

    /// <summary>The factor that puts this axis' terms in units of 1 / Δx.</summary>
    public Expr Aspect => field ??= Metric.Aspect();

    public Expr Thin => Routine.Thin(Call.Uniforms);

    public Roughness Roughness => Routine.Roughness(Call.Uniforms);

    private bool IsLastAxis => Axis == Physics.Law.Dimension - 1;

    /// <summary>An argument with so many vectors for each node, by default a state's, moved to the start of the line.</summary>
    public T ByNode<T>(T argument, int? vectors = null) where T : Input => (vectors ?? Physics.Components) switch
    {
        var width when stride == 1 => argument.Strided(Count * width),
        var width when IsLastAxis => argument.Strided(width),
        var width => argument with { Offset = $"(item % {stride} + item / {stride} * {stride * Count}) * {width}" },
    };

    /// <summary>The place of a node's values in an argument.</summary>
    public int Offset(int node, int width) => node * stride * width;

    public Expr[] Load(Input source, int node, IReadOnlyList<Expr> like) => Routine.Load(source, Offset(node, like.Count), like);

    /// <summary>One component at a node, from an argument laid out like the state.</summary>
    public Expr Load(Input source, int node, int component) => Routine.Load(ByNode(source), Offset(node, Physics.Components) + component);

    /// <summary>The steady state at each sample.</summary>
    public Expr[][] ReadSteady() => [.. Enumerable.Range(0, Count + 2).Select(PlaceOfSteady)
        .Select(at => Routine.Load(at.Array, at.Offset, Physics.Symbols.State))];

    /// <summary>Where the steady state at a sample is kept.</summary>
    public (Output Array, int Offset) PlaceOfSteady(int sample) => sample == 0 || sample > Count
        ? (OnFaces(Call.Steady, Physics.Components), FaceOffset(Math.Min(sample, 1), Physics.Components))
        : (ByNode(Call.Steady), Offset(sample - 1, Physics.Components));

    /// <summary>The arguments about the cell below (0) or above (1).</summary>
    public Beside Beside(int side) => side == 0 ? Call.Below : Call.Above;

    /// <summary>The state at the nodes of that cell.</summary>
    public Expr[][] StatesBeside(int side) => [.. Nodes.Select((_, node) =>
        LoadBeside(side, ByNode(Beside(side).State), state, Offset(node, Physics.Components), Physics.Symbols.State))];

    /// <summary>
    /// On a curved mesh, the state at all nodes next to the lower (0) or upper (1) face: the cell's own, or those beyond it.
    /// Even a plane wave varies across such grid lines, and the error of that shows on a line along which it is flat.
    /// </summary>
    public Expr[][] Across(int side, bool beyond = false)
    {
        Input Whole(Input argument) => argument with { Name = argument.Name + "Across" };
        var (like, node) = (Physics.Symbols.State, (beyond ? 1 - side : side) * (Count - 1));
        return [.. Enumerable.Range(0, Physics.Law.Geometry.IsCurved && lines > 1 ? lines : 0)
            .Select(line => (((line % stride) + (line / stride * stride * Count)) * like.Length) + Offset(node, like.Length))
            .Select(at => beyond
                ? LoadBeside(side, Whole(Beside(side).State), Whole(Call.State), at, like)
                : Routine.Load(Whole(Call.State), at, like))];
    }

    /// <summary>Its nearest node.</summary>
    public Point Neighbour(int side)
    {
        var (beside, node) = (ByNode(Beside(side).Fields, Physics.FieldCount), side == 0 ? Count - 1 : 0);
        return new(StatesBeside(side)[node], LoadBeside(side, beside, fields, Offset(node, Physics.FieldCount), Physics.Symbols.Fields));
    }

    /// <summary>Its fields on the face that the two cells share.</summary>
    public Expr[] FaceFieldsBeside(int side)
    {
        var (like, width) = (Physics.Symbols.Fields, Physics.FieldCount);
        return LoadBeside(side, OnFaces(Beside(side).Fields, width), OnFaces(Call.Fields, width), FaceOffset(1 - side, width), like);
    }

    /// <summary>The lanes that have no such cell, because the mesh ends.</summary>
    public Expr Ends(int side) => Routine.Load(Beside(side).Ends);

    public Expr EndsInWall(int side) => Routine.Load(Beside(side).Walls);

    /// <summary>Fetches a share of a coming pack's state. The axes take one each, since a burst would stall the processor.</summary>
    public void PrefetchState(Input coming) => Prefetch(coming, Count * Physics.Components);

    public void PrefetchFields() => Prefetch(Call.ComingFields, (Count + (2 * Physics.Law.Dimension)) * Physics.FieldCount);

    /// <summary>Stores one component at every node of an argument laid out like the state, given the node and its old value.</summary>
    public void Change(Output target, int component, Func<int, Expr, Expr> change) => Routine.Store(
        ByNode(target), component, Nodes.Select((_, i) => change(i, Load(target, i, component))), Offset(1, Physics.Components));

    public Output Trace(int side) => (side == 0 ? Call.LowerTrace : Call.UpperTrace).Strided(Physics.Record);

    /// <summary>Stores the traces, given the state on each side. The sides of a component share their sums, so they go together.</summary>
    public void StoreTraces(IReadOnlyList<Expr[]> states)
    {
        for (var i = 0; i < 2 * Physics.Record; i++)
        {
            Routine.Store(Trace(i % 2), i / 2, [new Point(states[i % 2], FaceFields[i % 2]).Trace[i / 2]]);
        }
    }

    /// <summary>The fluxes through the lower and the upper face. Along x the upper one is the lower one of the next lane.</summary>
    public Expr[][] ReadFluxes()
    {
        var (like, width) = (Physics.Symbols.State, Physics.Components);
        var (lower, upper, next) = (Call.LowerFlux.Strided(width), Call.UpperFlux.Strided(width), Call.NextFlux.Strided(width));
        return [Routine.Load(lower, 0, like), Axis > 0 ? Routine.Load(upper, 0, like) : Routine.LoadNext(upper, next, 0, like)];
    }

    /// <summary>Rows of nodal values, interpolated to the lower and the upper face.</summary>
    public Expr[][] ToFaces(IReadOnlyList<Expr[]> nodal) => nodal[0].Length == 0
        ? [[], []]
        : nodal.Transpose().Select(values => Stencil.Apply(2, Rule.ToFace, values).Labelled("onFace")).ToArray().Transpose();

    /// <summary>
    /// Q[A F v'] - [A F v] for each node's test function v, over its volume, given a component's flux on the lower face, the nodes and
    /// the upper face. A curved axis adds its force at those nodes.
    /// </summary>
    public Expr[] Divergence(int component, IReadOnlyList<Expr> flux, IReadOnlyList<Point> nodes) =>
        Stencil.Apply(Count, Rule.Divergence, [.. flux.Select((value, sample) => Metric.Area(sample) * value)], ignoresConstants: true)
            .Select((net, i) => (Metric.PerVolume(i) * net) + (Metric.Curvature(i) * Physics.Bending(Axis, nodes[i])[component]))
            .Labelled("divergence");

    /// <summary>The slopes of the fields at each node, from the polynomial through the nodes and both faces.</summary>
    public Expr[][] FieldSlopes() => Slopes(SampleFields, Physics.Symbols.Fields);

    /// <summary>The non-conservative products at each node, for a state at the samples.</summary>
    public Expr[][] Products(IReadOnlyList<Expr[]> states) => [.. Slopes(states, Physics.Symbols.State)
        .Select((slopes, i) => Physics.Products.Times(Axis, Nodes[i] with { State = states[i + 1] }, slopes))];

    // The values on the faces follow those at the nodes, by line, so they need a pointer of their own.
    private static T OnFaces<T>(T argument, int width) where T : Input => argument with { Name = argument.Name + "Faces", Stride = width };

    private Expr[][] Slopes(IReadOnlyList<Expr[]> samples, Expr[] like)
    {
        Expr[][] byValue = [.. samples.Transpose().Select(values => Stencil.Apply(Count, Rule.Slope, values, ignoresConstants: true))];
        return [.. Nodes.Select((_, i) => byValue.Select(slopes => slopes[i]).Labelled("slope", like))];
    }

    private int FaceOffset(int side, int width) => (Count + (2 * Axis) + side) * lines * width;

    private Expr[] LoadBeside(int side, Input beside, Input own, int offset, Expr[] like) => Axis > 0 ? Routine.Load(beside, offset, like)
        : side == 0 ? Routine.LoadPrevious(beside, own, offset, like)
        : Routine.LoadNext(own, beside, offset, like);

    private void Prefetch(Input coming, int perLine)
    {
        var (from, to) = (perLine * Axis / Physics.Law.Dimension, perLine * (Axis + 1) / Physics.Law.Dimension);
        Routine.Prefetch(coming.Strided(to - from), from * lines, to - from);
    }
}
