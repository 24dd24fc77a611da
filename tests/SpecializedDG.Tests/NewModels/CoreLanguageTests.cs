using SpecializedDG.Tests.Verification;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Models without optional clauses get the whole solver. Each row compiles kernels of its own.</summary>
public sealed class CoreLanguageTests : WholeRuns
{
    private const string Arteries = """
        model blood
        dimensions 1
        parameter ρ = 1060
        field A0, β
        state A, vector Q
        let u = Q / A
        let p = β * (sqrt(A) - sqrt(A0))
        let c = sqrt(β * sqrt(A) / (2 * ρ))
        dt(A) + div(Q) = 0
        dt(Q) + div(outer(Q, u) + β * A^1.5 / (3 * ρ) * I) = A / ρ * grad(β * sqrt(A0)) - 2 * A^1.5 / (3 * ρ) * grad(β)
        waves dot(u, n) - c, dot(u, n) + c
        positive A
        equilibrium flow
          Q
          H = dot(u, u) / 2 + p / ρ
        """;

    // Its names are words of C#.
    private const string Tracers = """
        model class
        field b
        state h, vector q, vector this, double
        let u = q / h
        dt(h) + div(q) = 0
        dt(q) + div(outer(q, u) + h^2 / 2 * I) = -h * grad(b)
        dt(this) + div(outer(this, u)) = 0
        dt(double) + div(double * u) = 0
        waves dot(u, n) - sqrt(h), dot(u, n), dot(u, n) + sqrt(h)
        positive h
        equilibrium return
          q
          energy = dot(u, u) / 2 + h + b
          new = this / h
          int = double / h
        """;

    [Fact]
    public void A_scalar_law_is_balanced_and_accurate() => Assert.All(["burgers/steady", "burgers/moving"], name => Passes(Shipped(name)));

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void A_flux_with_two_fields_is_balanced_in_SI_units(string space)
    {
        Save("blood.law", Arteries);
        Passes(Save("case.json", """
            {
              "model": "blood.law",
              "mesh": { "x": [0, 0.16], "cells": [40] },
              "fields": { "A0": "pi*(0.004 + 0.001*exp(-2000*(x - 0.08)^2))^2", "β": "1e8/pi*(1 + x)" },
              "initial": { "Q": 1e-4, "H": 10 },
              "boundaries": { "all": "initial" },
              "time": { "end": 0.01 },
              "expect": { "drift": { "A": { "linf": { "relative": 1e-13 } }, "Q_x": { "linf": { "relative": 1e-13 } } } }
            }
            """), $"scheme.space={space}");
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_state_with_two_vectors_is_balanced_along_an_axis()
    {
        Save("tracers.law", Tracers);
        const string RoundOff = """{ "linf": 1e-13 }""";
        Passes(Save("case.json", $$"""
            {
              "model": "tracers.law",
              "mesh": { "x": [0, 1], "y": [0, 1], "cells": [3, 9] },
              "fields": { "b": "0.1*sin(2*pi*y)" },
              "initial": { "q": [0, 0.2], "energy": 1.5, "new": [0, 2], "int": 3 },
              "boundaries": { "all": "periodic" },
              "time": { "end": 0.2 },
              "expect": { "drift": { "h": {{RoundOff}}, "q_y": {{RoundOff}}, "this_y": {{RoundOff}}, "double": {{RoundOff}} } }
            }
            """));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("lax-friedrichs")]
    [InlineData("hll")]
    [InlineData("roe")]
    public void A_generic_flux_opens_a_transonic_fan(string flux) => Passes(Save("case.json", """
        {
          "model": "burgers",
          "mesh": { "x": [-1, 1], "cells": [100] },
          "initial": { "u": "sign(x)" },
          "exact": { "u": "clamp(x/t, -1, 1)" },
          "boundaries": { "all": "outflow" },
          "time": { "end": 0.5 },
          // Half a cell of the jump; an expansion shock would leave 0.5.
          "expect": { "errors": { "u": { "l1": 0.02 } } }
        }
        """), $"scheme.flux={flux}");
}
