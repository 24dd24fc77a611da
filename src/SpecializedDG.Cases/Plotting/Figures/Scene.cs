namespace SpecializedDG.Cases.Plotting.Figures;

/// <summary>A run at one time, with the runs and tables that it is compared with.</summary>
/// <param name="Runs">The run itself comes first.</param>
/// <param name="Tables">They hold for <paramref name="TableTime"/> alone.</param>
/// <param name="TableTime">The time of the pictures.</param>
/// <param name="Variables">What is drawn.</param>
/// <param name="Point">Where cuts and slices cross.</param>
internal sealed record Scene(IReadOnlyList<Snapshot> Runs, IReadOnlyList<ReferenceTable> Tables,
    double TableTime, IReadOnlyList<string> Variables, IReadOnlyList<double> Point)
{
    /// <summary>The label of a run that is compared with no other.</summary>
    public const string Computed = "computed";

    // A time just past the end is the end as a message rounded it.
    private const double Overshoot = 1.001;

    /// <summary>How finely the inside of cells is drawn.</summary>
    public Detail Detail { get; init; } = Detail.OfPictures(Point.Count);

    /// <summary>Whether the cells that are in subcells are marked.</summary>
    public bool MarksSubcells { get; init; }

    public Snapshot Main => Runs[0];

    public Mesh Mesh => Main.Run.Mesh;

    /// <summary>Each variable that was written, and its change unless it is a field or the start was not written.</summary>
    public IEnumerable<Subject> Subjects =>
        Variables.SelectMany(name => new Subject[] { new(name, false), new(name, true) })
            .Where(subject => subject.IsChange ? !Main.Run.Fields.Contains(subject.Variable) && Main.Start.Time == 0
                : Main.Run.Columns.Contains(subject.Variable) && Main.Column(subject.Variable) is not null);

    /// <summary>Reads the start of a run that has frames.</summary>
    public static Scene Open(RunResults run, PlotOptions options)
    {
        var variables = Selection.Variables(run, options.Variables);
        var point = Selection.Point(run.Mesh, options.Through);
        var end = run.Frames[^1].Time;
        if (options.Time is { } asked && !(asked >= 0 && asked <= end * Overshoot))
        {
            throw new InputException($"--time: the run goes from 0 to {Fault.Show(end)}, which leaves out {Fault.Show(asked)}.");
        }

        var others = options.Compare.Where(Directory.Exists).Select(RunResults.Open).ToList();
        foreach (var other in others)
        {
            if (other.Mesh.Dimension != run.Mesh.Dimension)
            {
                throw Fault.In(
                    other.Folder, $"this run is in {other.Mesh.Dimension}D and cannot be laid over one in {run.Mesh.Dimension}D.");
            }

            if (run.Mesh.Dimension > 1 && other.Mesh.Coordinates != run.Mesh.Coordinates)
            {
                throw Fault.In(other.Folder, $"this run has other coordinates than {run.Folder}, so their cuts follow different lines. "
                    + "Plot each on its own.");
            }

            var misses = other.Mesh.Axes.Where((axis, index) => point[index] < axis.Lower || point[index] > axis.Upper).Any();
            if (run.Mesh.Dimension > 1 && misses)
            {
                throw Fault.In(other.Folder, $"the cuts go through ({string.Join(", ", point.Select(Fault.Show))}), "
                    + "which lies outside this run's mesh. Choose a point of both with --at.");
            }

            RequireShared(other.Folder, other.Columns, variables, variables.Intersect(Selection.Drawable(other.Columns)).Any());
        }

        List<ReferenceTable> tables = [];
        foreach (var path in options.Compare.Where(path => !Directory.Exists(path)))
        {
            var table = new ReferenceTable(path, run.Mesh.Dimension);
            var isShared = variables.Any(name => (table.Line(new(name, false)) ?? table.Line(new(name, true))) is not null);
            RequireShared(path, table.Columns, variables, isShared);
            tables.Add(table);
        }

        var frame = run.Nearest(options.Time ?? end);
        if (options.Subcells && (frame.Nodes is null || run.Frames[0].Nodes is null))
        {
            var time = Fault.Show(frame.Nodes is null ? frame.Time : run.Frames[0].Time);
            throw Fault.In(run.Folder, $"--subcells needs the values inside cells, and t = {time} has only means. Run the case again.");
        }

        Snapshot[] starts = [.. others.Prepend(run).Select(each => Snapshot.First(each, variables, point))];
        return new(starts, tables, frame.Time, variables, point) { MarksSubcells = options.Subcells };
    }

    public static string Show(double value) =>
        value.ToString(Math.Abs(value) >= 1e5 ? "G10" : "G6", CultureInfo.InvariantCulture).Replace('E', 'e');

    public Scene At(double time) => this with { Runs = [.. Runs.Select(run => run.At(time))] };

    public string Heading(Subject subject) => $"{Main.Run.Name}: {subject.Title} at t = {Show(Main.Time)}";

    /// <summary>What tells a run from the others, and its time if it has no frame at the first one's.</summary>
    public string Label(Snapshot run)
    {
        var name = Runs.Count(other => other.Run.Label == run.Run.Label) > 1 ? run.Run.Folder : run.Run.Label;
        return Runs.Count == 1 ? Computed : Show(run.Time) == Show(Main.Time) ? name : $"{name}, t = {Show(run.Time)}";
    }

    /// <summary>The marks on the section of a run along these axes, if they are asked for and known.</summary>
    public CellValues? Subcells(Snapshot run, params int[] along) => MarksSubcells ? run.Subcells(along, Detail) : null;

    /// <summary>Where the section along these axes lies.</summary>
    public string Place(params int[] along) =>
        string.Join(", ", Enumerable.Range(0, Mesh.Dimension).Except(along)
            .Select(axis => $"{LocalAxes.Label(Mesh, axis)} = {Show(Point[axis])}"));

    private static void RequireShared(string path, IReadOnlyList<string> columns, List<string> variables, bool shared)
    {
        if (!shared)
        {
            throw Fault.In(
                path, $"none of the variables drawn ({string.Join(", ", variables)}) is among its columns ({string.Join(", ", columns)}). "
                + "Name the columns as the run does, or choose others with --variables.");
        }
    }
}
