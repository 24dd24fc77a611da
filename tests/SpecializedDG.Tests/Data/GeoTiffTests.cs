using System.Text.RegularExpressions;
using SpecializedDG.Cases.Data;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Data;

public sealed class GeoTiffTests : FieldData
{
    private const string Tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32";

    [TheoryNeeding("gdal_translate")]
    [Trait("Category", "Slow")]
    [InlineData("-ot Int16")]
    [InlineData("-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG")]
    [InlineData("-ot Int32 -co COMPRESS=PACKBITS -co BLOCKYSIZE=7")]
    [InlineData("-ot Int64 -co COMPRESS=ZSTD -co PREDICTOR=2")]
    [InlineData("-ot Float32 -co BLOCKYSIZE=1000")]
    [InlineData("-ot Float32 -co COMPRESS=LZW -co BLOCKYSIZE=1000")]
    [InlineData("-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 " + Tiles)]
    [InlineData("-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=2")]
    [InlineData("-ot Float32 -co NBITS=16")]
    [InlineData("-ot Float64 -co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES " + Tiles)]
    [InlineData("-ot Float64 -co BIGTIFF=YES -co ENDIANNESS=BIG " + Tiles)]
    [InlineData("-ot Float32 -co SPARSE_OK=YES " + Tiles)]
    [InlineData("-ot Float32 -of COG -co BLOCKSIZE=64 -co PREDICTOR=YES")]
    [InlineData("-ot Float32 -mo AREA_OR_POINT=Point -a_srs EPSG:32633")]
    [InlineData("-ot Float32 -co PROFILE=BASELINE -co TFW=YES")]
    [InlineData("-ot UInt16 -scale -1000 1000 0 8000 -a_scale 0.25 -a_offset -1000 -a_nodata 65535")]
    [InlineData("-ot UInt16 -scale -1000 1000 0 8000 -a_scale 0.25 -a_offset -1000 -a_nodata 65535 -a_srs EPSG:25832+5783")]
    [InlineData("-ot Int16 -b 1 -b 1 -scale_1 0 1 5 5 -scale_2 0 1 0 1 -co COMPRESS=LZW -co PREDICTOR=2", "2")]
    [InlineData("-ot Float32 -b 1 -b 1 -scale_1 0 1 5 5 -scale_2 0 1 0 1 -co COMPRESS=LZW -co PREDICTOR=3", "2")]
    [InlineData("-ot Int16 -b 1 -b 1 -scale_1 0 1 5 5 -scale_2 0 1 0 1 -co INTERLEAVE=BAND " + Tiles, "2")]
    [InlineData("-ot Float32 -of netCDF -co FORMAT=NC -a_srs EPSG:32633")]
    [InlineData("-ot Int16 -of netCDF -co FORMAT=NC2 -co WRITE_BOTTOMUP=NO -a_srs EPSG:32633")]
    [InlineData("-ot Float64 -of netCDF -co FORMAT=NC4 -a_srs EPSG:32633 -co WRITE_LONLAT=YES")]
    [InlineData("-ot Int16 -of netCDF -co FORMAT=NC4C -co COMPRESS=DEFLATE -scale -1000 1000 0 8000 -a_scale 0.25 -a_offset -1000")]
    public void One_terrain_gives_the_same_bed_however_GDAL_saves_it(string options, string? band = null)
    {
        // The flat corner makes runs of bytes and blocks that a sparse file leaves out.
        var random = new Random(1);
        var grid = Grid("bed.asc", 150, 100, 0.5, (i, j) => i < 40 && j > 30 ? 0 : random.Next(-1000, 1000));
        var name = options.Contains("netCDF", StringComparison.Ordinal) ? "bed.nc" : "bed.tif";
        Translate(grid, name, options);
        string[] window = ["mesh.x=[9,75]", "mesh.y=[0,41]", "mesh.cells=[44,30]"];

        var (expected, actual) = (Terrain("bed.asc", window), Terrain(name, [.. window, $"fields.b.variable={band ?? "null"}"]));

        Assert.Equal(expected.Identity["fields.b"], actual.Identity["fields.b"]);
        Assert.Equal(Bed(expected, 33.3, 7.1), Bed(actual, 33.3, 7.1));
    }

