using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Verification;

public sealed class ShockPropertyTests : WholeRuns
{
    private const string Square = "mesh={x: [-1,1], y: [-1,1], cells: 13}";

    public static TheoryData<string, string> Schemes =>
        new() { { "collocated", "auto" }, { "collocated", "tvb" }, { "modal", "auto" }, { "modal", "tvb" } };

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Mass_heat_and_momentum_are_conserved_while_the_limiter_works(string space, string limiter)
    {
        string[] ripa =
            ["model=ripa", Square, $"scheme={{space: {space}, limiter: {limiter}}}", "time.end=0.15", "define.dam=(x - 0.2)^2 + y^2 < 0.2"];
        var closed = Read(Water, [.. ripa, "fields.b=0.3*sin(3*x + y)",
            "initial={surface: if(dam, 3, 1), u: 0, theta: if(dam, 1, 2)}", "expect.conserved={h: 1e-13, htheta: 1e-13}"]);
        var periodic = Read(Water, [.. ripa, "boundaries.all=periodic", "initial={h: if(dam, 3, 1), u: [1, -0.5], theta: if(dam, 1, 2)}",
            "expect.conserved={h: 1e-13, htheta: 1e-13, q_x: 1e-13, q_y: 1e-13}"]);

        Assert.All([closed, periodic], source =>
        {
            Assert.True(Solve(source).Progress.LimitedCells > 0);
            Passes(source.Path, source.Overrides);
        });
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Mirrored_input_gives_mirrored_output(string space, string limiter)
    {
        double[][] Tube(int side) => Solve(Read(
            Gas, $"scheme={{space: {space}, limiter: {limiter}}}", "mesh={x: [-1,1], cells: 61}",
            "time.end=0.4", $"define={{side: {side}, s: side*x}}", "fields.phi=0.5*s + if(s > 0.4, 0.1, 0)",
            "initial={rho: if(s < 0.1, 1, 0.125), u: side*if(s < 0.1, 0.75, 0), p: if(s < 0.1, 1, 0.1)}")).Means;

        Assert.InRange(
            Tube(1).Zip(Tube(-1).Reverse(), (cell, image) => Math.Abs(cell[0] - image[0]) + Math.Abs(cell[1] + image[1])).Max(), 0, 1e-10);
    }

    [Theory]
    [InlineData("collocated", "rusanov")]
    [InlineData("collocated", "lax-friedrichs")]
    [InlineData("collocated", "hll")]
    [InlineData("collocated", "hllc")]
    [InlineData("collocated", "roe")]
    [InlineData("modal", "rusanov")]
    [InlineData("modal", "lax-friedrichs")]
    [InlineData("modal", "hll")]
    [InlineData("modal", "hllc")]
    [InlineData("modal", "roe")]
    public void A_centred_hump_between_four_walls_stays_symmetric(string space, string flux) => Passes(
        Save("case.json", Water), Square, $"scheme={{space: {space}, flux: {flux}}}", "time.end=0.4", "fields.b=0.2*(x^2 + y^2)",
        "initial.surface=1 + exp(-20*(x^2 + y^2))", "expect={symmetry: {x: 1e-10, y: 1e-10, xy: 1e-10}, conserved: {h: 1e-13}}");

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_jump_on_a_face_is_the_same_with_either_comparison(string space, string limiter)
    {
        double[][] Dam(string less) => Solve(Read(
            Water, $"scheme={{space: {space}, limiter: {limiter}}}", "mesh.cells=30", "time.end=0.1",
            $"fields.b=if(x {less} 0.7, 0, 0.4)", $"initial.surface=if(x {less} 0.3, 2, 1)",
            $"boundaries.left={{q: if(x {less} 0, 5, 0)}}")).Means;

        Assert.Equal(Dam("<").SelectMany(cell => cell), Dam("<=").SelectMany(cell => cell));
    }

    [Theory]
    [InlineData("collocated", 200, 1, 1)]
    [InlineData("collocated", 201, 1, 1)]
    [InlineData("collocated", 200, -1, 1e3)]
    [InlineData("collocated", 201, -1, 1e-3)]
    [InlineData("modal", 201, 1, 1)]
    [InlineData("modal", 200, -1, 1)]
    [InlineData("modal", 200, 1, 1e-3)]
    [InlineData("modal", 201, -1, 1e3)]
    public void Transcritical_flow_holds_on_any_mesh_in_either_direction_and_in_any_unit(string space, int cells, int side, double unit)
    {
        // Scaling every length by L scales speeds and times by √L. The limits are ten times the paper's figures.
        // On 201 cells the bed has kinks inside cells, which leave the paper's scheme a quadrature error of 7e-12 unless it subtracts.
        var (inflow, outflow) = side > 0 ? ("left", "right") : ("right", "left");
        Passes(
            Shipped("paper/4.10c-transcritical"), $"scheme={{space: {space}, subtract: {cells == 201}}}",
            $"mesh={{x: [0, 25*L], cells: {cells}}}", "time.end=sqrt(L)",
            FormattableString.Invariant(
                $"define={{L: {unit}, s: 12.5 + {side}*(x/L - 12.5), q0: {side}*1.53*sqrt(5)*L^1.5, energy0: 11.0907140397782*5*L}}"),
            "fields.b=L*max(0, 0.2 - 0.05*(s - 10)^2)", "guess.h=L*if(s < 10, 1, 0.4)",
            $"boundaries={{{inflow}: {{q: q0}}, {outflow}: {{h: 0.405748088283403*L}}}}",
            "expect={drift: {h: {linf: 7.79e-12*L}, q_x: {linf: 2.75e-12*L^1.5}}}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Cells_that_fall_back_near_a_sonic_point_keep_the_mirror_image(int degree) => Passes(
        Save("case.json", Gas), "mesh={x: [-1,1], cells: 60}", $"scheme={{space: modal, degree: {degree}}}",
        "time.end=0.5", "fields.phi=x^2", "boundaries.all=outflow",
        "initial={rho: if(abs(x) < 0.3, 1, 0.125), u: 0, p: if(abs(x) < 0.3, 3, 0.1)}", "expect.symmetry={x: 1e-10}");

    [Theory]
    [InlineData(1, 80)]
    [InlineData(2, 20)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void The_automatic_limiter_spares_a_smooth_hump_on_a_coarse_mesh(int degree, int cells)
    {
        // After one period the hump is back where it began.
        var hump = Read(Gas, $"mesh={{x: [0,1], cells: {cells}}}", $"scheme.degree={degree}", "time.end=1",
            "boundaries.all=periodic", "initial={rho: 1 + exp(-100*(x - 0.5)^2), u: 1, p: 1}");
        var exact = Solve(hump.With("time.end=0", "scheme.limiter=none")).Means;
        double Error(string limiter) =>
            Solve(hump.With($"scheme.limiter={limiter}")).Means.Zip(exact, (cell, start) => Math.Abs(cell[0] - start[0])).Sum();

        Assert.InRange(Error("auto") / Error("none"), 0, 1.2);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_automatic_limiter_knows_no_units(double unit)
    {
        double[][] Sod(double scale) => Solve(CaseReader.Read(
            Shipped("shocks/sod"), [FormattableString.Invariant($"define.S={scale}"),
                "mesh={x: [0, S], cells: 50}", "time.end=0.2*sqrt(S)", "exact=null",
            "initial={rho: if(x < S/2, 1, 0.125)*S, u: 0, p: if(x < S/2, 1, 0.1)*S^2}"])).Means;

        Assert.InRange(Sod(1).Zip(Sod(unit), (cell, scaled) => Math.Abs(cell[0] - (scaled[0] / unit))).Max(), 0, 1e-9);
    }
}
