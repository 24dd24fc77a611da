namespace SpecializedDG.Tests.Runs;

internal static class SmallCases
{
    public const string ShockTube = """
        {
          "model": "euler",
          "mesh": { "x": [0, 1], "cells": [23] },
          "fields": { "phi": "x / 4" },
          "initial": { "rho": "if(x < 0.5, 1, 0.125)", "u": 0, "p": "if(x < 0.5, 1, 0.1)" },
          "boundaries": { "all": "wall" },
          "time": { "end": 0.3 },
          "output": { "every": 0.1, "gauges": { "every": 0.025, "points": { "a": [0.3], "b": [0.9] } } }
        }
        """;

    public const string DensityWave = """
        {
          "model": "euler",
          "mesh": { "x": [0, 2], "cells": [10] },
          "exact": { "rho": "1 + 0.2 * sin(pi * (x - t))", "u": 1, "p": 1 },
          "boundaries": { "all": "periodic" },
          "time": { "end": 0.1 }
        }
        """;

    private const string NearAndFar = """{ "points": { "near": [103.5, 55.5], "far": [110.5, 50.5] } }""";

    /// <summary>A dam breaks in the north-west, over a dry plain.</summary>
    public const string Flood = $$"""
        {
          "model": "shallow_water",
          "mesh": { "x": [100, 111], "y": [50, 57], "cells": [11, 7] },
          "initial": { "h": "if(x < 103 and y > 54, 1, 0)", "q": [0, 0] },
          "boundaries": { "all": "wall" },
          "time": { "end": 0.4 },
          "output": { "every": 0.2, "maps": true, "formats": ["csv", "vtk", "hdf5"], "gauges": {{NearAndFar}} }
        }
        """;

    /// <summary>Gas at rest under a pressure of 2, whose density 3 + x² + 2y + 4z is a polynomial that degree 2 holds exactly.</summary>
    public static string Polynomial(int dimension) => $$"""
        {
          "model": "euler",
          "mesh": { {{Axes(dimension, "[1, 4]", "[0, 1]", "[0, 2]")}}, "cells": {{PerAxis(dimension, 3, 2, 4)}} },
          "scheme": { "equilibrium": "adiabatic" },
          "initial": { "rho": "3 + x^2 + 2*y + 4*z", "u": {{PerAxis(dimension, 0, 0, 0)}}, "p": 2 },
          "boundaries": { "all": "wall" },
          "time": { "end": 0.01 }
        }
        """;

    /// <summary>A density wave that crosses a periodic box diagonally, on cell counts that 2, 3 and 4 do not divide.</summary>
    public static string DiagonalWave(int dimension) => $$"""
        {
          "model": "euler",
          "mesh": { {{Axes(dimension, "[0, 2]", "[0, 2]", "[0, 2]")}}, "cells": {{PerAxis(dimension, 7, 5, 5)}} },
          "exact": { "rho": "1 + 0.2 * sin(pi * (x + y + z - {{dimension}} * t))", "u": {{PerAxis(dimension, 1, 1, 1)}}, "p": 1 },
          "boundaries": { "all": "periodic" },
          "time": { "end": 0.04 },
          "output": { "every": 0.02, "gauges": { "points": {{Corners(dimension)}} } }
        }
        """;

    private static string Axes(int dimension, params string[] ranges) =>
        string.Join(", ", "xyz"[..dimension].Zip(ranges, (axis, range) => $"\"{axis}\": {range}"));

    private static string PerAxis(int dimension, params int[] values) => $"[{string.Join(',', values[..dimension])}]";

    private static string Corners(int dimension) =>
        $$"""{ "low": {{PerAxis(dimension, 0, 0, 0)}}, "high": {{PerAxis(dimension, 2, 2, 2)}} }""";
}
