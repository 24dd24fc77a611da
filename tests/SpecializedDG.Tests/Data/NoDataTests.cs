namespace SpecializedDG.Tests.Data;

public sealed class NoDataTests : FieldData
{
    private const string Header = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 20\n";

    [Theory]
    [InlineData("-9999")]
    [InlineData("-32768")]
    [InlineData("-32767")]
    [InlineData("-999999")]
    [InlineData("-3.39999995e38")]
    [InlineData("-3.4028234663852886e+38")]
    [InlineData("3.402823e38")]
    [InlineData("9.96921e36")]
    public void A_customary_mark_is_NODATA_in_grids_tables_and_time_series(string mark)
    {
        Save("grid.asc", $"{Header}NODATA_value 0\n3 {mark}\n");
        Save("table.csv", $"x,b\n10,3\n30,{mark}\n");
        Save("series.csv", $"t,q\n0,3\n0.5,{mark}\n1,3\n");

        Mentions(Refusal(Basin, "fields.b.file=grid.asc"), "grid.asc, line 7", "NODATA", "column 2");
        Mentions(Refusal(Basin, "fields.b.file=table.csv"), "table.csv, line 3", "NODATA", "x = 30");
        Mentions(Refusal(Basin, "boundaries.left={\"h\":{\"file\":\"series.csv\"}}"), "series.csv, line 3", "NODATA", "t = 0.5");
        Assert.Equal(4, Bed(Terrain("grid.asc", "fields.b.fill=5"), 20, 10));
    }

    [Theory]
    [InlineData("-inf", "-inf 3")]
    [InlineData("inf", "Infinity 3")]
    [InlineData("-1.79769313486232e+308", "-1.79769313486232e+308 3")]
    public void A_header_may_name_an_infinity(string mark, string row)
    {
        Save("grid.asc", $"{Header}NODATA_value {mark}\n{row}\n");
        Assert.Equal(4, Bed(Terrain("grid.asc", "fields.b.fill=5"), 20, 10));
    }

    [Fact]
    public void A_sea_floor_may_reach_a_mark()
    {
        Save("grid.asc", $"{Header}NODATA_value -32767\n-9999 -9981\n");
        Assert.Equal(-9990, Bed(Terrain("grid.asc"), 20, 10));
    }

    [Fact]
    public void A_gap_in_a_time_series_may_be_filled_and_counts_only_within_the_run()
    {
        Save("rain.csv", "t,rain\n0,4\n1,2\n2,-9999\n");
        double Rain(double t, params string[] settings) => At(
            Read(Basin, ["sources.h={\"file\":\"rain.csv\",\"over\":\"time\"}", .. settings]).Problem.SourceSeries!, 1, 0, t: t)[0];

        Assert.Equal(3, Rain(0.5));
        Assert.Equal(1, Rain(1.5, "time.end=2", "sources.h.fill=0"));
    }
}
