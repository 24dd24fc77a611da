using SpecializedDG.Cases.Input;
using SpecializedDG.Models;
using SpecializedDG.Tests.Solving;

namespace SpecializedDG.Tests.NewModels;

/// <summary>Two laws unlike any that is shipped: an elastic solid, and a mixture of two gases.</summary>
public sealed class SolidAndMixtureTests : SolverRuns
{
    private const string Elastic = """
        model elastic
        dimensions 2
        state vector v, sxx, syy, sxy
        dt(v) - div([[sxx, sxy], [sxy, syy]]) = 0
        dt(sxx) - div([4 * v.x, 2 * v.y]) = 0
        dt(syy) - div([2 * v.x, 4 * v.y]) = 0
        dt(sxy) - div([v.y, v.x]) = 0
        waves -2, -1, 0, 1, 2
        wall
          v = v
          sxx = if(abs(n.x) > 0.5, -sxx, sxx)
          syy = if(abs(n.y) > 0.5, -syy, syy)
          sxy = -sxy
        """;

    // Baer and Nunziato's model.
    private const string Mixture = """
        model mixture
        dimensions 1
        state share, r1, m1, E1, r2, m2, E2
        let u1 = m1 / r1
        let u2 = m2 / r2
        let p1 = 0.4 * (E1 - m1 * u1 / 2) / share
        let p2 = 0.4 * (E2 - m2 * u2 / 2) / (1 - share)
        let c1 = sqrt(1.4 * p1 * share / r1)
        let c2 = sqrt(1.4 * p2 * (1 - share) / r2)
        dt(share) + u1 * dx(share) = 0
        dt(r1) + dx(m1) = 0
        dt(m1) + dx(m1 * u1 + share * p1) = p2 * dx(share)
        dt(E1) + dx((E1 + share * p1) * u1) = p2 * u1 * dx(share)
        dt(r2) + dx(m2) = 0
        dt(m2) + dx(m2 * u2 + (1 - share) * p2) = -p2 * dx(share)
        dt(E2) + dx((E2 + (1 - share) * p2) * u2) = -p2 * u1 * dx(share)
        waves between min(u1 - c1, u2 - c2), max(u1 + c1, u2 + c2)
        positive share, 1 - share, r1, r2, p1, p2
        """;

    // Lamé's mode of a square with free sides, in which every stress starts as 0.
    private Case Plate(params string[] settings) => Read(Gas,
    [
        "model=" + Save("elastic.law", Elastic), "mesh={x: [0,1], y: [0,1], cells: 8}", "initial=null", "boundaries.all=wall",
        "time.end=1", "define.w=sqrt(2)*pi",
        "exact={v: [cos(pi*x)*sin(pi*y)*cos(w*t), -sin(pi*x)*cos(pi*y)*cos(w*t)], sxx: -2*pi/w*sin(pi*x)*sin(pi*y)*sin(w*t), "
        + "syy: -sxx, sxy: 0}", .. settings,
    ]);

    [Fact]
    public void A_component_that_starts_as_0_sends_no_smooth_wave_to_subcells() => Assert.Equal(0, Finished(Plate()).Progress.LimitedCells);

    [Fact]
    public void A_tensor_kept_as_scalars_gets_a_warning_on_a_curved_mesh_alone()
    {
        Assert.Empty(Plate("mesh.stretch.x=s^2").Warnings);
        Mentions(Assert.Single(Plate("mesh.coordinates=polar", "mesh.x=[1,2]").Warnings), "elastic", "tensor", "polar");
    }

    [Fact]
    public void Shipped_laws_treat_all_directions_alike() => Assert.Empty(
        from name in ShippedModels.Names
        let model = Language.Model.Read(ShippedModels.Text(name)!).Model!
        where model.Dimensions.Contains(2) && !Language.Physics.Isotropy.Holds(model.Expand(2))
        select name);

    // The contact's speed is the root of its four jump conditions, with the wave curves of each gas.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_contact_of_a_product_keeps_its_speed()
    {
        var solution = Finished(Read(
            Gas, "model=" + Save("mixture.law", Mixture), "mesh.cells=1600", "time.end=0.2", "boundaries.all=outflow",
            "initial={share: if(x < 0.5, 0.8, 0.3), r1: share, u1: 0, p1: 1, r2: if(x < 0.5, 0.04, 0.7), u2: 0, p2: if(x < 0.5, 0.3, 1)}"))
            .Solution;
        var means = new double[solution.Columns.Count];
        var plateau = Enumerable.Range(560, 200).Average(cell =>
        {
            solution.Means(cell, means);
            return means[2] / means[1];
        });

        Assert.Equal(0.068352, plateau, 0.01 * 0.068352);
    }
}
