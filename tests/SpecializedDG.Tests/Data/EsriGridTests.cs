using System.Globalization;
using CsCheck;
using SpecializedDG.Cases.Data;

namespace SpecializedDG.Tests.Data;

public sealed class EsriGridTests : DataFiles
{
    private const string Header = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n";
    private const string Clean = Header + "NODATA_value -9999\n1 2 3\n4 5 6\n";

    private static readonly Mesh Whole = Domain(0, 30, 0, 20);

    [Theory]
    [InlineData(15, 10, 3.5)]
    [InlineData(5, 15, 1)]
    [InlineData(10, 5, 4.5)]
    [InlineData(0, 0, 4)]
    [InlineData(30, 20, 3)]
    [InlineData(28, 7.5, 5.25)]
    public void Values_are_linear_between_centres_and_constant_to_the_edge(double x, double y, double expected) =>
        Assert.Equal(expected, SpatialData.Read(Save(Clean), Whole).At(x, y));

    [Fact]
    public void A_centre_origin_shifts_the_grid_by_half_a_cell() =>
        Assert.Equal(
            2.5, SpatialData.Read(Save(Clean.Replace("corner", "center", StringComparison.Ordinal)), Domain(-5, 25, -5, 15)).At(15, 10));

    [Theory]
    [InlineData("CELLSIZE\t10\r\nYLLCORNER   0.0\r\n  NROWS 2\r\nXllCorner 0\r\nNCOLS 3\r\n 1 2 3 \r\n 4 5 6 \r\n\r\n\u001A")]
    [InlineData("ncols 3\nnrows 2\nxllcentre 5\nyllcenter 5\ndx 10\ndy 1e1\n1 2\n3 4\n\n5 6")]
    [InlineData("Survey of 2019\n# metres\n" + Header + "nodata_value nan\n1 2 3 4 5 6\n")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 0,0\nyllcorner 0,0\ncellsize 10,0\n1,000 2,000 3,000\n4,000 5,000 6,000\n")]
    [InlineData("ncols;3;\nnrows;2;\nxllcorner;0;\nyllcorner;0;\ncellsize;10,0;\n1,0;2,0;3,0\n4;5;6\n")]
    [InlineData("ncols,3,\nnrows,2,\nxllcorner,0,\nyllcorner,0,\ncellsize,10,\n1,2,3\n4,5,6\n")]
    [InlineData("ncols = 3\nnrows = 2\nxllcorner = 0\nyllcorner = 0\ncellsize 10 10\nbyteorder LSBFIRST\n+1. 0.2D+01 .3E1\n4\t5\t6\n")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 0 # west\nyllcorner 0\ncellsize 10  # metres\n1 2 3\n4 5 6\n")]
    public void Grids_as_programs_write_them_read_as_the_clean_one(string text)
    {
        var grid = SpatialData.Read(Save(text), Whole);
        Assert.Equal([4, 5, 6, 1, 2, 3], Enumerable.Range(0, 6).Select(i => grid.At(5 + (i % 3 * 10), 5 + (i / 3 * 10))));
    }

    [Theory]
    [InlineData(Header + "1 2 3\n4 5\n", "too few", "line 7", "Row 2 has 2")]
    [InlineData(Header + "1 2 3\n", "too few", "line 6", "row 2, column 1")]
    [InlineData(Header + "1 2 3 7\n4 5 6\n", "too many", "line 6", "Row 1 has 4")]
    [InlineData(Header + "1 2\n3 4\n5 6\n7 8\n", "too many", "line 9")]
    [InlineData(Header + "1 2 3\n4 5O 6\n", "line 7", "'5O'", "row 2, column 2")]
    [InlineData(Header + "1 2 3\n4 5 1e999\n", "line 7", "row 2, column 3")]
    [InlineData(Header + "1 2 3\n4 5e 6\n", "line 7", "'5e'")]
    [InlineData(Header + "1 2 3\n\n4 -9999 6\n", "line 8", "row 2, column 2", "x = 15, y = 5", "\"fill\"")]
    [InlineData(Header + "NODATA_value -3.4028234663852886e+38\n-3.40282e+38 2 3\n4 5 6\n", "NODATA", "row 1, column 1")]
    [InlineData(Header + "nan 2 3\n4 5 6\n", "NODATA", "row 1, column 1")]
    [InlineData(Header + "xllcenter 5\n1 2 3 4 5 6\n", "both xllcorner and xllcenter")]
    [InlineData(Header + "nrows 3\n1 2 3 4 5 6\n", "line 6", "already given on line 2")]
    [InlineData(Header + "no_data 0\n1 2 3 4 5 6\n", "line 6", "'no_data'")]
    [InlineData(Header + "1 2.5 3\n4 1,250 6\n", "line 7", "'1,250'", "points and commas")]
    [InlineData(Header + "1 1,250 3\n4 2.5 6\n", "line 7", "'2.5'", "points and commas")]
    [InlineData(Header, "no values")]
    [InlineData("3 ncols\n2 nrows\n0 xlower\n0 ylower\n10 cellsize\n-9999 nodata_value\n1 2 3\n4 5 6\n", "line 1", "key first")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\n1 2 3 4 5 6\n", "lacks cellsize or dx")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize -10\n1 2 3 4 5 6\n", "line 5", "greater than 0")]
    [InlineData("ncols 2.5\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3 4 5\n", "line 1", "whole number")]
    [InlineData("ncols 2000000000\nnrows 2000000000\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3\n", "too few")]
    [InlineData("DSAA\n3 2\n5 25\n5 15\n1 6\n4 5 6\n1 2 3\n", "Surfer", "gdal_translate")]
    [InlineData("north: 20\nsouth: 0\neast: 30\nwest: 0\nrows: 2\ncols: 3\n1 2 3\n4 5 6\n", "GRASS", "gdal_translate")]
    public void A_faulty_grid_is_refused_with_the_place(string text, params string[] words) =>
        Refused(() => SpatialData.Read(Save(text), Whole), words);

    [Fact]
    public void A_grid_that_falls_short_is_refused_with_both_extents() =>
        Refused(() => SpatialData.Read(Save(Clean), Domain(0, 30.001, 0, 20)),
            "x in [0, 30] and y in [0, 20]", "x in [0, 30.001] and y in [0, 20]");

    [Theory]
    [InlineData("0.1", "0.7", 0.1, 2.2)]
    [InlineData("0", "0.333333", 0, 1)]
    [InlineData("5400000.1", "0.1", 5400000.1, 5400000.4)]
    public void Round_off_does_not_spoil_an_exact_cover(string origin, string size, double lower, double upper)
    {
        var grid = SpatialData.Read(Save($"ncols 3\nnrows 3\nxllcorner {origin}\nyllcorner {origin}\ncellsize {size}\n1 2 3 4 5 6 7 8 9"),
            Domain(lower, upper, lower, upper));
        Assert.Equal((7, 3), (grid.At(lower, lower), grid.At(upper, upper)));
    }

    [Fact]
    public void Projected_coordinates_give_the_same_bits_as_local_ones()
    {
        const string Rows = "cellsize 0.3\n1 2.7 3\n4.1 5 6.9";
        var local = SpatialData.Read(Save("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\n" + Rows), Domain(0, 0.9, 0, 0.6));
        var far = SpatialData.Read(
            Save("ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5400000\n" + Rows), Domain(500000, 500000.9, 5400000, 5400000.6));
        Assert.Equal(local.At(0.3125, 0.25), far.At(500000.3125, 5400000.25));
    }

    [Fact]
    public void A_fill_value_stands_in_for_NODATA_inside() =>
        Assert.Equal(52.5, SpatialData.Read(Save(Header + "1 -9999 3\n4 5 6\n"), Whole, fill: 100).At(15, 10));

    [Theory]
    [InlineData(null)]
    [InlineData(100.0)]
    public void NODATA_outside_the_domain_acts_as_the_edge(double? fill)
    {
        var grid = SpatialData.Read(Save(Header + "1 2 -9999\n4 5 -9999\n"), Domain(0, 20, 0, 10), fill: fill);
        Assert.Equal([5, 3.5, 3], new[] { grid.At(20, 0), grid.At(20, 10), grid.At(10, 10) });
    }

    [Fact]
    public void Any_part_of_a_bilinear_terrain_is_reproduced()
    {
        static double Terrain(double x, double y) => 3 + (0.25 * x) - (2 * y) + (0.125 * x * y);
        var rows = Enumerable.Range(0, 30).Select(row => string.Join(' ', Enumerable.Range(0, 40)
            .Select(i => Terrain(-7 + (2 * i), 4 + (0.5 * (29 - row))).ToString(CultureInfo.InvariantCulture))));
        var path = Save("ncols 40\nnrows 30\nxllcenter -7\nyllcenter 4\ndx 2\ndy 0.5\n" + string.Join('\n', rows));
        var places = Gen.Select(Gen.Double[-7, 30], Gen.Double[0.1, 40], Gen.Double[4, 10], Gen.Double[0.1, 8], Gen.Double.Unit);
        places.Sample((x, width, y, height, share) =>
        {
            var grid = SpatialData.Read(path, Domain(x, x + width, y, y + height));
            Assert.All([(x, y), (x + width, y + height), (x + (share * width), y + height - (share * height))],
                at => Assert.Equal(Terrain(at.Item1, at.Item2), grid.At(at.Item1, at.Item2), 1e-12));
        }, iter: 40, threads: 1);
    }

    [Theory]
    [InlineData("\r\n", 1)]
    [InlineData("\r", 1)]
    [InlineData("\n", 40_000)]
    public void Lines_are_counted_rightly_through_a_long_file(string lineEnd, int perLine)
    {
        var lines = Enumerable.Repeat("7", 119_999).Append("-9999").Chunk(perLine).Select(values => string.Join(' ', values));
        var path = Save("ncols 400\nnrows 300\nxllcorner 0\nyllcorner 0\ncellsize 1\n" + string.Join(lineEnd, lines));
        Refused(() => SpatialData.Read(path, Domain(0, 400, 0, 300)), $"line {5 + (120_000 / perLine)}:", "row 300, column 400");
    }

    [Fact]
    public void Evaluation_allocates_nothing()
    {
        var grid = SpatialData.Read(Save(Clean), Whole);
        var sum = grid.At(1, 1);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 1000; i++)
        {
            sum += grid.At(15, 10);
        }

        Assert.Equal((0, 3504), (GC.GetAllocatedBytesForCurrentThread() - before, sum));
    }
}
