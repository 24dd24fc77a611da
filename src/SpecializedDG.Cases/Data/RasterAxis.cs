namespace SpecializedDG.Cases.Data;

/// <summary>An axis of a binary raster, which may store its samples in falling order.</summary>
internal readonly record struct RasterAxis(SampleAxis Samples, bool Falls)
{
    /// <summary>Turns an index of the file into one of the rising samples, or back.</summary>
    public int Turn(int index) => Falls ? Samples.Count - 1 - index : index;

    public (int First, int Last) Turn((int First, int Last) range) => Falls ? (Turn(range.Last), Turn(range.First)) : range;
}
