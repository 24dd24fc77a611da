namespace SpecializedDG.Cases.Running;

/// <summary>A time that a step must land on, and what is due there.</summary>
internal sealed record Stop(double Time, bool IsFrame, bool IsGaugeRow);

/// <summary>
/// The times at which a run stops for output. The next one depends on the present time alone, and an end that is
/// an output time yields to it, so a resumed or extended run takes the very steps of an unbroken one.
/// </summary>
internal sealed class Schedule(OutputSettings output, double end)
{
    /// <summary>Times that differ by less than this part are one time, or a minute step would lie between them.</summary>
    private const double Tolerance = 1e-9;

    public bool IsOver(double time) => Reaches(time, end);

    public bool IsPastEnd(double time) => !Reaches(end, time);

    /// <summary>The time as the user wrote it.</summary>
    public double Label(double time) => IsOver(time) ? end : time;

    public Stop After(double time)
    {
        var frame = NextMultiple(output.Every, time);
        foreach (var listed in output.Times)
        {
            frame = Reaches(time, listed) ? frame : Math.Min(frame, listed);
        }

        var gauges = NextMultiple(output.Gauges?.Every, time);
        var next = Math.Min(frame, gauges);
        next = Reaches(end, next) ? next : end;
        return new(next, Reaches(next, frame), Reaches(next, gauges));
    }

    /// <summary>When the next periodic checkpoint falls due. No step is shortened for it, so checkpoints never change a result.</summary>
    public double CheckpointAfter(double time) => NextMultiple(output.CheckpointEvery, time) * (1 - Tolerance);

    private static bool Reaches(double time, double target) => time >= target * (1 - Tolerance);

    private static double NextMultiple(double? interval, double time)
    {
        if (interval is not { } every)
        {
            return double.PositiveInfinity;
        }

        var multiple = (Math.Floor(time * (1 + (2 * Tolerance)) / every) + 1) * every;

        // Three times 0.1 is meant to be 0.3.
        return Round(every, "G12") == every ? Round(multiple, "G15") : multiple;
    }

    private static double Round(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
