namespace SpecializedDG.Cases.Data;

/// <summary>A function of time from a t,value table, such as a hydrograph or a tide: linear between rows.</summary>
public sealed class TimeSeries : IFileData
{
    // The share of the run by which a table may fall short through round-off.
    private const double Slack = 1e-12;

    private readonly string path;
    private readonly SampleAxis times;
    private readonly double[] values;

    /// <summary>Takes rising times, and values with NaN or a mark for NODATA. A gap counts only if the span of time reaches it.</summary>
    internal TimeSeries(
        string path, double[] times, double[] values, double? fill, (double From, double To) span, Func<int, InputException> refusal)
    {
        (this.path, this.times, this.values) = (path, SampleAxis.Through(times), values);
        NoData.Erase(values, values.Length);
        var first = this.times.Locate(span.From).Index;
        var last = Math.Max(first, CountUntil(this.times, span.To) - 1);
        for (var row = first; row <= last; row++)
        {
            values[row] = double.IsNaN(values[row]) ? fill ?? throw refusal(row) : values[row];
        }

        for (var row = 0; row < values.Length; row++)
        {
            values[row] = double.IsNaN(values[row]) ? fill ?? values[Math.Clamp(row, first, last)] : values[row];
        }
    }

    /// <summary>The first time.</summary>
    public double Start => times.Centre(0);

    /// <summary>The last time.</summary>
    public double End => times.Centre(times.Count - 1);

    /// <summary>Reads a table whose times are in the column <c>t</c> or <c>time</c>, or else in the first.</summary>
    /// <param name="path">The file.</param>
    /// <param name="column">The name or number of the column of values.</param>
    /// <param name="variable">The name of what is read, which picks among several columns if none is asked for.</param>
    public static TimeSeries Read(string path, string? column = null, string? variable = null) =>
        Read(path, column, variable, fill: null, (double.MinValue, double.MaxValue));

    internal static TimeSeries Read(DataRequest request) =>
        Read(request.Path, request.Column, request.Expected, request.Fill, (0, request.EndTime));

    private static TimeSeries Read(string path, string? column, string? variable, double? fill, (double From, double To) span)
    {
        var table = NumericTable.Read(path);
        var time = table.Find(ColumnNames.Time) ?? table.FirstColumn();
        var times = table.Column(time);
        var values = table.ColumnWithGaps(table.ValueColumn(column, variable, time));

        // A time out of order is more likely a slip than a row to be sorted in, but some loggers put the newest row first.
        var falling = 2 * times.Skip(1).Where((t, row) => t < times[row]).Count() > times.Length - 1;
        for (var row = 1; row < times.Length; row++)
        {
            if (falling ? times[row] >= times[row - 1] : times[row] <= times[row - 1])
            {
                throw Fault.At(path, table.LineOf(row), $"time {Fault.Show(times[row])} follows {Fault.Show(times[row - 1])}. "
                    + "Put the rows in order of time, and write a step as two times close together.");
            }
        }

        Array.Sort(times, values);
        return new(path, times, values, fill, span, row => Fault.At(path, table.LineOf(falling ? times.Length - 1 - row : row),
            Fault.NoData($"there is no value at t = {Fault.Show(times[row])}: it", "the run")));
    }

    /// <summary>The value at a time; before the first row and after the last, that row's. It allocates nothing.</summary>
    public double At(double time)
    {
        var (index, weight) = times.Locate(time);
        return SpatialData.Between(values, index, weight);
    }

    /// <summary>Refuses a table that does not span a run.</summary>
    public void RequireCover(double start, double end) => RequireCover(path, times, start, end);

    string IFileData.Digest(double end)
    {
        var count = CountUntil(times, end);
        return Digest.Of(times.Centres()[..count], values[..count]);
    }

    /// <summary>How many records a run to this time uses.</summary>
    internal static int CountUntil(SampleAxis times, double end)
    {
        var (index, weight) = times.Locate(end * (1 - Slack));
        return index + (weight > 0 ? 2 : 1);
    }

    internal static void RequireCover(string path, SampleAxis times, double start, double end)
    {
        var slack = Slack * Math.Max(Math.Abs(start), Math.Abs(end));
        var (first, last) = (times.Centre(0), times.Centre(times.Count - 1));
        if (first > start + slack || last < end - slack)
        {
            throw Fault.In(path, $"the data cover t in [{Fault.Show(first)}, {Fault.Show(last)}], which falls short of the run's "
                + $"[{Fault.Show(start)}, {Fault.Show(end)}]. Extend the data or shorten the run.");
        }
    }
}
