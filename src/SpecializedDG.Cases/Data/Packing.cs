namespace SpecializedDG.Cases.Data;

/// <summary>Turns the stored numbers of a binary raster into values, and its marks for NODATA into NaN.</summary>
internal sealed record Packing(double Scale, double Offset, double[] Marks)
{
    public (double Least, double Greatest) Valid { get; init; } = (double.MinValue, double.MaxValue);

    public double Unpack(double stored)
    {
        // Scaling would hide a mark that no header declares. Packed data may well use -9999, but seldom the end of their type.
        var isScaled = Scale != 1 || Offset != 0;
        return !(stored >= Valid.Least && stored <= Valid.Greatest) || Marks.AsSpan().Contains(stored)
            || (isScaled && Marks.Length == 0 && Math.Abs(stored) >= short.MaxValue && NoData.IsMark(stored)) ? double.NaN
            : isScaled ? (stored * Scale) + Offset
            : stored;
    }
}
