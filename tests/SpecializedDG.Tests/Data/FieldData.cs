using System.Globalization;
using SpecializedDG.Cases.Input;
using SpecializedDG.Tests.Input;
using SpecializedDG.Tests.Runs;

namespace SpecializedDG.Tests.Data;

/// <summary>A basin whose data come from files, and other people's programs to write those.</summary>
public abstract class FieldData : CaseFolder
{
    protected const string Basin = """
        {
          "model": "shallow_water",
          "mesh": { "x": [0, 40], "y": [0, 20], "cells": [4, 2] },
          "initial": { "h": 1, "q": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 1 }
        }
        """;

    protected static double Bed(Case source, double x, double y, double hair = 0) => At(source.Problem.Fields!, 2, x, y, hair: hair)[0];

    protected static void Tool(params string[] words)
    {
        var result = ExternalProgram.Run(words);
        Assert.True(result.Status == 0, result.Error);
    }

    protected Case Terrain(string file, params string[] settings) => Read(Basin, [$"fields.b.file={file}", .. settings]);

    /// <summary>Saves an ESRI ASCII grid with its corner at the origin, from the value in each column and row from the south.</summary>
    protected string Grid(string name, int columns, int rows, double size, Func<int, int, double> value, string more = "") => Save(name,
        FormattableString.Invariant($"ncols {columns}\nnrows {rows}\nxllcorner 0\nyllcorner 0\ncellsize {size}\n{more}")
        + string.Concat(Enumerable.Range(0, rows).Reverse().Select(j =>
            string.Join(' ', Enumerable.Range(0, columns).Select(i => value(i, j).ToString(CultureInfo.InvariantCulture))) + "\n")));

    protected string Translate(string source, string name, string options)
    {
        var path = Path.Combine(Folder, name);
        Tool(["gdal_translate", "-q", "--config", "GDAL_PAM_ENABLED", "NO",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), source, path]);
        return path;
    }

    /// <summary>Makes a NetCDF file of a kind from its description in CDL.</summary>
    protected string Generate(string kind, string description)
    {
        var path = Path.Combine(Folder, "data.nc");
        Tool("ncgen", "-k", kind, "-o", path, Save("data.cdl", $"netcdf data {{\n{description}\n}}"));
        return path;
    }
}
