namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>Where the pixels of a GeoTIFF lie, and in which coordinate system.</summary>
internal sealed class Georeference(TiffDirectory tags)
{
    private const int ModelType = 1024, RasterType = 1025, Citation = 1026, GeodeticCode = 2048, GeodeticCitation = 2049;
    private const int ProjectedCode = 3072, ProjectedCitation = 3073, VerticalCode = 4096;
    private const int Projected = 1, Geographic = 2, PixelIsArea = 1, PixelIsPoint = 2, UserDefined = 32767;

    /// <summary>A turn that moves the far corner by this share of a pixel is round-off.</summary>
    private const double Straight = 1e-3;

    private static readonly string[] WorldFiles = [".tfw", ".TFW", ".tifw", ".wld"];

    private readonly ushort[] keys = [.. tags.Numbers(Tag.GeoKeyDirectory).Select(number => (ushort)number)];

    private string Path => tags.File.Path;

    /// <summary>With a vertical system, the third scale and the tie point give the scale and the offset of the values.</summary>
    public (double Scale, double Offset) Heights() =>
        Place(VerticalCode) > 0 && tags.Numbers(Tag.ModelPixelScale) is [_, _, not 0 and var scale]
            && tags.Numbers(Tag.ModelTiepoint) is [_, _, var stored, _, _, var height] ? (scale, height - (stored * scale)) : (1, 0);

    public (RasterAxis X, RasterAxis Y) Axes(int width, int height)
    {
        var centre = Value(RasterType) == PixelIsPoint ? 0.5 : 0;

        // The coordinates of the first pixel's outer corner, and their steps with the column and with the row.
        var (x, xByColumn, xByRow, y, yByColumn, yByRow) = (tags.Numbers(Tag.ModelTransformation), tags.Numbers(Tag.ModelTiepoint)) switch
        {
            (_, [var i, var j, _, var tieX, var tieY, _, ..]) when tags.Numbers(Tag.ModelPixelScale) is [var dx, var dy, ..] =>
                (tieX - ((i + centre) * dx), dx, 0, tieY + ((j + centre) * dy), 0, -dy),
            ({ Length: 16 } m, _) => (m[3] - (centre * m[0]), m[0], m[1], m[7] - (centre * m[5]), m[4], m[5]),
            (_, { Length: > 6 }) => throw Skewed("is placed by control points"),
            _ when WorldFile() is [var a, var d, var b, var e, var c, var f] => (c - (a / 2), a, b, f - (e / 2), d, e),
            _ => throw Fault.In(Path, "this TIFF does not say where it lies: it has no GeoTIFF tags and no world file. "
                + "Export it as a GeoTIFF, or place it: gdal_translate -a_ullr LEFT TOP RIGHT BOTTOM IN.tif OUT.tif"),
        };
        if (Math.Abs(xByRow * height) > Straight * Math.Abs(xByColumn) || Math.Abs(yByColumn * width) > Straight * Math.Abs(yByRow))
        {
            throw Skewed("is rotated or sheared");
        }

        return (Axis(x, xByColumn, width), Axis(y, yByRow, height));

        InputException Skewed(string how) => Fault.In(Path, $"the grid {how}. Resample it along the axes: gdalwarp IN.tif OUT.tif");

        RasterAxis Axis(double corner, double step, int count) => double.IsNormal(step) && double.IsFinite(corner + (step * count))
            ? new(SampleAxis.Uniform(Math.Min(corner, corner + (step * count)), isCentre: false, Math.Abs(step), count), Falls: step < 0)
            : throw tags.File.Damaged($"its pixels are {Fault.Show(step)} wide, from {Fault.Show(corner)} on");
    }

    public CoordinateSystem? ReadSystem()
    {
        var model = Value(ModelType) ?? (Place(ProjectedCode) > 0 ? Projected : Place(GeodeticCode) > 0 ? Geographic : null);
        if (model is null)
        {
            return CoordinateSystem.Beside(Path);
        }

        ushort[] directory = [.. keys];
        if (Value(RasterType) is not null)
        {
            directory[Place(RasterType) + 3] = PixelIsArea;
        }

        // ArcGIS puts the well-known text of a system without a code into a citation.
        var ascii = tags.Text(Tag.GeoAsciiParams);
        var cited = CoordinateSystem.FromWkt(ascii[Math.Max(0, ascii.IndexOf("PROJCS[", StringComparison.Ordinal))..].Split('|')[0]);
        return new()
        {
            GeoKeys = new(directory, tags.Numbers(Tag.GeoDoubleParams), ascii),
            IsGeographic = model == Geographic,
            Epsg = Value(model == Geographic ? GeodeticCode : ProjectedCode) is > 0 and < UserDefined and var code ? code : cited?.Epsg,
            Wkt = cited?.Wkt,
            Name = cited?.Name ?? Text(Citation, ascii) ?? Text(model == Geographic ? GeodeticCitation : ProjectedCitation, ascii),
        };
    }

    /// <summary>Where a key's four numbers begin: its own, the tag that holds its value, the count, and the value or its offset.</summary>
    private int Place(int key) => Enumerable.Range(1, Math.Max(0, (keys.Length / 4) - 1)).FirstOrDefault(i => keys[4 * i] == key) * 4;

    private int? Value(int key) => Place(key) is > 0 and var at && keys[at + 1] == 0 ? keys[at + 3] : null;

    private string? Text(int key, string ascii) =>
        Place(key) is > 0 and var at && keys[at + 1] == (int)Tag.GeoAsciiParams && keys[at + 2] + keys[at + 3] <= ascii.Length
            ? ascii.Substring(keys[at + 3], keys[at + 2]).Split('|')[0]
            : null;

    private double[] WorldFile()
    {
        if (WorldFiles.Select(ending => System.IO.Path.ChangeExtension(Path, ending)).FirstOrDefault(File.Exists) is not { } file)
        {
            return [];
        }

        double[] numbers = [.. TextFile.Read(file).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.TryParse(word.Replace(',', '.'), CultureInfo.InvariantCulture, out var value) ? value : double.NaN)];
        return numbers.Length == 6 && numbers.All(double.IsFinite) ? numbers
            : throw Fault.In(file, "a world file must hold six numbers. Export the raster again.");
    }
}
