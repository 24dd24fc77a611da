using SpecializedDG.Cases.Data;

namespace SpecializedDG.Tests.Data;

public sealed class TableTests : DataFiles
{
    [Theory]
    [InlineData("x,bed\n0,1.5\n500.5,-2.25\n1000,1234.5\n")]
    [InlineData("0,1.5\n500.5,-2.25\n1000,1234.5")]
    [InlineData("1000  1234.5\n   0\t1.5 # weir\n\n500.5 -2.25\n")]
    [InlineData("# a river\n# x bed\n0 1.5\n500.5 -2.25\n1e3 1234.5\n")]
    [InlineData("Profile 7 of 2020;;\n;;\nX [m];Bed [m];\n0;1,5;\n500,5;−2,25;\n1000;1234,5;\n;;\n")]
    [InlineData("sep=;\nx;bed\n0;1,5\n500,5;-2,25\n1.000;1.234,5\n")]
    [InlineData("x;bed\n0;1,5\n500,5;-2,25\n1\u00A0000;1\u202F234,5\n")]
    [InlineData("x;bed\n0;1,500\n500,500;-2,250\n1000;1234,500\n")]
    [InlineData("x bed\n0 1,5\n500,5 -2,25\n1000 1234,5\n")]
    [InlineData("\"x\",\"bed\"\n\"0\",\"1.5\"\n\"500.5\",\"-2.25\"\n\"1,000\",\"1,234.5\"\n")]
    [InlineData("x,bed\n0,\"1,5\"\n\"500,5\",\"-2,25\"\n1000,\"1234,5\"\n")]
    [InlineData("Station,1234\nExported,2024-01-05\n\nbed,x\nm,m\n1.5,0\n-2.25,500.5\n1234.5,1000\n")]
    [InlineData("Station,1234\n\nposition,level\n0,1.5\n500.5,-2.25\n1000,1234.5\n")]
    [InlineData(",x,bed,note\n0,0,1.5,\"weir, old\"\n1,500.5,-2.25,\n2,1000,1234.5,end\n")]
    [InlineData("x (m)  bed (m)\n0\t\t1.5\n500.5\t-2.25\n1000\t1234.5\n1000\t1234.5\n")]
    [InlineData("x, y\n0, 1.5\n500.5, -2.25\n1000, 1234.5\n")]
    [InlineData("bed_m,x_m\n1.5,0\n-2.25,500.5\n1234.5,1000\n")]
    [InlineData("Sohle / m;x / m\n1,5;0\n-2,25;500,5\n1234,5;1000\n")]
    [InlineData("x,bed\n0,1.5 # weir, old\n500.5,-2.25\n1000,1234.5\n")]
    [InlineData("Year,2024\nStation,12\nRun,3\nSheet,1\nx,bed\n0,1.5\n500.5,-2.25\n1000,1234.5\n")]
    public void Profiles_as_people_save_them_read_as_the_clean_one(string text)
    {
        var profile = SpatialData.Read(Save(text), Domain(0, 1000));
        Assert.Equal([1.5, -0.375, -2.25, 1234.5], new[] { 0, 250.25, 500.5, 1000 }.Select(x => profile.At(x)));
    }

    [Theory]
    [InlineData("", "no data")]
    [InlineData("x,b\n", "no rows of numbers")]
    [InlineData("1\n2\n3\n", "two or more columns")]
    [InlineData("x,b\nabout 0,1\n1,2\n2,3\n", "line 2", "'about 0'", "'x'")]
    [InlineData("0,n/a\n1,2\n2,3\n", "line 1", "x = 0", "\"fill\"")]
    [InlineData("x,b\n0,1\n#N/A,2\n2,3\n", "line 3", "'#N/A'")]
    [InlineData("x,b\n0,1\n1,#DIV/0!\n2,3\n", "line 3", "'#DIV/0!'")]
    [InlineData("x,b\n0,1\n1,inf\n2,3\n", "line 3", "'inf'")]
    [InlineData("x,b\n0,1\n1,(2)\n2,3\n", "line 3", "'(2)'")]
    [InlineData("0 1\n1 -9999\n2 3\n", "line 2", "x = 1", "\"fill\"")]
    [InlineData("x,b\n0,1\n1,\n2,3\n", "line 3", "x = 1")]
    [InlineData("x,b\n0,1,5\n1,2,5\n2,3,5\n", "line 2", "semicolons")]
    [InlineData("x b\n0 1\n1\n2 3\n", "line 3", "2 columns")]
    [InlineData("x\tb\n0\t1,250\n2\t3\n", "line 2", "'1,250'", "decimals or thousands")]
    [InlineData("x,b\n0,1\n1,2\n1,3\n2,3\n", "line 4", "line 3", "x = 1")]
    [InlineData("x,b,n\n0,1,2\n2,3,4\n", "'b', 'n'", "\"column\"")]
    [InlineData("x,b\n0,1\n0.5,2\n1,3\n", "x in [-0.25, 1.25]", "x in [0, 2]")]
    public void A_faulty_table_is_refused_with_the_place(string text, params string[] words) =>
        Refused(() => SpatialData.Read(Save(text), Domain(0, 2)), words);

