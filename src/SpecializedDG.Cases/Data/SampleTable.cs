namespace SpecializedDG.Cases.Data;

/// <summary>Turns the rows of an x,value or x,y,value table, in any order, into samples on a rectilinear grid.</summary>
internal static class SampleTable
{
    // A grid may have gaps, but one with more places than this for each row is scattered points.
    private const long MostPlacesPerRow = 5;

    // Coordinates that differ by this share of their size were meant to be equal.
    private const double RoundOff = 1e-14;

    public static SpatialData Read(DataRequest request)
    {
        var table = NumericTable.Read(request.Path);
        var (columnX, columnY) = Coordinates(table, request.Mesh, request.Column);
        if (request.IsOverTime is not null || columnX is null || columnX != table.Find(ColumnNames.Time))
        {
            return Read(request, table, columnX, columnY);
        }

        const string Doubt = "Its first column is named like a time, but is read as x. For a time series, add \"over\": \"time\" "
            + "beside \"file\"; for a profile, \"over\": \"space\".";
        try
        {
            var profile = Read(request, table, columnX, columnY);
            profile.Warnings = [$"{table.Path}: this table may be misread. {Doubt}"];
            return profile;
        }
        catch (InputException fault)
        {
            throw new InputException($"{fault.Message} {Doubt}");
        }
    }

    private static SpatialData Read(DataRequest request, NumericTable table, int? columnX, int? columnY)
    {
        var values = table.ColumnWithGaps(table.ValueColumn(request.Column, request.Expected, columnX, columnY));
        var (x, i) = Arrange(table, columnX);
        var (y, j) = Arrange(table, columnY);
        if ((long)x.Count * y.Count > MostPlacesPerRow * table.RowCount)
        {
            throw Fault.In(
                table.Path, $"the {table.RowCount} points do not lie on a grid: they have {x.Count} different x and {y.Count} different y. "
                + "Interpolate scattered points to a grid first, for example with gdal_grid.");
        }

        var window = new SampleWindow(table.Path, x, y, request.Mesh);
        var rowAt = new int[x.Count * y.Count];
        Array.Fill(rowAt, -1);
        for (var row = 0; row < table.RowCount; row++)
        {
            ref var earlier = ref rowAt[i[row] + (j[row] * x.Count)];
            if (earlier >= 0 && !values[earlier].Equals(values[row]))
            {
                throw Fault.At(
                    table.Path, table.LineOf(row), $"{window.Place(i[row], j[row])} has another value on line {table.LineOf(earlier)}. "
                    + "Keep one of the rows, or write a step as two points close together.");
            }

            earlier = row;
        }

        foreach (var (at, row) in rowAt.Index())
        {
            window.Set(at % x.Count, at / x.Count, row < 0 ? double.NaN : values[row]);
        }

        return window.Complete(request.Fill, (gapI, gapJ) =>
        {
            var message = Fault.NoData($"there is no value at {window.Place(gapI, gapJ)}: it");
            return rowAt[gapI + (gapJ * x.Count)] is >= 0 and var row ? Fault.At(table.Path, table.LineOf(row), message)
                : Fault.In(table.Path, message);
        });
    }

    /// <summary>Coordinates are found by name, or else are the first columns.</summary>
    private static (int? X, int? Y) Coordinates(NumericTable table, Mesh mesh, string? column)
    {
        var dimension = mesh.Dimension;
        var chosen = column is null ? -1 : table.IndexOf(column);
        var data = table.DataColumns();
        var (x, y) = (table.Find(ColumnNames.X), table.Find(ColumnNames.Y));
        if (x is null && y is null && dimension > 1 && table.Find(["E"]) is { } east && table.Find(["N"]) is { } north)
        {
            // Surveyors often list the northing first. Either letter alone is more likely a variable.
            return (east, north);
        }

        if (dimension == 1 || y == chosen || (x is not null && data.Count <= 2))
        {
            y = null;
        }

        if (x is not null || y is not null)
        {
            return x is null && data.Count > 2 ? (data.First(index => index != y), y) : (x, y);
        }

        if (table.Find(["lat", "latitude"]) is { } latitude)
        {
            return mesh.Coordinates == SpecializedDG.Coordinates.Geographic ? (table.Find(["lon", "long", "lng", "longitude"]), latitude)
                : throw Fault.In(table.Path,
                    "the table is in degrees of latitude and longitude. Project it to the mesh's units, and call the columns x and y.");
        }

        return (table.FirstColumn(), dimension > 1 && data.Count > 2 && data[1] != chosen ? data[1] : null);
    }

    /// <summary>The distinct coordinates, which may differ by round-off from row to row, and which of them each row has.</summary>
    private static (SampleAxis Axis, int[] Indices) Arrange(NumericTable table, int? column)
    {
        if (column is null)
        {
            return (SampleAxis.Unbounded, new int[table.RowCount]);
        }

        var positions = table.Column(column.Value);
        var distinct = positions.Distinct().Order().ToArray();
        var roundOff = RoundOff * Math.Max(Math.Abs(distinct[0]), Math.Abs(distinct[^1]));
        var axis = SampleAxis.Through([.. distinct.Where((position, i) => i == 0 || position - distinct[i - 1] > roundOff)]);
        return (axis, Array.ConvertAll(positions, axis.Nearest));
    }
}
