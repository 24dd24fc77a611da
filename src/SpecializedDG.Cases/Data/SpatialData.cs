namespace SpecializedDG.Cases.Data;

/// <summary>A function of space from a file: linear between sample centres, and constant from the outermost to the grid's edge.</summary>
public sealed class SpatialData : IFileData
{
    private readonly SampleAxis alongX;
    private readonly SampleAxis alongY;
    private readonly double[] values;

    internal SpatialData(SampleAxis alongX, SampleAxis alongY, double[] values) =>
        (this.alongX, this.alongY, this.values) = (alongX, alongY, values);

    /// <summary>What the file, or a .prj file beside it, says of its coordinates.</summary>
    public CoordinateSystem? CoordinateSystem { get; internal init; }

    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>All that the values depend on.</summary>
    internal double[][] Arrays => [alongX.Centres(), alongY.Centres(), values];

    internal double this[int i, int j] => values[i + (j * alongX.Count)];

    /// <summary>Reads a raster, or an x,value or x,y,value table, and keeps the part that the mesh needs.</summary>
    /// <param name="path">The file, whose kind is told from its content.</param>
    /// <param name="mesh">The domain that the data must cover.</param>
    /// <param name="column">The name or number of the table's column of values.</param>
    /// <param name="fill">What stands in for a missing value inside the domain. Without it, one is refused. NaN keeps a gap.</param>
    /// <param name="variable">The name of what is read, which picks among several columns or variables if none is asked for.</param>
    public static SpatialData Read(string path, Mesh mesh, string? column = null, double? fill = null, string? variable = null) =>
        DataFile.Read(new(path, mesh) { Column = column, Fill = fill, Expected = variable }) as SpatialData
            ?? throw Fault.In(path, "this file holds polygons or varies in time. Name it in a case.");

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

    string IFileData.Digest(double end) => Digest.Of(Arrays);

    internal SampleAxis Along(int axis) => axis == 0 ? alongX : alongY;

    /// <summary>The data as means on a mesh's nodes and faces, along each axis where they are finer than those; else these data.</summary>
    internal SpatialData Averaged(Mesh mesh, GaussRule nodes)
    {
        NodeAverage? Across(int axis) => axis < mesh.Dimension ? NodeAverage.Along(Along(axis), mesh.Axes[axis], nodes) : null;
        var (acrossX, acrossY) = (Across(0), Across(1));
        if (acrossX is null && acrossY is null)
        {
            return this;
        }

        var (x, y) = (acrossX?.Knots ?? alongX, acrossY?.Knots ?? alongY);
        var (rows, line) = (new double[(long)x.Count * alongY.Count], new double[alongX.Count]);
        for (var j = 0; j < alongY.Count; j++)
        {
            for (var i = 0; i < line.Length; i++)
            {
                line[i] = double.IsNaN(this[i, j]) ? AroundGap(i, j) : this[i, j];
            }

            Carry(acrossX, line, rows.AsSpan(j * x.Count, x.Count));
        }

        var (means, column, carried) = (new double[(long)x.Count * y.Count], new double[alongY.Count], new double[y.Count]);
        for (var i = 0; i < x.Count; i++)
        {
            for (var j = 0; j < column.Length; j++)
            {
                column[j] = rows[i + (j * x.Count)];
            }

            Carry(acrossY, column, carried);
            for (var j = 0; j < carried.Length; j++)
            {
                means[i + (j * x.Count)] = carried[j];
            }
        }

        return new(x, y, means) { CoordinateSystem = CoordinateSystem };

        static void Carry(NodeAverage? average, double[] line, Span<double> target)
        {
            if (average is null)
            {
                line.CopyTo(target);
            }

            average?.Apply(line, target);
        }
    }

    /// <summary>In this form flat data stay flat to the last bit.</summary>
    internal static double Between(double[] values, int index, double weight) =>
        weight == 0 ? values[index] : values[index] + (weight * (values[index + 1] - values[index]));

    /// <summary>A cell beside a gap reaches up to the gap's first sample, which takes the mean of those around it.</summary>
    private double AroundGap(int i, int j)
    {
        var (mean, count) = (0.0, 0);
        for (var k = 0; k < 9; k++)
        {
            var sample = this[Math.Clamp(i + (k % 3) - 1, 0, alongX.Count - 1), Math.Clamp(j + (k / 3) - 1, 0, alongY.Count - 1)];
            mean += double.IsNaN(sample) ? 0 : (sample - mean) / ++count;
        }

        return count > 0 ? mean : double.NaN;
    }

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