    [Fact]
    public void A_column_is_chosen_by_name_by_number_or_by_the_variable()
    {
        var path = Save("# x h u z\n0.5 1 2 3\n1.5 5 6 7\n");
        double Middle(string? column, string? variable = null) => SpatialData.Read(path, Domain(0, 2), column, variable: variable).At(1);
        Assert.Equal([5, 5, 4, 3, 4], new[] { Middle("z"), Middle("Z"), Middle("3"), Middle(null, "h"), Middle("u", "h") });
        Refused(() => Middle("bed"), "'bed'", "'x', 'h', 'u', 'z'");
    }

    [Fact]
    public void Names_that_differ_in_case_alone_stay_apart()
    {
        var table = NumericTable.Read(Save("x,E,e,note\n0,1,2,a\n1,3,4,b\n"));
        Assert.Equal([[1, 3], [2, 4]], new[] { table.Column("E"), table.Column("e") });
    }

    [Theory]
    [InlineData("x,y,z\n10,0,2\n0,5,4\n40,5,6\n0,0,1\n40,0,3\n10,5,5\n")]
    [InlineData("0 5 4\n10 5 5\n40 5 6\n0 0 1\n10.000000000000002 0 2\n40 0 3\n")]
    [InlineData("fid;Z;Northing;Easting\n1;1;0;0\n2;2;0;10\n3;3;0;40\n4;4;5;0\n5;5;5;10\n6;6;5;40\n")]
    [InlineData("N,E,H\n0,0,1\n0,10,2\n0,40,3\n5,0,4\n5,10,5\n5,40,6\n")]
    [InlineData("y_m,x_m,z_m\n0,0,1\n0,10,2\n0,40,3\n5,0,4\n5,10,5\n5,40,6\n")]
    [InlineData("Hochwert;Rechtswert;Höhe\n0;0;1\n0;10;2\n0;40;3\n5;0;4\n5;10;5\n5;40;6\n")]
    public void Points_on_an_uneven_grid_may_come_in_any_order(string text)
    {
        var grid = SpatialData.Read(Save(text), Domain(-5, 55, -2.5, 7.5));
        Assert.Equal([1, 4, 6], new[] { grid.At(-5, -2.5), grid.At(25, 2.5), grid.At(55, 7.5) });
    }

    [Fact]
    public void A_point_left_out_is_NODATA()
    {
        var path = Save("x,y,z\n0,0,1\n1,0,2\n2,0,3\n0,1,4\n1,1,5\n");
        Refused(() => SpatialData.Read(path, Domain(0, 2, 0, 1)), "x = 2, y = 1");
        Assert.Equal(6, SpatialData.Read(path, Domain(0, 2, 0, 1), fill: 9).At(2, 0.5));
        Assert.Equal(5, SpatialData.Read(path, Domain(0, 1.5, 0.5, 1)).At(1.5, 1));
    }

    [Fact]
    public void Scattered_points_are_refused() =>
        Refused(() => SpatialData.Read(Save(string.Concat(Enumerable.Range(0, 20).Select(i => $"{i} {i * 7 % 20} 1\n"))),
            Domain(0, 19, 0, 19), fill: 0), "do not lie on a grid");

    [Fact]
    public void A_profile_is_constant_along_the_other_axis()
    {
        Assert.Equal(2, SpatialData.Read(Save("x,b\n0,1\n2,3\n"), Domain(0, 2, 50, 90)).At(1, 70));
        Assert.Equal(2, SpatialData.Read(Save("y,b\n0,1\n2,3\n"), Domain(50, 90, 0, 2)).At(70, 1));
    }

    [Theory]
    [InlineData("time,T\n0,1\n10,3\n40,0\n")]
    [InlineData("t,q\n0,1\n10,3\n40,0\n")]
    [InlineData("Discharge (m3/s);Time (s)\n0;40\n3;10\n1;0\n")]
    public void A_time_series_is_linear_between_rows_and_holds_its_ends(string text)
    {
        var series = TimeSeries.Read(Save(text));
        Assert.Equal([1, 2, 3, 1.5, 0], new[] { -1.0, 5, 10, 25, 50 }.Select(series.At));
        series.RequireCover(0, 40);
        Assert.Contains("t in [0, 40], which falls short of the run's [0, 41]",
            Assert.Throws<Cases.InputException>(() => series.RequireCover(0, 41)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("t,q\n0,1\n100,3\n20,0\n30,0\n", "line 4", "20 follows 100")]
    [InlineData("t,q\n0,1\n10,\n20,0\n", "line 3", "no value")]
    [InlineData("time,q\n2024-01-05 10:00,1\n2024-01-05 11:00,2\n", "line 2", "'2024-01-05 10:00'")]
    [InlineData("date,q,h\n2024-01-05,1,3\n2024-01-06,2,4\n", "line 2", "'2024-01-05'")]
    public void A_faulty_time_series_is_refused_with_the_place(string text, params string[] words) =>
        Refused(() => TimeSeries.Read(Save(text)), words);
}
