using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Running;
using Xunit.Abstractions;

namespace SpecializedDG.Tests.Verification;

/// <summary>Seeded rough problems. Each must finish, conserve, stay admissible, and take few more steps than its waves ask for.</summary>
public sealed class RandomFlowTests(ITestOutputHelper output) : WholeRuns
{
    private const double MostSteps = 1.5, Gamma = 1.4, Gravity = 9.81;

    /// <summary>The variable SDG_SEEDS asks for more.</summary>
    public static TheoryData<int> Seeds { get; } =
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("SDG_SEEDS"), out var count) ? count : 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_thin_sheet_runs_over_rough_ground(int seed) => RunSheet(seed, "wall", conserved: [0]);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_also_runs_out_of_open_sides(int seed) => RunSheet(seed, seed % 2 == 0 ? "drain" : "outflow", conserved: []);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Two_gases_meet_with_ratios_up_to_a_million(int seed)
    {
        var random = new Random(seed);
        double Level() => Math.Pow(10, (6 * random.NextDouble()) - 3);
        (double Rho, double P, double Mach)[] sides =
            [.. Enumerable.Range(0, 2).Select(_ => (Level(), Level(), (4 * random.NextDouble()) - 2))];
        var sounds = sides.Select(side => Math.Sqrt(Gamma * side.P / side.Rho)).ToArray();
        string Either(Func<int, double> value) => FormattableString.Invariant($"if(x < 0.503, {value(0)}, {value(1)})");
        var source = Read(
            Gas, "mesh.cells=100", $"scheme.degree={1 + (seed % 3)}", FormattableString.Invariant($"time.end={0.3 / sounds.Max()}"),
            $"initial={{rho: {Either(i => sides[i].Rho)}, p: {Either(i => sides[i].P)}, u: {Either(i => sides[i].Mach * sounds[i])}}}");
        static double Pressure(double[] u) => (Gamma - 1) * (u[2] - (u[1] * u[1] / u[0] / 2));

        Check(source, [0, 2], u => u[0] > 0 && Pressure(u) > 0, (u, _) => Math.Abs(u[1] / u[0]) + Math.Sqrt(Gamma * Pressure(u) / u[0]));
    }

    private static double[][] Nodes(Solver solver, int components)
    {
        var stored = new double[solver.ValuesPerCell];
        return [.. Enumerable.Range(0, solver.Solution.Block.CellCount).SelectMany(cell =>
        {
            solver.SaveCell(cell, stored);
            return stored.Chunk(components).Where(node => node.Length == components).ToArray();
        })];
    }

    private void RunSheet(int seed, string sides, int[] conserved)
    {
        var random = new Random(seed);
        double Draw() => random.NextDouble();
        string Ridge() => FormattableString.Invariant(
            $"{Draw() * 0.5}*abs(sin({Draw() * 0.3}*x + {(Draw() - 0.5) * 0.6}*y + {random.Next(6)}))");
        var source = Read(
            Water, "mesh={x: [0,80], y: [0,40], cells: [16,8]}",
            $"scheme.degree={1 + (seed % 3)}", "time.end=40", $"boundaries.all={sides}",
            FormattableString.Invariant($"fields={{manning: 0.03, b: {-0.3 * random.NextDouble()}*x + {Ridge()} + {Ridge()} + {Ridge()}}}"),
            FormattableString.Invariant($"initial={{h: if(x < 30, {Math.Pow(10, -2 * random.NextDouble()) * 0.5}, 0), q: 0}}"));

        // The waves of water deeper than a millimetre.
        Check(source, conserved, u => u[0] >= 0, (u, axis) => u[0] < 1e-3 ? 0 : Math.Abs(u[1 + axis] / u[0]) + Math.Sqrt(Gravity * u[0]));
    }

    private void Check(Case source, int[] conserved, Predicate<double[]> isAdmissible, Func<double[], int, double> speed)
    {
        using var solver = Solvers.Create(source, new() { Threads = 1 });
        var (mesh, components, asked) = (source.Problem.Mesh, source.Law.State.Count, 0.0);

        // The cells are square, and a default step is 0.95 of the stable one.
        var reach = 0.95 * Solver.StableCfl(mesh, source.Scheme) * mesh.Axes.Count * mesh.Axes[0].Spacing;
        while (solver.Progress.Time < source.EndTime && solver.Progress.Steps < 100 + (10 * asked))
        {
            var before = solver.Progress.Time;
            solver.Advance(source.EndTime);
            var nodes = Nodes(solver, components);
            Assert.True(Array.TrueForAll(nodes, isAdmissible));
            asked += (solver.Progress.Time - before) * Enumerable.Range(0, mesh.Axes.Count)
                .Sum(axis => nodes.Max(node => speed(node, axis))) / reach;
        }

        var measurements = new Measurements(source);
        var (start, end) = (measurements.Totals(solver.Start), measurements.Totals(solver.Solution));
        var loss = conserved.Select(c => solver.Solution.Columns[c])
            .Select(name => Math.Abs((end[name] / start[name]) - 1)).Append(0).Max();
        var steps = solver.Progress.Steps + solver.Progress.Retries;
        output.WriteLine($"steps {steps}, over those asked for {steps / asked:F3}, loss {loss:G2}");
        Assert.Equal(source.EndTime, solver.Progress.Time);
        Assert.InRange(loss, 0, 1e-12);
        Assert.True(!source.Problem.Boundaries.Contains(Boundary.Drain) || end["h"] <= start["h"] * (1 + 1e-12));
        Assert.InRange(steps, 1, MostSteps * asked);
    }
}
