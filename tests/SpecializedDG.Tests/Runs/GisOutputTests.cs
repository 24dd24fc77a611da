using System.Globalization;
using System.Text.Json;

namespace SpecializedDG.Tests.Runs;

/// <summary>NetCDF, GeoTIFF and .prj files, as GDAL and xarray read them.</summary>
public class GisOutputTests
{
    private const string Gdal = "gdalinfo", Xarray = "python:xarray";

    /// <summary>A lake at level 2.5 on a plane that rises to the north-east, with a solid cell in the south-east.</summary>
    private const string Lake = """
        {
          "model": "shallow_water",
          "mesh": { "x": [500000, 500060], "y": [5600000, 5600020], "cells": [6, 4], "solid": "x > 500050 and y < 5600005" },
          "fields": { "b": "(x - 500000) / 50 + (y - 5600000) / 8" },
          "initial": { "h": "max(0, 2.5 - b)", "q": [0, 0] },
          "boundaries": { "all": "wall" },
          "time": { "end": 0.25 },
          "output": { "every": 0.1, "maps": true, "formats": ["netcdf", "geotiff"] }
        }
        """;

    internal static readonly string[] Everything =
        ["output.formats=[netcdf, geotiff]", "output.gauges.sections={weir: [[101, 50], [104.5, 57]], face: [[100, 53], [111, 53]]}"];

    [FactNeeding(Gdal)]
    public void Gdal_finds_the_lake_in_the_pixels_of_its_maps()
    {
        using var work = new Workspace(Lake);
        work.Run("a");
        static double Bed(Pixel at) => ((at.X - 500000) / 50) + ((at.Y - 5600000) / 8);
        static bool IsSolid(Pixel at) => at is { X: > 500050, Y: < 5600005 };

        var (depth, surface) = (Pixels(work.PathOf("a/max_depth.tif")), Pixels(work.PathOf("a/max_surface.tif")));

        Assert.Equal(18 * 12, depth.Length);
        Assert.All(depth.Where(at => Bed(at) < 1.5 && !IsSolid(at)), at => Assert.Equal(2.5 - Bed(at), at.Value, 1e-6));
        Assert.All(depth.Where(at => Bed(at) > 2.6 || IsSolid(at)), at => Assert.Equal(-9999, at.Value));
        Assert.All(depth.Zip(surface), pair => Assert.Equal(pair.First.Value > 0 ? 2.5 : -9999, pair.Second.Value));
        Assert.All(Pixels(work.PathOf("a/final.tif"), band: 4).Where(at => Bed(at) < 1.5 || IsSolid(at)),
            at => Assert.Equal(IsSolid(at) ? double.NaN : Bed(at), at.Value, 1e-6));
    }

    [FactNeeding(Gdal)]
    [Trait("Category", "Slow")]
    public void The_pixels_follow_the_speed_and_the_front_of_a_dam_break()
    {
        // In Ritter's fan the depth is (2c - x/t)² / 9g and the speed 2 (c + x/t) / 3, which upstream grows with time.
        using var work = new Workspace(Lake);
        work.Run("a", "mesh={x: [0, 1], y: [-4, 7], cells: [1, 110]}", "fields.b=0", "initial.h=if(y < 0, 1, 0)", "time.end=1",
            "output.maps={arrivalDepth: 0.1}");
        var (g, c) = (9.81, Math.Sqrt(9.81));

        var speeds = Pixels(work.PathOf("a/max_speed.tif"));

        Assert.All(speeds.Where(at => at.Y is > -2.5 and < -1), at => Assert.Equal(2 * (c + at.Y) / 3, at.Value, 0.05));
        Assert.InRange(speeds.Max(at => at.Value), c, 2 * c);
        Assert.All(Pixels(work.PathOf("a/arrival_time.tif")).Where(at => at.Y is (> 1 and < 3) or > 3.6),
            at => Assert.Equal(at.Y > 3.6 ? -9999 : at.Y / ((2 * c) - Math.Sqrt(9 * g * 0.1)), at.Value, 0.03));
    }

