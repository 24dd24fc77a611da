using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Data;

public sealed class NetCdfTests : FieldData
{
    /// <summary>Rain of 0, 6 and 0 mm/s in the west, and of 2, 2 and 4 mm/s in the east, at 0, 30 and 90 s.</summary>
    internal const string Storm = """
        dimensions: time = UNLIMITED; x = 2; y = 2;
        variables:
          double time(time); time:units = "minutes since 2024-06-01 00:00"; float x(x); float y(y);
          short rain(time, y, x); rain:scale_factor = 0.001; rain:_FillValue = -1s;
          byte level(time); level:_Unsigned = "true";
        data: time = 600, 600.5, 601.5; x = 10, 30; y = 15, 5; rain = 0, 2, 0, 2, 6, 2, 6, 2, 0, 4, 0, 4; level = 100, -56, 0;
        """;

    private const string Rain = "sources.h={\"file\":\"data.nc\",\"variable\":\"rain\"}";

    [TheoryNeeding("ncgen")]
    [InlineData("classic", "")]
    [InlineData("64-bit offset", "")]
    [InlineData("cdf5", "")]
    [InlineData("netCDF-4", "z:_ChunkSizes = 1, 2, 1; z:_DeflateLevel = 1; z:_Shuffle = \"true\";")]
    [InlineData("netCDF-4", "string east:long_name = \"distance\"; string z:units = \"m\"; z:_Fletcher32 = \"true\";")]
    [InlineData("netCDF-4 classic model", "")]
    public void Packed_values_are_read_with_the_axes_in_any_order_and_direction(string kind, string storage)
    {
        Generate(kind, $"""
            dimensions: band = 1; a = 3; east = 2; ends = 2;
            variables:
              int east(east); east:axis = "Y"; east:bounds = "edges"; int edges(east, ends);
              double a(a); a:standard_name = "projection_x_coordinate";
              short z(band, a, east); z:scale_factor = 0.5; z:add_offset = 100.; z:missing_value = 77s; {storage}
            data: a = 40, 20, 0; east = 5, 15; z = 2, 4, -6, 8, 10, 77;
            """);

        var source = Terrain("data.nc", "fields.b.fill=-1");

        Assert.Equal([101, 102, 97, 104, 105, -1], from x in new[] { 40, 20, 0 } from y in new[] { 5, 15 } select Bed(source, x, y));
        Mentions(Refusal(Basin, "fields.b.file=data.nc"), "'z' at x = 0, y = 15", "NODATA");
    }

    [TheoryNeeding("ncgen")]
    [InlineData("classic")]
    [InlineData("netCDF-4")]
    public void A_variable_with_a_time_axis_varies_in_time(string kind)
    {
        Generate(kind, Storm);

        var source = Read(Basin, "time.end=90", "boundaries.left={\"h\":{\"file\":\"data.nc\",\"variable\":\"level\"}}",
            "exact={\"h\":{\"file\":\"data.nc\",\"variable\":\"rain\"},\"q\":0}");

        Close([(0.003 + 0.002) / 2], At(source.Exact!, 3, 20, 10, t: 15)[..1]);
        Close([0.003, 0.004], [At(source.Exact!, 3, 0, 0, t: 60)[0], At(source.Exact!, 3, 40, 0, t: 90)[0]]);
        Close([150], At(source.Problem.Boundaries[0].Function!, 1, 0, t: 15));
        Mentions(Refusal(Basin, Rain, "time.end=91"), "t in [0, 90]");
        Mentions(Refusal(Basin, "fields.b.file=data.nc", "fields.b.variable=rain"), "fixed function of space");
        Mentions(Refusal(Basin, "fields.b.file=data.nc"), "'rain'", "'level'", "\"variable\"");
        Mentions(Refusal(Basin, "fields.b.file=data.nc", "fields.b.variable=rian"), "Did you mean 'rain'");
    }

    [FactNeeding("ncgen")]
    public void An_hour_in_days_covers_a_run_of_an_hour()
    {
        Generate("classic", """
            dimensions: time = 2; variables: double time(time); time:units = "days since 1900-01-01"; float rain(time);
            data: time = 45000, 45000.041666666664; rain = 1, 3;
            """);
        Assert.Equal(2, At(Read(Basin, Rain, "time.end=3600").Problem.SourceSeries!, 1, 0, t: 1800)[0]);
    }

    [FactNeeding("ncgen")]
    public void Rain_on_a_grid_delivers_its_volume_also_across_a_resume()
    {
        using var work = new Workspace(Basin);
        File.Copy(Generate("classic", Storm), work.PathOf("data.nc"));
        string[] settings = [Rain, "time.end=90", "output.every=30"];

        work.Run("whole", settings);
        work.RunUntilStep("parts", (long)work.Number("whole", "steps") / 2, settings: settings);
        work.Run("parts", [.. settings, "--resume"]);

        // The areas under the two hyetographs, each of which stands for half the basin.
        Assert.Equal(1 + (((0.006 * 90 / 2) + (0.002 * 30) + (0.003 * 60)) / 2), work.Column("whole/final.csv", "h").Average(), 1e-12);
        work.AssertSameResults("whole", "parts");
    }

    [TheoryNeeding("ncgen")]
    [InlineData("float z(y, x);", "", "no coordinates along 'y'")]
    [InlineData("float x(x); float z(x);", "x = 0, 40, 20;", "neither rise nor fall")]
    [InlineData("float x(x); float z(x);", "x = 0, 20, 40; z = 1, _, 3;", "NODATA")]
    [InlineData("float x(x); float z(x); z:valid_min = 2.f;", "x = 0, 20, 40; z = 1, 2, 3;", "NODATA")]
    [InlineData("float x(x); float z(depth, x);", "x = 0, 20, 40;", "'depth'")]
    [InlineData("float y(y); y:units = \"months since 2000-01-01\"; float z(y);", "y = 0, 1;", "months")]
    public void What_is_no_grid_is_refused(string variables, string data, string words)
    {
        Generate("classic", $"dimensions: x = 3; y = 2; depth = 2; variables: {variables} data: {data}");
        Mentions(Refusal(Basin, "fields.b.file=data.nc"), "data.nc", words);
    }
}
