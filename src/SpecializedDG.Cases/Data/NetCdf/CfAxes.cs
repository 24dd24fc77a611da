namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>Finds the x, y and time of a variable and reads their positions, by chapter 4 of the CF conventions.</summary>
internal sealed class CfAxes
{
    private readonly string path;
    private readonly Variable data;
    private readonly Variable?[] coordinates;

    public CfAxes(string path, Variable data, List<Variable> variables)
    {
        (this.path, this.data) = (path, data);
        coordinates = [.. data.Dimensions.Select(dimension =>
            variables.Find(other => other is { IsCoordinate: true, Type: not null } && other.Dimensions[0] == dimension))];
        if (data.Dimensions.FirstOrDefault(dimension => dimension.Length is 0 or > SampleAxis.MostSamples) is { Name: not null } odd)
        {
            throw Refusal($"has {odd.Length} values along {Fault.Quote(odd.Name)}. Export it with 1 to {SampleAxis.MostSamples}.");
        }

        // A dimension of length 1 says nothing. One with no known role is x or y, in the order that the conventions recommend.
        var roles = data.Dimensions.Select((dimension, d) => dimension.Length == 1 ? '1' : Role(dimension.Name, coordinates[d])).ToList();
        foreach (var role in "XY".Where(role => !roles.Contains(role) && roles.Contains('?')))
        {
            roles[roles.LastIndexOf('?')] = role;
        }

        (X, Y, Time) = (roles.IndexOf('X'), roles.IndexOf('Y'), roles.IndexOf('T'));
        foreach (var (d, (name, length)) in data.Dimensions.Index().Where(dimension => dimension.Item.Length > 1))
        {
            if (d != X && d != Y && d != Time)
            {
                throw Refusal($"has {length} values along {Fault.Quote(name)}, which is not its x, y or time. Extract one of them.");
            }

            _ = coordinates[d] ?? throw Refusal($"has no coordinates along {Fault.Quote(name)}: the file needs a variable of that name "
                + "with the positions. Resample a curved grid or scattered points to a rectilinear grid.");
        }
    }

    /// <summary>The place of x among the dimensions, or -1.</summary>
    public int X { get; }

    public int Y { get; }

    public int Time { get; }

    public bool IsInDegrees => X >= 0 && coordinates[X] is { } x
        && (x.Text("units").StartsWith("degree", StringComparison.OrdinalIgnoreCase) || x.Name.ToLowerInvariant() is "lon" or "longitude");

    public RasterAxis Along(int dimension)
    {
        if (dimension < 0)
        {
            return new(SampleAxis.Unbounded, Falls: false);
        }

        var positions = Positions(dimension);
        return new(SampleAxis.Through([.. positions.Order()]), positions[1] < positions[0]);
    }

    /// <summary>The seconds since the first record.</summary>
    public double[] Times()
    {
        var (times, units) = (Positions(Time), coordinates[Time]!.Text("units"));
        var seconds = units.Split(' ')[0].ToLowerInvariant() switch
        {
            "" or "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => 86400,
            "ms" or "millisecond" or "milliseconds" => 1e-3,
            "us" or "microsecond" or "microseconds" => 1e-6,
            "ns" or "nanosecond" or "nanoseconds" => 1e-9,
            _ => throw Refusal($"has times in {Fault.Quote(units)}. Give them in seconds, minutes, hours or days."),
        };
        if (times[1] < times[0])
        {
            throw Refusal("has its records in falling order of time. Sort them.");
        }

        // An hour in days since 1900 comes out a hair short of 3600 s, and would not cover a run of an hour.
        var farthest = Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        var lastDigit = (coordinates[Time]!.Type is { Kind: NumberKind.Float, Size: 4 } ? MathF.BitIncrement((float)farthest)
            : Math.BitIncrement(farthest)) - farthest;
        var doubt = seconds * Math.Min(2 * lastDigit, times.Skip(1).Zip(times, (next, time) => next - time).Min() / 4);
        return [.. times.Select(time => (time - times[0]) * seconds)
            .Select(time => Math.Abs(time - Math.Round(time)) <= doubt ? Math.Round(time) : time)];
    }

    private static char Role(string name, Variable? coordinate)
    {
        string Attribute(string key) => coordinate?.Text(key).ToLowerInvariant() ?? "";
        static char? Named(string word) => word switch
        {
            "lon" or "longitude" or "projection_x_coordinate" or "degrees_east" or "degree_east" => 'X',
            "lat" or "latitude" or "projection_y_coordinate" or "degrees_north" or "degree_north" => 'Y',
            "z" or "level" or "depth" or "height" or "band" => 'Z',
            _ => ColumnNames.X.Contains(word) ? 'X' : ColumnNames.Y.Contains(word) ? 'Y' : ColumnNames.Time.Contains(word) ? 'T' : null,
        };
        return Attribute("units").Contains(" since ", StringComparison.Ordinal) ? 'T'
            : Named(Attribute("axis")) ?? Named(Attribute("standard_name")) ?? Named(Attribute("units"))
                ?? Named(name.ToLowerInvariant()) ?? '?';
    }

    private double[] Positions(int dimension)
    {
        var coordinate = coordinates[dimension]!;
        var (stored, scale, offset) = (coordinate.Read([0], [(int)coordinate.Dimensions[0].Length]),
            coordinate.Attribute("scale_factor")?.Numbers.FirstOrDefault(1), coordinate.Attribute("add_offset")?.Numbers.FirstOrDefault(0));

        // The shortest decimal of a number in single precision is most likely the one that was meant.
        double Meant(double value) => coordinate.Type is { Kind: NumberKind.Float, Size: 4 } && Math.Abs(value) < 1e4
            ? double.Parse(((float)value).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : value;
        double[] positions = [.. stored.Select(value => (Meant(value) * (scale ?? 1)) + (offset ?? 0))];
        var direction = positions[1] > positions[0] ? 1 : -1;
        var fault = Enumerable.Range(1, positions.Length - 1)
            .FirstOrDefault(i => direction * (positions[i] - positions[i - 1]) is not (> 0 and < float.MaxValue));
        return fault == 0 ? positions : throw Refusal($"has coordinates {Fault.Quote(coordinate.Name)} that neither rise nor fall: "
            + $"{Fault.Show(positions[fault])} follows {Fault.Show(positions[fault - 1])}. Sort them, or export the file again.");
    }

    private InputException Refusal(string message) => Fault.In(path, $"the variable {Fault.Quote(data.Name)} {message}");
}