    [TheoryNeeding(Gdal)]
    [InlineData("EPSG:32633", "GTiff")]
    [InlineData("+proj=tmerc +lon_0=13.3 +k=0.9999 +x_0=1000 +ellps=GRS80 +units=us-ft", "AAIGrid")]
    public void Every_map_has_the_system_and_the_place_of_the_terrain(string system, string format) => AssertSystem(system, format);

    [TheoryNeeding(Gdal)]
    [Trait("Category", "Slow")]
    [InlineData("EPSG:32755", "GTiff")]
    [InlineData("EPSG:25832", "GTiff")]
    [InlineData("EPSG:26918", "GTiff")]
    [InlineData("EPSG:6339", "GTiff")]
    [InlineData("EPSG:28355", "GTiff")]
    [InlineData("EPSG:7856", "GTiff")]
    [InlineData("EPSG:27700", "GTiff")]
    [InlineData("EPSG:28992", "GTiff")]
    [InlineData("EPSG:2154", "GTiff")]
    [InlineData("EPSG:32633", "AAIGrid")]
    [InlineData("EPSG:2056", "AAIGrid")]
    [InlineData("EPSG:2263", "netCDF")]
    public void So_has_every_map_in_other_systems(string system, string format) => AssertSystem(system, format);

    [FactNeeding(Gdal)]
    [Trait("Category", "Slow")]
    public void A_code_without_a_known_definition_goes_where_a_code_is_enough()
    {
        using var work = new Workspace(Lake);
        var terrain = Terrain(work, "EPSG:2056", "GTiff");

        var warned = work.Run("b", terrain, "output.formats=csv");
        work.Run("a", terrain);

        Assert.Matches("no .prj file.*EPSG:2056", warned.Error);
        Assert.DoesNotContain("max_depth.prj", work.Files("b"));
        Assert.All([work.PathOf("a/max_depth.tif"), Depth(work)],
            name => Assert.EndsWith("ID[\"EPSG\",2056]]", Info(name).GetProperty("coordinateSystem").GetProperty("wkt").GetString()));
    }

    [FactNeeding(Gdal)]
    [Trait("Category", "Slow")]
    public void A_geographic_mesh_lies_on_its_globe()
    {
        using var work = new Workspace(Lake);
        string[] globe = ["mesh={coordinates: geographic, x: [10, 16], y: [40, 42], cells: [6, 4]}", "fields.b=0"];

        work.Run("a", globe);
        work.Run("mars", [.. globe, "mesh.radius=3389500"]);

        Assert.All([work.PathOf("a/max_depth.tif"), work.PathOf("a/max_depth.asc"), Depth(work)], name =>
        {
            Assert.Equal("EPSG:4326", Tool("gdalsrsinfo", "-o", "epsg", name).Trim());
            Assert.Equal([10, 42, 16, 40], Corners(Info(name)));
        });
        Assert.All([work.PathOf("mars/max_depth.tif"), work.PathOf("mars/max_depth.asc"), Depth(work, "mars")],
            name => Assert.Contains("+proj=longlat +R=3389500", Tool("gdalsrsinfo", "-o", "proj4", name), StringComparison.Ordinal));
    }

