using SpecializedDG.Tests.Verification;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Sonic points and obstacles in models that declare no inverse.</summary>
[Trait("Category", "Slow")]
public sealed class ChokedFlowTests : WholeRuns
{
    private const string Channel = """
        model channel
        dimensions 1
        parameter g = 9.81
        field b, w
        state A, vector Q
        let h = A / w
        let u = Q / A
        dt(A) + div(Q) = 0
        dt(Q) + div(outer(Q, u) + g * A * h / 2 * I) = g * h^2 / 2 * grad(w) - g * A * grad(b)
        waves dot(u, n) - sqrt(g * h), dot(u, n) + sqrt(g * h)
        positive A
        equilibrium flow
          Q
          energy = dot(u, u) / 2 + g * (h + b)
        """;

    private const string Road = """
        model road
        dimensions 1
        field lanes
        state cars
        let flow = cars * (1 - cars / lanes)
        dt(cars) + div(flow * ex) = 0
        waves (1 - 2 * cars / lanes) * dot(ex, n)
        equilibrium steady
          flow
        """;

    [Theory]
    [InlineData("scheme.space=collocated")]
    [InlineData("scheme.space=modal")]
    [InlineData("scheme.degree=3", "mesh.cells=[100]")]
    public void A_flow_that_is_critical_on_a_face_holds(params string[] settings)
    {
        Save("channel.law", Channel);
        Passes(Save("case.json", """
            {
              "model": "channel.law",
              "mesh": { "x": [0, 25], "cells": [200] },
              "fields": { "b": "max(0, 0.2 - 0.05*(x - 10)^2)", "w": 1 },
              "initial": { "Q": 1.53, "energy": "1.5*(g*1.53)^(2/3) + g*0.2" },
              "guess": { "h": "if(x < 10, 1, 0.4)" },
              "boundaries": { "all": "initial" },
              "time": { "end": 2 },
              "expect": { "drift": { "A": { "linf": 1e-12 }, "Q_x": { "linf": 1e-12 } } }
            }
            """), settings);
    }

    // On the obstacle the flow is critical, so its head is b + 1.5 (Q² / (g w²))^(1/3). The depth is the subsonic one with that head.
    [Theory]
    [InlineData("fields.b=if(4 < x < 6, 0.5, 0)", 1.366489)]
    [InlineData("fields.w=if(4 < x < 6, 0.4, 1)", 1.671056)]
    public void An_obstacle_raises_the_water_until_the_flow_over_it_is_critical(string obstacle, double depth)
    {
        Save("channel.law", Channel);
        Passes(Save("case.json", """
            {
              "model": "channel.law",
              "define": { "depth": 0 },
              "mesh": { "x": [0, 10], "cells": [40] },
              "fields": { "w": 1 },
              "initial": { "h": "if(x < 6, 0.7 - b, 0.2)", "u": 0 },
              "boundaries": { "left": { "Q": 1.53 }, "right": "outflow" },
              "time": { "end": 80 },
              "expect": { "bounds": { "A": { "max": ["0.998*depth", "1.002*depth"] } } }
            }
            """), obstacle, FormattableString.Invariant($"define.depth={depth}"));
    }

    // Over a cliff the water leaves as in Ritter's dam break, whatever lies below. Rusanov's flux would draw the last cell down further.
    [Fact]
    public void Water_runs_off_a_step_that_is_taller_than_the_water_below()
    {
        Save("channel.law", Channel);
        Passes(Save("case.json", """
            {
              "model": "channel.law",
              "mesh": { "x": [-5, 5], "cells": [100] },
              "scheme": { "flux": "hll" },
              "fields": { "b": "if(x < 0, 5, 0)", "w": 1 },
              "initial": { "h": "if(x < 0, 0.3, 2)", "u": 0 },
              "boundaries": { "all": "wall" },
              "time": { "end": 1 },
              // At the brink the depth is 4/9 of 0.3; the last centre, 0.05 from it, has 0.137.
              "expect": { "bounds": { "A": { "min": [0.125, 0.145] } }, "conserved": { "A": 1e-13 } }
            }
            """));
    }

    // The Rankine-Hugoniot conditions bring a gas with ρ = u = p = 1 to rest at ρ = 2.0792, p = 2.9266.
    // The gas in the pinhole has expanded from that.
    [Fact]
    public void A_pinhole_reflects_a_flow_like_a_wall() => Passes(Save("case.json", """
        {
          "model": "nozzle",
          "mesh": { "x": [-1, 1], "cells": [100] },
          "fields": { "area": "if(x < 0, 1, 1e-3)" },
          "initial": { "rho": 1, "u": "if(x < 0, 1, 0)", "p": 1 },
          "boundaries": { "all": "outflow" },
          "time": { "end": 0.5 },
          "expect": { "bounds": { "rho": { "max": [2.05, 2.11] }, "p": { "max": [2.88, 2.97] } } }
        }
        """));

    // One lane carries at most 1/4, at the density 1/2. Two lanes carry that at 1 ± √(1/2); the shock's speed is 1 − (left + right) / 2.
    [Theory]
    [InlineData("if(x < 0, 2, 1)", "if(x < 0, 0.6, 0.2)",
        "if(x < (0.2 - sqrt(1/8))*t, 0.6, if(x < 0, 1 + sqrt(1/2), max(0.2, (1 - x/t)/2)))")]
    [InlineData("if(x < 0, 1, 2)", "if(x < 0, 0.9, 0.1)", "if(x < 0, min(0.9, (1 - x/t)/2), clamp(1 - x/t, 0.1, 1 - sqrt(1/2)))")]
    public void A_single_lane_carries_its_full_capacity(string lanes, string start, string exact)
    {
        Save("road.law", Road);
        Passes(Save("case.json", """
            {
              "model": "road.law",
              "mesh": { "x": [-1, 1], "cells": [200] },
              "boundaries": { "all": "outflow" },
              "time": { "end": 1 },
              // A cell of a unit jump.
              "expect": { "errors": { "cars": { "l1": 0.01 } } }
            }
            """), $"fields.lanes={lanes}", $"initial.cars={start}", $"exact.cars={exact}");
    }

    [Fact]
    public void Without_a_guess_a_scalar_law_takes_the_root_whose_wave_runs_forward()
    {
        Save("road.law", Road);
        Passes(Save("case.json", """
            {
              "model": "road.law",
              "mesh": { "x": [0, 1], "cells": [40] },
              "fields": { "lanes": "2 + 0.5*sin(2*pi*x)" },
              "initial": { "flow": 0.2 },
              "exact": { "cars": "lanes/2*(1 - sqrt(1 - 0.8/lanes))" },
              "boundaries": { "all": "periodic" },
              "time": { "end": 0.5 },
              "expect": { "drift": { "cars": { "linf": 1e-14 } }, "errors": { "cars": { "l1": 1e-6 } } }
            }
            """));
    }
}
