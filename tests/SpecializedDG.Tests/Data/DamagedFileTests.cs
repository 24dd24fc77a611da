using SpecializedDG.Cases;
using SpecializedDG.Cases.Data;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Data;

[Trait("Category", "Slow")]
public sealed class DamagedFileTests : FieldData
{
    private const int Mutations = 400;
    private const long MostBytes = 300_000_000;

    private static readonly Mesh Domain = new(new(0, 40, 4), new(0, 20, 2));

    [TheoryNeeding("gdal_translate")]
    [InlineData("-of GTiff -ot Int16 -a_scale 2")]
    [InlineData("-of GTiff -ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co BIGTIFF=YES")]
    [InlineData("-of GTiff -ot Byte -co COMPRESS=PACKBITS -co BLOCKYSIZE=3 -co ENDIANNESS=BIG")]
    [InlineData("-of GTiff -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")]
    [InlineData("-of GTiff -ot Float32 -co COMPRESS=ZSTD")]
    [InlineData("-of netCDF -ot Int16 -co FORMAT=NC")]
    public void A_raster_is_read_or_refused_by_name(string options) =>
        Mutate(Translate(Grid("bed.asc", 20, 10, 2, (i, j) => i * j % 7), "bed.data", $"{options} -a_srs EPSG:32633 -a_nodata 99"));

    [FactNeeding("ncgen")]
    public void So_are_records() => Mutate(Generate("cdf5", NetCdfTests.Storm));

    [FactNeeding("ncgen")]
    public void A_NetCDF_4_file_that_is_cut_short_is_refused() => Truncate(Generate("netCDF-4", NetCdfTests.Storm));

    [Fact]
    public void So_are_polygons() => Mutate(Save("town.geojson", GeoJsonTests.Town));

    private static InputException? Outcome(string path, byte[] bytes)
    {
        File.WriteAllBytes(path, bytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Record.Exception(() => SpatialData.Read(path, Domain, variable: "rain"));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        Assert.True(error is null || (error is InputException && error.Message.StartsWith(path, StringComparison.Ordinal)), $"{error}");
        return (InputException?)error;
    }

    /// <summary>Returns the whole file.</summary>
    private static byte[] Truncate(string path)
    {
        var sound = File.ReadAllBytes(path);
        Assert.DoesNotContain("damaged", Outcome(path, sound)?.Message ?? "", StringComparison.Ordinal);
        for (var length = 8; length < sound.Length - 4; length += 1 + (sound.Length / 40))
        {
            Assert.Contains("cut short", Outcome(path, sound[..length])?.Message, StringComparison.Ordinal);
        }

        return sound;
    }

    private static void Mutate(string path)
    {
        var (sound, random) = (Truncate(path), new Random(4));

        // Runs of the extreme bytes make absurd sizes and offsets.
        for (var trial = 0; trial < Mutations; trial++)
        {
            var (bytes, at) = (sound.ToArray(), random.Next(sound.Length - 4));
            bytes.AsSpan(at, 1 + random.Next(4)).Fill(random.GetItems<byte>([0, 0x7F, 0xFF, (byte)random.Next(256)], 1)[0]);
            Outcome(path, bytes);
        }
    }
}