    [FactNeeding(Xarray)]
    [Trait("Category", "Slow")]
    public void Xarray_finds_the_times_the_means_the_samples_and_the_solids()
    {
        using var work = new Workspace(Lake);
        work.Run("lake");
        work.RunUntilStep("stopped", 2);
        work.Run("polar", "mesh={coordinates: polar, x: [1, 16], y: [0, pi], cells: [4, 2], stretch: {x: (16^s - 1) / 15}, solid: x > 8}",
            "fields.b=0", "output={formats: netcdf}");
        for (var dimension = 1; dimension <= 3; dimension++)
        {
            File.WriteAllText(work.CaseFile, SmallCases.Polynomial(dimension));
            work.Run($"means{dimension}", "output={formats: netcdf}");
            work.Run($"samples{dimension}", "output={formats: netcdf, samples: 2}");
        }

        Python(work, """
            lake = read('lake')
            assert list((lake.time.values - np.datetime64('1970-01-01')) / np.timedelta64(1, 'ms')) == [0, 100, 200, 250]
            assert list(read('stopped').time.values) == list(lake.time.values[:3])
            assert lake.h.dims == ('time', 'y', 'x') and list(lake.x_bounds[0]) == [500000, 500010]
            assert lake.h.isnull().sum() == 4 and lake.h.sel(x=500055, y=5600002.5).isnull().all()
            assert abs(lake.b - (lake.x - 500000) / 50 - (lake.y - 5600000) / 8).max() < 1e-9

            polar = read('polar')
            assert np.allclose(polar.x_bounds, [[1, 2], [2, 4], [4, 8], [8, 16]]) and polar.y.units == 'radian'
            assert np.allclose((polar.h * polar.volume).sum(['x', 'y']), 2.5 * np.pi * (8**2 - 1) / 2, rtol=1e-12)

            for d in 1, 2, 3:
                for kind, across, spread in ('means', 3, 1 / 12), ('samples', 6, 0):
                    data = read(f'{kind}{d}')
                    assert data.rho.dims == ('time', *'zyx'[-d:]) and data.sizes['time'] == 2 and data.sizes['x'] == across
                    exact = 3 + data.x**2 + spread + 2 * data.get('y', 0) + 4 * data.get('z', 0)
                    assert abs(data.rho[0] - exact).max(skipna=False) < 1e-13
            """);
    }

    [FactNeeding(Xarray)]
    [Trait("Category", "Slow")]
    public void Any_name_of_a_model_becomes_a_valid_one()
    {
        using var work = new Workspace("""
            { "model": "odd.law", "mesh": { "x": [0, 1], "cells": [4] }, "initial": { "ρ": 1 }, "boundaries": { "all": "periodic" },
              "time": { "end": 0 }, "output": { "formats": "netcdf" } }
            """);
        string[] names = ["time", "time_2", "_FillValue", "x_bounds", "e\u0301", new('w', 100)];
        File.WriteAllText(work.PathOf("odd.law"), "model odd\nstate ρ\ndt(ρ) + dx(ρ) = 0\nwaves dot(ex, n)\n"
            + string.Concat(names.Select((name, i) => $"let {name} = {i + 2} * ρ\n")));
        work.Run("a");

        Python(work, """
            data = read('a')
            for i, name in enumerate(['\u03c1', 'time_3', 'time_2', 'v_FillValue', 'x_bounds_2', 'e_', 'w' * 80]):
                assert np.allclose(data[name], i + 1), name
            assert data.time_3.long_name == 'time'
            """);
    }

    [Fact]
    public void A_stopped_and_an_extended_run_leave_the_files_of_an_unbroken_one()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("whole", Everything);

        work.RunUntilStep("stopped", 3, settings: Everything);
        File.Copy(work.PathOf("stopped/checkpoint.sdg"), work.PathOf("early.sdg"));
        work.Run("stopped", [.. Everything, "--resume"]);
        work.AssertSameResults("whole", "stopped");

        // As after a kill: the files have gone on beyond the checkpoint.
        File.Copy(work.PathOf("early.sdg"), work.PathOf("stopped/checkpoint.sdg"), overwrite: true);
        work.Run("stopped", [.. Everything, "--resume"]);
        work.Run("stopped", [.. Everything, "--resume"]);
        work.AssertSameResults("whole", "stopped");

