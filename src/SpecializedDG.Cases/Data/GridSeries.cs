namespace SpecializedDG.Cases.Data;

/// <summary>A function of space and time, such as rain from a radar: a grid at each of several times, and linear between them.</summary>
internal sealed record GridSeries(double[] Times, SpatialData[] Frames) : IFileData
{
    public SampleAxis Clock { get; } = SampleAxis.Through(Times);

    public CoordinateSystem? CoordinateSystem => Frames[0].CoordinateSystem;

    public string Digest(double end)
    {
        var count = TimeSeries.CountUntil(Clock, end);
        return Data.Digest.Of([Times[..count], .. Frames[..count].SelectMany(frame => frame.Arrays)]);
    }
}
