namespace SpecializedDG.Cases.Data;

/// <summary>A function of time from a t,value table, such as a hydrograph or a tide: linear between rows.</summary>
public sealed class TimeSeries
{
    // The share of the run by which a table may fall short through round-off.
    private const double Slack = 1e-12;

    private readonly string path;
    private readonly SampleAxis times;
    private readonly double[] values;

    private TimeSeries(string path, double[] times, double[] values) =>
        (this.path, this.times, this.values) = (path, SampleAxis.Through(times), values);

    /// <summary>The first time.</summary>
    public double Start => times.Centre(0);

    /// <summary>The last time.</summary>
    public double End => times.Centre(times.Count - 1);

    /// <summary>Reads a table whose times are in the column <c>t</c> or <c>time</c>, or else in the first.</summary>
    /// <param name="path">The file.</param>
    /// <param name="column">The name or number of the column of values.</param>
    /// <param name="variable">The name of what is read, which picks among several columns if none is asked for.</param>
    public static TimeSeries Read(string path, string? column = null, string? variable = null)
    {
        var table = NumericTable.Read(path);
        var time = table.Find(ColumnNames.Time) ?? table.FirstColumn();
        var times = table.Column(time);
        var values = table.Column(table.ValueColumn(column, variable, time));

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
        return new(path, times, values);
    }

    /// <summary>The value at a time; before the first row and after the last, that row's. It allocates nothing.</summary>
    public double At(double time)
    {
        var (index, weight) = times.Locate(time);
        return SpatialData.Between(values, index, weight);
    }

    /// <summary>Refuses a table that does not span a run.</summary>
    public void RequireCover(double start, double end)
    {
        var slack = Slack * Math.Max(Math.Abs(start), Math.Abs(end));
        if (Start > start + slack || End < end - slack)
        {
            throw Fault.In(path, $"the table covers t in [{Fault.Show(Start)}, {Fault.Show(End)}], which falls short of the run's "
                + $"[{Fault.Show(start)}, {Fault.Show(end)}]. Add a row or shorten the run.");
        }
    }

    /// <summary>Stands for the rows that a run to this time uses.</summary>
    internal string Digest(double end)
    {
        var (index, weight) = times.Locate(end * (1 - Slack));
        var count = index + (weight > 0 ? 2 : 1);
        return Data.Digest.Of(times.Centres()[..count], values[..count]);
    }
}
