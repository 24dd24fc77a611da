namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>A solution from elsewhere along one axis, to lay over a run's lines.</summary>
internal sealed class ReferenceTable
{
    private readonly NumericTable table;
    private readonly int position;

    public ReferenceTable(string path, int dimension)
    {
        table = NumericTable.Read(path);
        var axes = Enumerable.Range(0, dimension).Where(axis => table.IndexOf(Direction.NameOf(axis)) >= 0).ToList();

        // Beside x, a column z is more often the bed than a coordinate.
        if (axes is [0, 1, ..])
        {
            throw Fault.In(path,
                "a table to compare with lies along one axis, but this one has both x and y. To compare with a run, name its folder.");
        }

        Axis = axes.FirstOrDefault();
        position = Math.Max(0, table.IndexOf(Direction.NameOf(Axis)));
    }

    public string Label => Path.GetFileNameWithoutExtension(table.Path);

    public int Axis { get; }

    public IReadOnlyList<string> Columns => table.Names;

    public (double[] Positions, double[] Values)? Line(Subject subject)
    {
        var name = (subject.IsChange ? "change_" : "") + subject.Variable;
        var index = IndexOf(name);
        index = index < 0 && name.EndsWith("_" + Direction.NameOf(Axis), StringComparison.Ordinal) ? IndexOf(name[..^2]) : index;
        if (index < 0)
        {
            return null;
        }

        var rows = table.Column(position).Zip(table.ColumnWithGaps(index)).OrderBy(row => row.First).ToArray();
        return (Array.ConvertAll(rows, row => row.First), Array.ConvertAll(rows, row => row.Second));
    }

    /// <summary>Letter case counts, since e is not E.</summary>
    private int IndexOf(string name) => table.Names.Select(ColumnNames.Bare).ToList().IndexOf(name);
}
