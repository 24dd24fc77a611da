namespace SpecializedDG.Cases.Data;

/// <summary>A function of space from a file: linear between sample centres, and constant from the outermost to the grid's edge.</summary>
public sealed class SpatialData
{
    private readonly SampleAxis alongX;
    private readonly SampleAxis alongY;
    private readonly double[] values;

    internal SpatialData(SampleAxis alongX, SampleAxis alongY, double[] values) =>
        (this.alongX, this.alongY, this.values) = (alongX, alongY, values);

    /// <summary>Reads an ESRI ASCII grid, or an x,value or x,y,value table, and keeps the part that the mesh needs.</summary>
    /// <param name="path">The file, whose kind is told from its content.</param>
    /// <param name="mesh">The domain that the data must cover.</param>
    /// <param name="column">The name or number of the table's column of values.</param>
    /// <param name="fill">What stands in for a missing value inside the domain. Without it, one is refused. NaN keeps a gap.</param>
    /// <param name="variable">The name of what is read, which picks among several columns if none is asked for.</param>
    public static SpatialData Read(string path, Mesh mesh, string? column = null, double? fill = null, string? variable = null)
    {
        using (var reader = TextFile.Open(path))
        {
            if (GridHeader.Read(path, reader) is { } header)
            {
                return column is null ? EsriGrid.Read(path, header, reader, mesh, fill)
                    : throw Fault.In(path, "this is an ESRI ASCII grid, which has no named columns. Leave out \"column\".");
            }
        }

        return SampleTable.Read(NumericTable.Read(path), mesh, column, fill, variable);
    }

    /// <summary>The value at a point of the domain. It allocates nothing, and any number of threads may call it.</summary>
    public double At(double x, double y = 0)
    {
        var (i, right) = alongX.Locate(x);
        var (j, up) = alongY.Locate(y);
        var corner = i + (j * alongX.Count);
        var below = Between(values, corner, right);
        var value = up == 0 ? below : below + (up * (Between(values, corner + alongX.Count, right) - below));
        return double.IsNaN(value) ? BesideGap(corner, right, up) : value;
    }

    /// <summary>Whether the cell of a missing sample lies at least partly in a box.</summary>
    internal bool HasGapIn(Axis x, Axis y)
    {
        var ((left, right), (bottom, top)) = (alongX.Within(x), alongY.Within(y));
        for (var j = bottom; j <= top; j++)
        {
            if (values.AsSpan(left + (j * alongX.Count), right - left + 1).Contains(double.NaN))
            {
                return true;
            }
        }

        return false;
    }

    internal string Digest() => Data.Digest.Of(alongX.Centres(), alongY.Centres(), values);

    /// <summary>In this form flat data stay flat to the last bit.</summary>
    internal static double Between(double[] values, int index, double weight) =>
        weight == 0 ? values[index] : values[index] + (weight * (values[index + 1] - values[index]));

    /// <summary>Only the samples that exist count, so the data are constant towards a gap, as towards the grid's edge.</summary>
    private double BesideGap(int corner, double right, double up)
    {
        var (mean, total) = (0.0, 0.0);
        for (var k = 0; k < 4; k++)
        {
            var weight = (k % 2 == 0 ? 1 - right : right) * (k < 2 ? 1 - up : up);
            if (weight > 0 && values[corner + (k % 2) + (k / 2 * alongX.Count)] is var sample and not double.NaN)
            {
                total += weight;
                mean += (sample - mean) * (weight / total);
            }
        }

        return mean;
    }
}
