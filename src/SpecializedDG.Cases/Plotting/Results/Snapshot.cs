namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>What is drawn: a column, or its change since the start.</summary>
internal readonly record struct Subject(string Variable, bool IsChange)
{
    public string Title => IsChange ? $"change in {Variable}" : Variable;
}

/// <summary>A run at one time, with what is needed to draw some variables.</summary>
internal sealed class Snapshot
{
    /// <summary>Films thinner than this share of the greatest depth are drawn as dry land.</summary>
    private const double DryShare = 1e-5;

    private readonly Dictionary<string, CellValues> columns;
    private readonly IReadOnlyList<string> variables;

    private Snapshot(RunResults run, Frame frame, IReadOnlyList<string> variables, Snapshot? start)
    {
        (Run, Time, this.variables, Start) = (run, frame.Time, variables, start ?? this);
        HashSet<string?> wanted = [.. variables.SelectMany(name => new[] { name, "change_" + name, "exact_" + name }), .. run.Fields, run.Depth, run.Surface];
        columns = CellFile.Read(frame.Path, run.Mesh, wanted.Contains);
        Bed = Column(run.Surface) is { } surface && Column(run.Depth) is { } depth ? surface.Combine(depth, (top, water) => top - water) : null;
    }

    public RunResults Run { get; }

    public double Time { get; }

    public Snapshot Start { get; }

    /// <summary>The ground under a model that can run dry.</summary>
    public CellValues? Bed { get; }

    public static Snapshot First(RunResults run, IReadOnlyList<string> variables) => new(run, run.Frames[0], variables, null);

    /// <summary>The same run at the frame nearest to a time.</summary>
    public Snapshot At(double time) => Run.Nearest(time) is var frame && frame.Time == Start.Time ? Start : new(Run, frame, variables, Start);

    public CellValues? Column(string? name) => name is null ? null : columns.GetValueOrDefault(name);

    public CellValues? Computed(Subject subject) =>
        subject.IsChange ? Column("change_" + subject.Variable) ?? Change(subject.Variable) : Column(subject.Variable);

    public CellValues? Exact(Subject subject) => subject.IsChange ? Change("exact_" + subject.Variable) : Column("exact_" + subject.Variable);

    /// <summary>Blanks the cells that are dry; for a change, those that were dry at the start too.</summary>
    public CellValues WhereWet(CellValues values, Subject subject)
    {
        if (Column(Run.Depth) is not { } depth || Run.Fields.Contains(subject.Variable))
        {
            return values;
        }

        depth = subject.IsChange && Start.Column(Run.Depth) is { } before ? depth.Combine(before, Math.Max) : depth;
        var film = DryShare * depth.Values.Max();
        return values.Combine(depth, (value, water) => water > film ? value : double.NaN);
    }

    private CellValues? Change(string name) => Start.Column(name) is { } before ? Column(name)?.Combine(before, (now, then) => now - then) : null;
}
