namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>Reads the part of one band of a GeoTIFF that lies under a mesh.</summary>
internal static partial class GeoTiff
{
    private const int FullSizeMask = 4, Rgb = 2, YCbCr = 6;

    public static SpatialData Read(DataRequest request)
    {
        using var file = new BinaryFile(request.Path, "GeoTIFF");
        var images = TiffDirectory.All(file);
        var (tags, place, image) = (images[0], new Georeference(images[0]), new TiffImage(images[0]));
        var (x, y) = place.Axes(image.Width, image.Height);
        var items = Items(tags);
        var hasAlpha = image.Bands > 1 && tags.Numbers(Tag.ExtraSamples) is [.., 1 or 2];
        var band = Band(request, tags, hasAlpha ? image.Bands - 1 : image.Bands, items);
        var (scale, offset) = place.Heights();
        double Item(string role, double absent) => items.TryGetValue((role, band), out var text) ? Number(file, text, role) : absent;
        double[] marks = tags.Text(Tag.GdalNoData).Trim() is { Length: > 0 } mark ? [image.Type.Stored(Number(file, mark, "NODATA"))] : [];
        var packing = new Packing(Item("scale", scale), Item("offset", offset), marks);

        var window = new SampleWindow(request.Path, x.Samples, y.Samples, request.Mesh, place.ReadSystem());
        var (columns, rows) = (x.Turn(window.KeptX), y.Turn(window.KeptY));
        image.Read(band, columns, rows, marks.FirstOrDefault(),
            (column, row, stored) => window.Set(x.Turn(column), y.Turn(row), packing.Unpack(stored)));
        var mask = hasAlpha ? image : images.Skip(1).Where(other => other.Numbers(Tag.NewSubfileType) is [FullSizeMask])
            .Select(other => new TiffImage(other)).FirstOrDefault(other => (other.Width, other.Height) == (image.Width, image.Height));
        mask?.Read(mask.Bands - 1, columns, rows, 0, (column, row, shown) =>
        {
            if (shown == 0)
            {
                window.Set(x.Turn(column), y.Turn(row), double.NaN);
            }
        });
        return window.Complete(request.Fill, (i, j) =>
            Fault.In(request.Path, Fault.NoData($"row {y.Turn(j) + 1}, column {x.Turn(i) + 1} ({window.Place(i, j)})")));
    }

    private static int Band(DataRequest request, TiffDirectory tags, int bands, Dictionary<(string Role, int Band), string> items)
    {
        if (request.Variable is null && tags.Numbers(Tag.PhotometricInterpretation) is [Rgb or YCbCr])
        {
            throw Fault.In(request.Path, "this is a colour picture, not a raster of values. Export the raw data, not the rendered image.");
        }

        List<string> names = [.. Enumerable.Range(0, bands).Select(band => items.GetValueOrDefault(("description", band), $"{band + 1}"))];
        return int.TryParse(request.Variable, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= bands ? number - 1
            : Choice.Among(names, "band", request);
    }

    /// <summary>What GDAL notes about each band.</summary>
    private static Dictionary<(string Role, int Band), string> Items(TiffDirectory tags)
    {
        Dictionary<(string, int), string> items = [];
        foreach (Match item in Item().Matches(Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(tags.Text(Tag.GdalMetadata)))))
        {
            items[(item.Groups["role"].Value, int.Parse(item.Groups["band"].Value, CultureInfo.InvariantCulture))] =
                System.Net.WebUtility.HtmlDecode(item.Groups["text"].Value);
        }

        return items;
    }

    private static double Number(BinaryFile file, string text, string what) =>
        double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value
        : what == "NODATA" && NumberReader.IsNotFinite(text) ? double.NaN
        : throw file.Damaged($"its {what} is {Fault.Quote(text)}");

    [GeneratedRegex("""<Item(?=[^<>]*\ssample="(?<band>[0-9]{1,5})")(?=[^<>]*\srole="(?<role>\w+)")[^<>]*>(?<text>[^<]*)<""")]
    private static partial Regex Item();
}
