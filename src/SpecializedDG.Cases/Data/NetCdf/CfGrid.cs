namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>Reads what a run needs of one variable of a NetCDF file: a grid, a time series, or a grid at several times.</summary>
internal static class CfGrid
{
    /// <summary>The variables that these attributes name describe others.</summary>
    private static readonly string[] Pointers = ["bounds", "climatology", "coordinates", "grid_mapping"];

    public static IFileData Read(DataRequest request, Func<BinaryFile, List<Variable>> open)
    {
        using var file = new BinaryFile(request.Path, "NetCDF file");
        var variables = open(file);
        var data = Choose(request, variables);
        var axes = new CfAxes(request.Path, data, variables);
        var (x, y) = (axes.Along(axes.X), axes.Along(axes.Y));

        // GDAL calls the axes longitude and latitude whenever it knows no better.
        var isGeographic = axes.IsInDegrees && IsWithin(x.Samples, 360) && IsWithin(y.Samples, 90);
        var system = SystemOf(data, variables) ?? (isGeographic ? new() { IsGeographic = true } : null);
        var isSeries = axes is { Time: >= 0, X: < 0, Y: < 0 };
        double[] times = axes.Time < 0 ? [0] : axes.Times();
        if (axes.Time >= 0 && !isSeries)
        {
            var clock = SampleAxis.Through(times);
            TimeSeries.RequireCover(request.Path, clock, 0, request.EndTime);
            times = times[..TimeSeries.CountUntil(clock, request.EndTime)];
        }

        var first = new SampleWindow(request.Path, x.Samples, y.Samples, request.Mesh, system, layers: 2 * times.Length);
        var (columns, rows) = (x.Turn(first.KeptX), y.Turn(first.KeptY));
        (int First, int Last)[] box = [.. data.Dimensions.Select((_, d) =>
            d == axes.X ? columns : d == axes.Y ? rows : d == axes.Time ? (0, times.Length - 1) : (0, 0))];
        int[] counts = [.. box.Select(range => range.Last - range.First + 1)];
        var (stored, unpack) = (data.Read([.. box.Select(range => range.First)], counts), data.Unpacker());
        int Stride(int dimension) => dimension < 0 ? 0 : counts.Skip(dimension + 1).Aggregate(1, (product, count) => product * count);
        var (byColumn, byRow, byRecord) = (Stride(axes.X), Stride(axes.Y), Stride(axes.Time));
        var name = Fault.Quote(data.Name);
        if (isSeries)
        {
            return new TimeSeries(request.Path, times, [.. stored.Select(unpack)], request.Fill, (0, request.EndTime), record =>
                Fault.In(request.Path, Fault.NoData($"{name} at t = {Fault.Show(times[record])}", "the run")));
        }

        SpatialData[] frames = [.. times.Select(Frame)];
        return axes.Time < 0 ? frames[0] : new GridSeries(times, frames);

        SpatialData Frame(double time, int record)
        {
            var window = record == 0 ? first : new(request.Path, x.Samples, y.Samples, request.Mesh, system);
            for (var row = rows.First; row <= rows.Last; row++)
            {
                for (var column = columns.First; column <= columns.Last; column++)
                {
                    var at = (record * byRecord) + ((row - rows.First) * byRow) + ((column - columns.First) * byColumn);
                    window.Set(x.Turn(column), y.Turn(row), unpack(stored[at]));
                }
            }

            var when = axes.Time < 0 ? "" : $", t = {Fault.Show(time)}";
            return window.Complete(request.Fill, (i, j) => Fault.In(request.Path, Fault.NoData($"{name} at {window.Place(i, j)}{when}")));
        }
    }

    private static bool IsWithin(SampleAxis axis, double limit) => axis.Centre(0) >= -limit && axis.Centre(axis.Count - 1) <= limit;

    private static Variable Choose(DataRequest request, List<Variable> variables)
    {
        var helpers = variables.SelectMany(variable => Pointers.SelectMany(pointer => variable.Text(pointer).Split(' '))).ToHashSet();
        var candidates = variables.FindAll(variable => variable is { Type: not null, Dimensions.Length: > 0, IsCoordinate: false }
            && (variable.Name == request.Variable || !helpers.Contains(variable.Name)));
        return candidates[Choice.Among([.. candidates.Select(variable => variable.Name)], "variable", request)];
    }

    private static CoordinateSystem? SystemOf(Variable data, List<Variable> variables)
    {
        var mapping = variables.Find(variable => variable.Name == data.Text("grid_mapping").Split(':')[0]);
        string Text(string attribute) => mapping?.Text(attribute) ?? "";
        return CoordinateSystem.FromWkt(Text("crs_wkt")) ?? CoordinateSystem.FromWkt(Text("spatial_ref"))
            ?? CoordinateSystem.FromWkt(data.Text("esri_pe_string")) ?? CoordinateSystem.FromCode(Text("epsg_code"));
    }
}
