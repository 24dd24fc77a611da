namespace SpecializedDG.Cases.Output.Gis;

/// <summary>The variables of solution.nc by the CF conventions: the time, the axes with their bounds, and one for each column.</summary>
internal sealed partial class CfLayout
{
    /// <summary>The format's own default.</summary>
    public const double Fill = 9.969209968386869e36;

    // A name has at most 256 bytes, and a letter up to three.
    private const int LongestName = 80;

    private const string Mapping = "crs";

    private static readonly NetCdfDimension Records = new("time", 0), Ends = new("ends", 2);

    private readonly HashSet<string> taken = [Records.Name, Ends.Name, Mapping];

    public CfLayout(Case source, IReadOnlyList<string> columns)
    {
        var (mesh, system, samples) = (source.Problem.Mesh, MapSystem.Of(source), source.Output.Samples);
        var grid = samples is { } parts ? CellGrid.Divided(mesh, parts) : mesh;
        NetCdfVariable[][] axes = [.. grid.Axes.Select((_, axis) => Coordinate(grid, axis, system))];
        NetCdfDimension[] space = [.. axes.Select(pair => pair[0].Dimensions[0]).Reverse()];
        taken.UnionWith(axes.SelectMany(pair => pair).Select(variable => variable.Name));

        NetCdfAttribute[] mapping = [.. system?.GridMapping() ?? []];
        NetCdfAttribute[] placed = NetCdfAttribute.IfKnown("grid_mapping", mapping.Length > 0 ? Mapping : null);
        var means = samples is null ? string.Concat(space.Select(axis => $" {axis.Name}:")) + " mean" : "";

        // The names that are valid as they stand have the first choice.
        var names = columns.OrderBy(column => Valid(column) != column || taken.Contains(column)).ToDictionary(column => column, Claim);
        Columns = [.. columns.Select(column => new NetCdfVariable(names[column], [Records, .. space],
            [new("long_name", column), new("_FillValue", Fill), new("cell_methods", "time: point" + means), .. placed]))];
        List<NetCdfVariable> variables = [Time, .. axes.SelectMany(pair => pair), .. Columns];
        if (mapping.Length > 0)
        {
            variables.Add(new(Mapping, [], mapping) { Fixed = [0] });
        }

        if (!mesh.IsUniform)
        {
            NetCdfAttribute[] described = [new("long_name", "true volume of the cell"), new("_FillValue", Fill), .. placed];
            variables.Add(new(Claim(OutputColumns.VolumeBeside(columns)), space, described) { Fixed = Volumes(mesh, grid, samples ?? 1) });
        }

        Header = new([new("Conventions", "CF-1.8"), new("source", "sdg")], [.. variables]);
    }

    public NetCdfHeader Header { get; }

    /// <summary>CF wants a date to count from. A case has none, so its start is the usual epoch.</summary>
    public NetCdfVariable Time { get; } = new(Records.Name, [Records],
    [
        new("standard_name", "time"), new("long_name", "simulated time"), new("units", "seconds since 1970-01-01 00:00:00"),
        new("calendar", "proleptic_gregorian"), new("axis", "T"),
    ]);

    public IReadOnlyList<NetCdfVariable> Columns { get; }

    /// <summary>The centres along an axis, and their bounds.</summary>
    private static NetCdfVariable[] Coordinate(Mesh grid, int index, MapSystem? system)
    {
        var (axis, letter) = (grid.Axes[index], "xyz"[index].ToString());
        var (name, standard, units) = (system, index) switch
        {
            ({ IsGeographic: true }, 0) => ("lon", "longitude", "degrees_east"),
            ({ IsGeographic: true }, 1) => ("lat", "latitude", "degrees_north"),
            _ when grid.Coordinates == Coordinates.Cartesian && grid.Dimension > 1 && index < 2 =>
                (letter, $"projection_{letter}_coordinate", system?.LengthUnit),
            _ => (letter, (string?)null, LocalAxes.Radians(grid, index) == 1 ? "radian" : null),
        };
        var (dimension, cells) = (new NetCdfDimension(name, axis.Cells), Enumerable.Range(0, axis.Cells));
        NetCdfAttribute[] attributes =
        [
            new("long_name", LocalAxes.Label(grid, index)), new("axis", letter.ToUpperInvariant()), new("bounds", name + "_bounds"),
            .. NetCdfAttribute.IfKnown("standard_name", standard), .. NetCdfAttribute.IfKnown("units", units),
        ];
        return
        [
            new(name, [dimension], attributes) { Fixed = cells.Select(cell => axis.Coordinate(cell)) },
            new(name + "_bounds", [dimension, Ends], [])
            {
                Fixed = cells.SelectMany(cell => new[] { axis.Coordinate(cell, -1), axis.Coordinate(cell, 1) }),
            },
        ];
    }

    private static IEnumerable<double> Volumes(Mesh mesh, Mesh grid, int parts) =>
        from z in Enumerable.Range(0, CellCollector.SizeOf(grid).Z)
        from y in Enumerable.Range(0, CellCollector.SizeOf(grid).Y)
        from x in Enumerable.Range(0, grid.Axes[0].Cells)
        select mesh.IsSolid(new(x / parts, y / parts, z / parts)) ? Fill : grid.Volume(new(x, y, z));

    /// <summary>Names that begin with an underscore belong to the format.</summary>
    private static string Valid(string column) =>
        Foreign().Replace((column[0] == '_' ? "v" : "") + column[..Math.Min(column.Length, LongestName)], "_");

    private string Claim(string column) =>
        Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? Valid(column) : $"{Valid(column)}_{count}").First(taken.Add);

    /// <summary>Names must be in Unicode's normal form C, which Latin, Greek and Cyrillic letters without loose accents are.</summary>
    [GeneratedRegex("[^0-9A-Za-z_À-ÖØ-öø-ɏΑ-ϵЀ-ѿ]")]
    private static partial Regex Foreign();
}
