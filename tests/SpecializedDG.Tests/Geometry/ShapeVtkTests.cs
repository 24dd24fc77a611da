using System.Numerics;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Geometry;

public sealed class ShapeVtkTests
{
    /// <summary>The vector has the same components along the local axes everywhere, and p is the first coordinate.</summary>
    internal const string Case = """
        {
          "model": "acoustics", "scheme": { "degree": 1, "limiter": "none", "equilibrium": "none" }, "boundaries": { "all": "wall" },
          "mesh": { "coordinates": "polar", "x": [1, 3], "y": [0, "1.5 * pi"], "cells": [4, 3],
            "stretch": { "x": "s^2" }, "solid": "x > 2.2 and y < 1" },
          "initial": { "p": "x", "u": [1, 2] }, "time": { "end": 0 }, "output": { "formats": ["csv", "vtk"] }
        }
        """;

    private const float Rounding = 1e-5f;

    // Chords over 0.2 radians cut 0.7% off a disc, and a sphere has two angles.
    private const double Chords = 0.02;

    [Fact]
    public void A_sector_has_its_true_area_without_the_solid_cell()
    {
        var grid = Run();

        // The solid cell is a quarter turn of the ring from 1 + 2 (3/4)^2 outward.
        grid.AssertFills((0.75 * Math.PI * (9 - 1)) - (0.25 * Math.PI * (9 - (2.125 * 2.125))), _ => Vector3.UnitZ);
        Assert.All(grid.Points.Zip(grid.Pressures), each => Assert.Equal(each.First.Length(), each.Second, Rounding));
        grid.AssertVectors(at => (at + (2 * Vector3.Cross(Vector3.UnitZ, at))) / at.Length());
    }

    [Theory]
    [InlineData("\"components\": 3, \"cells\": [1, 2]", 2)]
    [InlineData("\"z\": [0, 5], \"cells\": [4, 2, 1]", 3)]
    public void A_spherical_shell_has_its_axis_along_y(string more, int dimension)
    {
        var grid = Run($$"""{ "coordinates": "spherical", "x": [1, 2], "y": [0.5, 2.5], {{more}} }""", "[1, 2, 3]");

        grid.AssertFills(dimension == 2 ? 4 - 1 : (8 - 1) / 3.0 * (Math.Cos(0.5) - Math.Cos(2.5)) * 5, _ => Vector3.UnitZ);
        grid.AssertVectors(at =>
        {
            var (up, east) = (Vector3.Normalize(at), Vector3.Normalize(Vector3.Cross(Vector3.UnitY, at)));
            return up + (2 * Vector3.Cross(east, up)) + (3 * east);
        });
    }

    [Fact]
    public void A_geographic_mesh_lies_on_its_sphere_and_faces_outward()
    {
        var grid = Run("""{ "coordinates": "geographic", "radius": 2, "x": [-60, 120], "y": [-30, 30], "cells": [2, 2] }""");

        grid.AssertFills(Math.PI * 2 * 2, Vector3.Normalize);
        grid.AssertVectors(at =>
        {
            var east = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, at));
            return east + (2 * Vector3.Cross(at / 2, east));
        });
    }

    private static Grid Run(string? mesh = null, string vector = "[1, 2]")
    {
        using var work = new Workspace(Case);
        work.Run("a", [$"initial.u={vector}", .. mesh is null ? [] : new[] { "mesh=" + mesh }]);
        return new(XDocument.Parse(work.Text("a/frames/frame-0000.vtu")));
    }

    private sealed class Grid(XDocument file)
    {
        public Vector3[] Points => Vectors("Points");

        public double[] Pressures => Numbers<double>("p");

        public void AssertVectors(Func<Vector3, Vector3> expected) =>
            Assert.All(Points.Zip(Vectors("u")), each => Assert.Equal(0, Vector3.Distance(expected(each.First), each.Second), Rounding));

        /// <summary>Each cell has a positive volume or, seen from where the normal points, a positive area.</summary>
        public void AssertFills(double expected, Func<Vector3, Vector3> normal)
        {
            var (points, corners) = (Points, Numbers<int>("offsets")[0]);
            var sizes = Numbers<int>("connectivity").Select(index => points[index]).Chunk(corners).Select(p => corners == 4
                ? Vector3.Dot(Vector3.Cross(p[2] - p[0], p[3] - p[1]), normal(p[0])) / 2
                : Vector3.Dot(Vector3.Cross(p[2] - p[0] + p[6] - p[4], p[3] - p[1] + p[7] - p[5]), p[4] - p[0] + p[6] - p[2]) / 16)
                .ToList();
            Assert.All(sizes, size => Assert.True(size > 0));
            Assert.Equal(1, sizes.Sum() / expected, Chords);
        }

        private Vector3[] Vectors(string name) =>
            [.. Numbers<double>(name).Chunk(3).Select(v => new Vector3((float)v[0], (float)v[1], (float)v[2]))];

        private T[] Numbers<T>(string name)
            where T : struct
        {
            var text = file.Descendants("DataArray").Single(array => (string?)array.Attribute("Name") == name).Value;
            return MemoryMarshal.Cast<byte, T>(Convert.FromBase64String(text).AsSpan(sizeof(long))).ToArray();
        }
    }
}
