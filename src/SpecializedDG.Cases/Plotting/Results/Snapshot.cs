using System.Collections.Concurrent;

namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>What is drawn: a column, or its change since the start.</summary>
internal readonly record struct Subject(string Variable, bool IsChange)
{
    public string Title => IsChange ? $"change in {Variable}" : Variable;
}

/// <summary>A run at one time, with what is needed to draw some variables: their values inside cells, or else their means.</summary>
internal sealed class Snapshot
{
    /// <summary>Films thinner than this share of the greatest depth are drawn as dry land.</summary>
    private const double DryShare = 1e-5;

    private readonly Dictionary<string, MeshValues> columns;
    private readonly IReadOnlyList<string> variables;
    private readonly IReadOnlyList<double> point;
    private readonly ConcurrentDictionary<(int, int), MapView> views = [];
    private readonly ConcurrentDictionary<(MapView, Detail), CellValues> marks = [];
    private readonly ConcurrentDictionary<(MapView, Detail), Ground?> grounds = [];
    private Snapshot? means;
    private NodeValues? wet;

    private Snapshot(RunResults run, Frame frame, IReadOnlyList<string> variables, IReadOnlyList<double> point, Snapshot? start)
    {
        (Run, Time, this.variables, this.point, Start) = (run, frame.Time, variables, point, start ?? this);
        HashSet<string?> wanted =
            [.. variables.SelectMany(name => new[] { name, "change_" + name, "exact_" + name }), .. run.Fields, run.Depth, run.Surface];
        columns = frame.Nodes is null
            ? CellFile.Read(frame.Path, run.Mesh, wanted.Contains).ToDictionary(column => column.Key, MeshValues (column) => column.Value)
            : NodeFile.Read(frame, run.Mesh, point, wanted.Contains, start?.Nodes?.Layout);
        Nodes = columns.Values.OfType<NodeValues>().FirstOrDefault(values => !values.IsJoined);
        Bed = Column(run.Surface) is { } surface && Column(run.Depth) is { } depth ? surface.Combine(depth, (top, water) => top - water)
            : null;
    }

    public RunResults Run { get; }

    public double Time { get; }

    /// <summary>It has values inside cells if and only if this has.</summary>
    public Snapshot Start { get; }

    /// <summary>Any variable's values inside cells, which tell the subcells. Null if there are only means.</summary>
    public NodeValues? Nodes { get; }

    /// <summary>The ground under a model that can run dry.</summary>
    public MeshValues? Bed { get; }

    /// <summary>The bed for maps, without the steps of subcells.</summary>
    public MeshValues? Terrain => (Start.Bed as NodeValues)?.Smooth() ?? Start.Bed;

    /// <summary>The start of a run, for cuts and slices through a point.</summary>
    public static Snapshot First(RunResults run, IReadOnlyList<string> variables, IReadOnlyList<double> point) =>
        new(run, run.Frames[0], variables, point, null);

    /// <summary>The same run at the frame nearest to a time.</summary>
    public Snapshot At(double time)
    {
        var frame = Run.Nearest(time);
        return frame.Time == Start.Time ? Start
            : frame.Nodes is not null && Start.Nodes is not null ? new(Run, frame, variables, point, Start)
            : new(Run, frame with { Nodes = null }, variables, point, Start.Means());
    }

    public MeshValues? Column(string? name) => name is null ? null : columns.GetValueOrDefault(name);

    public MeshValues? Computed(Subject subject) =>
        subject.IsChange ? Column(Run.Added("change_", subject.Variable)) ?? Change(subject.Variable) : Column(subject.Variable);

    public MeshValues? Exact(Subject subject) =>
        Run.Added("exact_", subject.Variable) is not { } name ? null : subject.IsChange ? Change(name) : Column(name);

    /// <summary>Blanks what is dry; for a change, what was dry at the start too.</summary>
    public MeshValues WhereWet(MeshValues values, Subject subject)
    {
        if (Column(Run.Depth) is not { } depth || Run.Fields.Contains(subject.Variable))
        {
            return values;
        }

        depth = subject.IsChange && Start.Column(Run.Depth) is { } before ? depth.Combine(before, Math.Max) : depth;
        var film = DryShare * depth.Values.Max();
        return values.Combine(depth, (value, water) => water > film ? value : double.NaN);
    }

    /// <summary>Marks the cells of a section that are in subcells, apart from those that are wholly dry. Null with means alone.</summary>
    public CellValues? Subcells(int[] along, Detail detail) =>
        Nodes is null ? null
        : marks.GetOrAdd((View(along), detail), _ => (wet ??= (NodeValues)WhereWet(Nodes, new("", false))).Subcells(View(along), detail));

    /// <summary>The terrain under a map. All frames share it.</summary>
    public Ground? Ground(MapView view, Detail detail) =>
        Start.grounds.GetOrAdd((view, detail), _ => Terrain is { } bed ? new(bed.Plane(view, detail)) : null);

    /// <summary>The section along these axes. All frames share it.</summary>
    public MapView View(int[] along) => Start.views.GetOrAdd((along[0], along[^1]), _ => new(Run.Mesh, point, along));

    private Snapshot Means() => Nodes is null ? this : means ??= new(Run, Run.Frames[0] with { Nodes = null }, variables, point, null);

    private MeshValues? Change(string name) =>
        Start.Column(name) is { } before && Column(name) is { } after && after.Values.Length == before.Values.Length
            ? after.Combine(before, (now, then) => now - then)
            : null;
}