        string[] gauged = [.. Everything, "output.gauges.every=0.1"];
        work.Run("gauged", gauged);
        work.Run("extended", [.. gauged, "time.end=0.3"]);
        work.Run("extended", [.. gauged, "--resume"]);
        work.AssertSameResults("gauged", "extended");
    }

    [Fact]
    public void A_resumed_run_keeps_what_it_cannot_continue_and_names_what_is_lost()
    {
        using var work = new Workspace(SmallCases.Flood);
        work.Run("plain", "output.formats=csv");
        work.Run("a", Everything);
        var records = File.ReadAllBytes(work.PathOf("a/solution.nc"));

        var late = work.Try("plain", [.. Everything, "--resume"]);
        var finer = work.Try("a", [.. Everything, "--resume", "output.samples=2"]);

        Assert.Equal((2, 2), (late.Status, finer.Status));
        Assert.Contains("geotiff in output.formats was not set", late.Error, StringComparison.Ordinal);
        Assert.Contains("solution.nc: does not have the variables", finer.Error, StringComparison.Ordinal);
        Assert.Equal(records, File.ReadAllBytes(work.PathOf("a/solution.nc")));
        File.WriteAllBytes(work.PathOf("a/solution.nc"), records[..^1]);
        Assert.Contains("records from before the checkpoint", work.Run("a", [.. Everything, "--resume"]).Error, StringComparison.Ordinal);
        Assert.Equal(records, File.ReadAllBytes(work.PathOf("a/solution.nc")));
    }

    [Theory]
    [InlineData("2D mesh of equal cells", "mesh.stretch.x=s^2")]
    [InlineData("2D mesh of equal cells", "mesh={x: [0, 1], cells: 4}", "fields.b=0", "initial.q=0")]
    [InlineData("Lower output.samples", "mesh={x: [0, 1], y: [0, 1], cells: [800, 800]}", "scheme.degree=1", "output.samples=32")]
    public void What_a_format_cannot_hold_is_refused_before_the_run(string message, params string[] settings)
    {
        using var work = new Workspace(Lake);

        var result = work.Try("a", settings);

        Assert.Equal(2, result.Status);
        Assert.Matches($"output.formats.*{message}", result.Error);
    }

    private static void AssertSystem(string system, string format)
    {
        using var work = new Workspace(Lake);
        work.Run("a", Terrain(work, system, format));

        var expected = Tool("gdalsrsinfo", "-o", "proj4", work.PathOf("terrain." + Extension(format)));
        Assert.All([work.PathOf("a/max_speed.tif"), work.PathOf("a/arrival_time.asc"), Depth(work)], name =>
        {
            var info = Info(name);
            Assert.Equal(expected.Trim(), info.GetProperty("coordinateSystem").GetProperty("proj4").GetString());
            Assert.Equal([500000, 5600020, 500060, 5600000], Corners(info));
        });
    }

    private static string Extension(string format) => format switch { "GTiff" => "tif", "AAIGrid" => "asc", _ => "nc" };

    /// <summary>Has GDAL save a terrain, and returns the setting that uses it.</summary>
    private static string Terrain(Workspace work, string system, string format)
    {
        File.WriteAllText(work.PathOf("plain.asc"), "ncols 3\nnrows 2\nxllcorner 499990\nyllcorner 5599990\ncellsize 30\n1 2 3\n0 1 2\n");
        var name = "terrain." + Extension(format);
        Tool("gdal_translate", "-q", "-of", format, "-a_srs", system, work.PathOf("plain.asc"), work.PathOf(name));
        return $"fields.b={{file: {name}}}";
    }

    private static string Depth(Workspace work, string folder = "a") => $"NETCDF:\"{work.PathOf(folder + "/solution.nc")}\":h";

    private static JsonElement Info(string name) => JsonElement.Parse(Tool(Gdal, "-json", "-proj4", name));

    private static double[] Corners(JsonElement info) =>
        [.. ((string[])["upperLeft", "lowerRight"])
            .SelectMany(corner => info.GetProperty("cornerCoordinates").GetProperty(corner).EnumerateArray()).Select(at => at.GetDouble())];

    private static Pixel[] Pixels(string path, int band = 1) =>
        [.. Tool("gdal_translate", "-q", "-of", "XYZ", "-b", $"{band}", path, "/vsistdout/")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture)))
            .Select(row => new Pixel(row[0], row[1], row[2]))];

    private static void Python(Workspace work, string script) => Tool(Tools.Python, "-c",
        $"import sys, numpy as np, xarray\ndef read(run): return xarray.open_dataset(f'{{sys.argv[1]}}/{{run}}/solution.nc')\n{script}",
        work.PathOf(""));

    /// <summary>The reader must not even warn.</summary>
    private static string Tool(params string[] words)
    {
        var result = ExternalProgram.Run(words);
        Assert.True(result is { Status: 0, Error: "" }, result.Error);
        return result.Out;
    }

    private sealed record Pixel(double X, double Y, double Value);
}
