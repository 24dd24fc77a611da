using SpecializedDG.Tests.Verification;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Sound laws whose waves cross or crowd, or whose formulas reach 0.</summary>
[Trait("Category", "Slow")]
public sealed class AwkwardLawTests : WholeRuns
{
    [Theory]
    [InlineData("rusanov")]
    [InlineData("hll")]
    [InlineData("roe")]
    public void A_parameter_may_reverse_the_order_of_the_waves(string flux)
    {
        Save("pair.law",
            "model pair\ndimensions 1\nparameter a = 1\nstate u, v\ndt(u) + dx(a * u) = 0\ndt(v) + dx(2 * a * v) = 0\nwaves a, 2 * a");
        Passes(Save("case.json", """
            {
              "model": "pair.law",
              "parameters": { "a": -1 },
              "mesh": { "x": [0, 1], "cells": [40] },
              "exact": { "u": "sin(2*pi*(x + t))", "v": "cos(2*pi*(x + 2*t))" },
              "boundaries": { "all": "periodic" },
              "time": { "end": 1 },
              "expect": { "errors": { "u": { "l1": 1e-4 }, "v": { "l1": 1e-4 } } }
            }
            """), $"scheme.flux={flux}");
    }

    [Fact]
    public void Roes_flux_survives_five_waves_that_nearly_coincide()
    {
        Save("mhd.law", """
            model mhd
            dimensions 1
            parameter Bx = 1e-5
            state rho, mx, my, mz, By, Bz, E
            let u = mx / rho
            let v = my / rho
            let w = mz / rho
            let B2 = Bx^2 + By^2 + Bz^2
            let p = E - rho * (u^2 + v^2 + w^2) / 2 - B2 / 2
            let total = p + B2 / 2
            let both = (2 * p + B2) / rho
            let alfven = Bx / sqrt(rho)
            let fast = sqrt((both + sqrt(both^2 - 8 * p / rho * alfven^2)) / 2)
            let slow = alfven * sqrt(2 * p / rho) / fast
            dt(rho) + dx(mx) = 0
            dt(mx) + dx(mx * u + total) = 0
            dt(my) + dx(my * u - Bx * By) = 0
            dt(mz) + dx(mz * u - Bx * Bz) = 0
            dt(By) + dx(By * u - Bx * v) = 0
            dt(Bz) + dx(Bz * u - Bx * w) = 0
            dt(E) + dx((E + total) * u - Bx * (u * Bx + v * By + w * Bz)) = 0
            waves u - fast, u - alfven, u - slow, u, u + slow, u + alfven, u + fast
            positive rho, p
            """);

        // The total pressure is uniform, so the jump is carried with the flow.
        const string Field = "if(behind, 1, 0.6)";
        Passes(Save("case.json", $$"""
            {
              "model": "mhd.law",
              "define": { "behind": "x < 0.5 + 0.3*t" },
              "mesh": { "x": [0, 1], "cells": [100] },
              "scheme": { "flux": "roe" },
              "exact": { "rho": "if(behind, 1, 0.5)", "u": 0.3, "v": 0, "w": 0, "By": "{{Field}}", "Bz": 0.2, "p": "1.5 - By^2/2" },
              "boundaries": { "all": "outflow" },
              "time": { "end": 0.2 },
              // Two cells of the jump.
              "expect": { "errors": { "rho": { "l1": 0.01 } } }
            }
            """));
    }

    [Fact]
    public void A_fractional_power_of_0_is_0()
    {
        Save("sheet.law", "model sheet\ndimensions 1\nstate h\ndt(h) + dx(abs(h)^(5 / 3)) = 0\nwaves 5 / 3 * sign(h) * abs(h)^(2 / 3)");
        Passes(Save("case.json", """
            {
              "model": "sheet.law",
              "mesh": { "x": [0, 1], "cells": [100] },
              "exact": { "h": "if(x < 0.2 + t, 1, 0)" },
              "boundaries": { "all": "outflow" },
              "time": { "end": 0.5 },
              "expect": { "errors": { "h": { "l1": 0.01 } } }
            }
            """));
    }
}
