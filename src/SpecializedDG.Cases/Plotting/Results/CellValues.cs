using SpecializedDG.Cases.Data;

namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>An axis of the mesh that knows which one it is.</summary>
internal readonly record struct Direction(int Index, Axis Axis)
{
    public string Name => NameOf(Index);

    public static string NameOf(int index) => "xyz"[index..(index + 1)];

    public double[] Centres()
    {
        var axis = Axis;
        return [.. Enumerable.Range(0, axis.Cells).Select(cell => axis.Coordinate(cell))];
    }
}

/// <summary>One variable on a line, a plane or a box of cells, the first direction fastest. NaN is left blank.</summary>
internal sealed record CellValues(IReadOnlyList<Direction> Directions, double[] Values)
{
    public CellValues Combine(CellValues other, Func<double, double, double> function) => this with { Values = [.. Values.Zip(other.Values, function)] };

    /// <summary>The line or plane along these axes through a point, linear between cell centres so that runs on different meshes are cut alike.</summary>
    public CellValues Section(IReadOnlyList<double> point, params int[] along) =>
        Directions.Where(direction => !along.Contains(direction.Index)).Aggregate(this, (rest, across) => rest.Cut(across, point[across.Index]));

    /// <summary>Picks evenly spread cells, so that no direction has more than so many.</summary>
    public CellValues Thin(int limit)
    {
        if (Directions.All(direction => direction.Axis.Cells <= limit))
        {
            return this;
        }

        var (u, v) = (Directions[0].Axis, Directions[1].Axis);
        var (width, height) = (Math.Min(limit, u.Cells), Math.Min(limit, v.Cells));
        var values = Enumerable.Range(0, width * height)
            .Select(i => Values[(int)(((i % width) + 0.5) * u.Cells / width) + (u.Cells * (int)(((i / width) + 0.5) * v.Cells / height))]);
        return new([Directions[0] with { Axis = u with { Cells = width } }, Directions[1] with { Axis = v with { Cells = height } }], [.. values]);
    }

    private CellValues Cut(Direction across, double position)
    {
        var (layer, weight) = SampleAxis.Through(across.Centres()).Locate(position);
        var stride = Directions.TakeWhile(direction => direction != across).Aggregate(1, (count, direction) => count * direction.Axis.Cells);
        var values = new double[Values.Length / across.Axis.Cells];
        for (var i = 0; i < values.Length; i++)
        {
            var at = (i % stride) + (stride * (layer + (i / stride * across.Axis.Cells)));
            values[i] = weight == 0 ? Values[at] : Values[at] + (weight * (Values[at + stride] - Values[at]));
        }

        return new([.. Directions.Where(direction => direction != across)], values);
    }
}
