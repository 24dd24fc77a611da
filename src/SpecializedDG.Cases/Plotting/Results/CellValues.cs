namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>An axis of the mesh that knows which one it is.</summary>
internal readonly record struct Direction(int Index, Axis Axis)
{
    public static string NameOf(int index) => "xyz"[index..(index + 1)];

    public double[] Centres()
    {
        var axis = Axis;
        return [.. Enumerable.Range(0, axis.Cells).Select(cell => axis.Coordinate(cell))];
    }
}

/// <summary>One variable on a line, a plane or a box of cells, the first direction fastest. NaN is left blank.</summary>
internal sealed record CellValues(IReadOnlyList<Direction> Directions, double[] Values) : MeshValues(Values)
{
    public override (double[] Positions, double[] Values) Line(IReadOnlyList<double> point, int axis, Detail detail)
    {
        var line = Section(point, axis);
        return (line.Directions[0].Centres(), line.Values);
    }

    public override CellValues Plane(MapView view, Detail detail)
    {
        var section = Section(view.Point, view.Axes);
        var width = section.Directions[0].Axis.Cells;
        return view.Sample(detail.MapPixels, _ => 1, (cell, _) => cell, (i, j) => section.Values[i + (width * j)]);
    }

    /// <summary>A line or a plane with at most so many cells along a direction, each the greatest of the marks that it covers.</summary>
    public CellValues Greatest(int limit)
    {
        var (width, height) = (Directions[0].Axis.Cells, Values.Length / Directions[0].Axis.Cells);
        var (columns, rows) = (Math.Min(limit, width), Math.Min(limit, height));
        var values = new double[columns * rows];
        for (var i = 0; i < Values.Length; i++)
        {
            var at = (int)(((i % width) + 0.5) / width * columns) + (columns * (int)(((i / width) + 0.5) / height * rows));
            values[at] = Math.Max(values[at], Values[i]);
        }

        return new(Coarse(limit), values);
    }

    /// <summary>Resamples a plane, so that no direction has more than so many cells.</summary>
    public CellValues Thin(int limit)
    {
        if (Directions.All(direction => direction.Axis.Cells <= limit))
        {
            return this;
        }

        var (alongU, alongV) = (SampleAxis.Through(Directions[0].Centres()), SampleAxis.Through(Directions[1].Centres()));
        var coarse = Coarse(limit);
        var row = coarse[0].Centres();
        return new(coarse, [.. coarse[1].Centres().SelectMany(v => row.Select(u => At(u, v)))]);

        // Beside a blank the nearest cell decides, so that shores stay where they are.
        double At(double u, double v)
        {
            var ((i, right), (j, up)) = (alongU.Locate(u), alongV.Locate(v));
            var below = SpatialData.Between(Values, i + (alongU.Count * j), right);
            var value = up == 0 ? below : below + (up * (SpatialData.Between(Values, i + (alongU.Count * (j + 1)), right) - below));
            return double.IsNaN(value) ? Values[alongU.Nearest(u) + (alongU.Count * alongV.Nearest(v))] : value;
        }
    }

    private Direction[] Coarse(int limit) =>
        [.. Directions.Select(
            direction => direction with { Axis = direction.Axis with { Cells = Math.Min(limit, direction.Axis.Cells) } })];

    /// <summary>Linear between cell centres, so that runs on different meshes are cut alike. Beside a blank it is the cell's.</summary>
    private CellValues Section(IReadOnlyList<double> point, params int[] along) =>
        Directions.Where(direction => !along.Contains(direction.Index))
            .Aggregate(this, (rest, across) => rest.Cut(across, point[across.Index]));

    private CellValues Cut(Direction across, double position)
    {
        var (layer, weight) = SampleAxis.Through(across.Centres()).Locate(position);
        var holder = GaugePlace.Along(across.Axis, position).Cell;
        var stride = Directions.TakeWhile(direction => direction != across)
            .Aggregate(1, (count, direction) => count * direction.Axis.Cells);
        var values = new double[Values.Length / across.Axis.Cells];
        for (var i = 0; i < values.Length; i++)
        {
            var at = (i % stride) + (stride * (layer + (i / stride * across.Axis.Cells)));
            values[i] = weight == 0 ? Values[at] : Values[at] + (weight * (Values[at + stride] - Values[at]));
            values[i] = double.IsNaN(values[i]) ? Values[at + (stride * (holder - layer))] : values[i];
        }

        return new([.. Directions.Where(direction => direction != across)], values);
    }
}