    [TheoryNeeding("gdal_translate")]
    [InlineData("-a_nodata 7 -ot Byte")]
    [InlineData("-mask 2 -ot Byte --config GDAL_TIFF_INTERNAL_MASK YES")]
    [InlineData("-b 2 -co ALPHA=YES -ot Byte")]
    public void NODATA_may_be_a_value_a_mask_or_an_alpha_band(string options)
    {
        var bed = Grid("bed.asc", 4, 2, 10, (i, j) => 1 + i + (4 * j));
        var shown = Grid("shown.asc", 4, 2, 10, (i, j) => i * j == 2 ? 0 : 255);
        Tool("gdalbuildvrt", "-q", "-separate", Path.Combine(Folder, "both.vrt"), bed, shown);
        Translate(Path.Combine(Folder, "both.vrt"), "bed.tif", $"-b 1 {options}");

        Mentions(Refusal(Basin, "fields.b.file=bed.tif"), "bed.tif", "row 1, column 3", "x = 25, y = 15", "NODATA");
        Assert.Equal(51.5, Bed(Terrain("bed.tif", "fields.b.fill=100"), 25, 10));
    }

    [TheoryNeeding("gdal_translate")]
    [InlineData("-co COMPRESS=LZMA", "LZMA", "gdal_translate")]
    [InlineData("-co PROFILE=BASELINE", "where it lies")]
    [InlineData("-b 1 -b 1", "'1', '2'", "\"variable\"")]
    [InlineData("-b 1 -b 1 -b 1 -ot Byte -co PHOTOMETRIC=RGB", "picture")]
    public void What_cannot_be_read_is_refused_with_a_way_out(string options, params string[] words)
    {
        Translate(Grid("bed.asc", 4, 2, 10, (i, _) => i), "bed.tif", options);
        Mentions(Refusal(Basin, "fields.b.file=bed.tif"), words);
    }

    [FactNeeding("gdal_translate")]
    public void A_grid_may_run_from_the_south_but_not_be_rotated()
    {
        var turned = Translate(Grid("bed.asc", 4, 2, 10, (i, j) => i + (4 * j)), "turned.vrt", "-a_ullr 0 0 40 20");
        Translate(turned, "turned.tif", "");
        File.WriteAllText(turned, Regex.Replace(File.ReadAllText(turned), "(?<=<GeoTransform>)[^<]*", "0,10,1,20,1,-10"));
        Translate(turned, "rotated.tif", "");

        Assert.Equal(5, Bed(Terrain("turned.tif"), 15, 5));
        Mentions(Refusal(Basin, "fields.b.file=rotated.tif"), "rotated", "gdalwarp");
    }

    [FactNeeding("gdal_translate")]
    [Trait("Category", "Slow")]
    public void The_terrain_gives_the_case_its_coordinate_system_and_other_systems_get_a_warning()
    {
        var grid = Grid("bed.asc", 4, 2, 10, (i, _) => i);
        Translate(grid, "bed.tif", "-a_srs EPSG:32633 -mo AREA_OR_POINT=Point");
        Translate(grid, "same.asc", "-a_srs EPSG:32633");
        Translate(grid, "other.nc", "-a_srs EPSG:25832");
        Translate(grid, "degrees.tif", "-a_srs EPSG:4326");

        var source = Terrain("bed.tif", "fields.manning.file=same.asc");
        Assert.Empty(source.Warnings);
        Assert.Equal((32633, false), (source.CoordinateSystem!.Epsg, source.CoordinateSystem.IsGeographic));
        Assert.Contains<ushort[]>([1025, 0, 1, 1], source.CoordinateSystem.GeoKeys!.Directory.Chunk(4));
        Assert.Equal(File.ReadAllText(Path.Combine(Folder, "same.prj")).Trim(), Terrain("same.asc").CoordinateSystem!.Wkt);
        Mentions(Assert.Single(Terrain("same.asc", "fields.manning.file=other.nc").Warnings), "other.nc", "25832", "same.asc", "32633");
        Mentions(Assert.Single(Terrain("degrees.tif").Warnings), "degrees.tif", "degrees", "geographic");
        Translate(grid, "unplaced.nc", "-a_ullr 500000 20 500040 0");
        Assert.Null(Terrain("unplaced.nc", "mesh.x=[500000,500040]").CoordinateSystem);
        Assert.Empty(Terrain("degrees.tif", "mesh.coordinates=geographic").Warnings);
    }

    [Fact]
    public void A_grid_in_seconds_of_arc_is_suspected_without_a_coordinate_system()
    {
        var path = Save("bed.asc", "ncols 2\nnrows 2\nxllcorner 11\nyllcorner 47\ncellsize 0.000833333333\n1 2\n3 4\n");

        Assert.Null(SpatialData.Read(path, new(new(11, 11.001, 1), new(47, 47.001, 1))).CoordinateSystem);
        Mentions(Assert.Single(Terrain("bed.asc", "mesh.x=[11,11.001]", "mesh.y=[47,47.001]").Warnings), "degrees");
    }
}
