using SpecializedDG.Compilation;

namespace SpecializedDG.Tests.Toolchain;

public sealed class KernelProviderTests
{
    private static readonly KernelRequest Request =
        new(TestLaws.Transport, "transport.law", 1, new() { Degree = 4 }, new Dictionary<string, double>());

    [Theory]
    [InlineData(0.25, true)]
    [InlineData(-0.5, false)]
    public void A_new_model_runs_with_its_own_parameter_values(double speed, bool wide)
    {
        var request = Request with { Parameters = new Dictionary<string, double> { ["speed"] = speed }, WideVectors = wide };
        var problem = new Problem
        {
            Mesh = new(new Axis(0, 1, 40)),
            Boundaries = [Boundary.Periodic, Boundary.Periodic],
            Parameters = request.Parameters,
            Initial = (points, values) =>
            {
                for (var i = 0; i < points.Count; i++)
                {
                    values[i] = Math.Sin(Math.Tau * points.Coordinates(0)[i]);
                }
            },
        };
        using var solver = new Solver(KernelProvider.Get(request), problem, request.Scheme, new() { Threads = 1, WideVectors = wide });
        solver.Run(0.5);

        var centre = new double[1];
        solver.Solution.CreateSampler([0.0]).Sample(7, centre);
        Assert.Equal(Math.Sin(Math.Tau * ((7.5 / 40) - (speed * 0.5))), centre[0], 1e-7);
        Assert.Same(KernelProvider.Get(request), KernelProvider.Get(request, () => Assert.Fail("compiled twice")));
    }

    [Fact]
    public void Only_a_parameter_that_changes_the_code_compiles_again()
    {
        // No earlier run can have left this model in the cache.
        var name = string.Concat(Guid.NewGuid().ToByteArray().Select(part => (char)('a' + (part % 26))));
        var text = $"model {name}\nparameter a = 1, power = 2\nstate u\ndt(u) + dx(a * u^power) = 0\n"
            + "waves a * power * u^(power - 1) * n.x\npositive u";
        var compiled = 0;
        double Front(double a, double power)
        {
            var parameters = new Dictionary<string, double> { ["a"] = a, ["power"] = power };
            var problem = new Problem
            {
                Mesh = new(new Axis(1, 2, 4)),
                Boundaries = [Boundary.State((_, values) => values.Fill(2)), Boundary.Outflow],
                Parameters = parameters,
                Initial = (_, values) => values.Fill(1),
            };
            var model = KernelProvider.Get(Request with { ModelText = text, Parameters = parameters }, () => compiled++);
            using var solver = new Solver(model, problem, Request.Scheme, new() { Threads = 1 });
            solver.Run(0.05);
            var mean = new double[solver.Solution.Columns.Count];
            return Enumerable.Range(0, 4).Sum(cell =>
            {
                solver.Solution.Means(cell, mean);
                return (mean[0] - 1) / 4;
            }) / 0.05;
        }

        // The shock moves at a (2^power − 1).
        Assert.Equal(3 * 0.37, Front(0.37, 2), 1e-2);
        Assert.Equal(3 * 0.81234567, Front(0.81234567, 2), 1e-2);
        Assert.Equal(1, compiled);
        Assert.Equal(7 * 0.37, Front(0.37, 3), 5e-2);
        Assert.Equal(2, compiled);
    }

    [Fact]
    public void A_parameter_that_follows_from_a_chosen_one_may_be_left_out()
    {
        var text = TestLaws.Transport.Replace(
            "parameter speed = 1", "parameter pace = 1\nparameter drift = 0\nparameter speed = drift + 1 / pace");
        var model = KernelProvider.Get(
            Request with { ModelText = text, Parameters = new Dictionary<string, double> { ["pace"] = 4, ["drift"] = 0 } });

        bool Supports(params (string Name, double Value)[] parameters) => model.Supports(1, Request.Scheme, parameters.ToDictionary());
        Assert.True(Supports(("pace", 4)));
        Assert.True(Supports(("pace", 4), ("drift", 0), ("speed", 0.25)));
        Assert.False(Supports(("pace", 4), ("speed", 1)));
        Assert.False(Supports(("pace", 4), ("unknown", 1)));
        Assert.False(Supports());
    }

    [Fact]
    public void Faults_in_the_model_are_refused_with_file_and_line()
    {
        Assert.StartsWith("a.law(4,13): error SDG", Refusal(Request with { ModelText = TestLaws.Misspelt, ModelPath = "a.law" }));
        Assert.StartsWith("b.law(4,13): error SDG", Refusal(Request with { ModelText = TestLaws.Misspelt, ModelPath = "b.law" }));
        Assert.StartsWith("transport.law(5,", Refusal(Request with { ModelText = TestLaws.WrongWaves }));
    }

    [Fact]
    public void What_the_model_cannot_supply_is_refused_with_what_it_can()
    {
        Assert.Contains("rusanov", Refusal(Request with { Scheme = new() { Flux = "hllc" } }));
        Assert.Contains("none", Refusal(Request with { Scheme = new() { Equilibrium = "rest" } }));
        Assert.Contains("collocated", Refusal(Request with { Dimension = 3, Scheme = new() { Space = Space.Modal } }));
        Assert.Contains("0 to 7", Refusal(Request with { Scheme = new() { Degree = 8 } }));
    }

    private static string Refusal(KernelRequest request) => Assert.Throws<ModelRefusedException>(() => KernelProvider.Get(request)).Message;
}
