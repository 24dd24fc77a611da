using SpecializedDG.Compilation;
using SpecializedDG.Kernels;
using SpecializedDG.Language;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using SpecializedDG.Memory;
using SpecializedDG.Models;
using static SpecializedDG.Kernels.Role;

namespace SpecializedDG.Tests.Solving;

/// <summary>Generated kernels against a plain evaluation of their model, at seeded random states.</summary>
[Trait("Vectors", "Any")]
public sealed class KernelTests
{
    private const int Points = 25;

    public static TheoryData<string, string, int> Blocks { get; } = new()
    {
        { "euler", "adiabatic", 1 }, { "euler", "adiabatic", 2 }, { "euler", "isothermal", 2 },
        { "ripa", "moving_water", 2 }, { "ripa", "isobaric", 2 }, { "ripa", "constant_height", 1 }, { "ripa", "still_water", 2 },
        { "shallow_water", "moving_water", 2 },
    };

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Variables_agree_with_the_model(string model, string block, int dimension)
    {
        var sample = new Sample(model, block, dimension);
        var chart = sample.Law.Equilibria.Single(known => known.Name == block).Lines[dimension - 1];

        sample.Agrees(sample.Kernels.Observe, [.. sample.Law.Variables.SelectMany(variable => variable.Components)]);
        sample.Agrees(sample.Kernels.LineForward[dimension - 1], chart.Values);
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_waves_add_up_to_the_Jacobian_of_finite_differences(string model, string block, int dimension)
    {
        var sample = new Sample(model, block, dimension);
        var (law, step) = (sample.Law, 1e-5);
        IReadOnlyList<Expr> Moved(Expr symbol, double by) => law.Flux[dimension - 1].Substitute([symbol], [symbol + by]);

        Expr[] jacobian = [.. law.State.SelectMany((_, row) => law.State
            .Select(symbol => (Moved(symbol, step)[row] - Moved(symbol, -step)[row]) / (2 * step)))];
        var waves = law.Waves[dimension - 1].Count;

        // A = Σ λ P.
        sample.Agrees(
            sample.Kernels.Projectors[dimension - 1], jacobian, 1e-7, waves * (1 + jacobian.Length),
            split => [.. jacobian.Select((_, entry) =>
                Enumerable.Range(0, waves).Sum(wave => split[wave] * split[waves + (wave * jacobian.Length) + entry]))]);
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_inverse_finds_the_state_again_from_a_start_nearby(string model, string block, int dimension)
    {
        var sample = new Sample(model, block, dimension);
        var (width, axis) = (sample.Law.State.Count, dimension - 1);
        var variables = sample.Map(sample.Kernels.LineForward[axis], width);
        var found = sample.Run(width + 1, results => sample.Kernels.LineInvert[axis].Run(Points, new(
            sample.Place([.. sample.State.Select(value => value * 1.001)]).As<State>(), sample.Place(sample.Fields).As<Fields>(),
            sample.Place(variables).As<Variables>(), results)));

        Assert.All(Enumerable.Range(0, Points * sample.Lanes), i =>
        {
            Assert.Equal(RootStatus.Exact, sample.At(found, width + 1, i)[width]);
            Assert.All(sample.At(sample.State, width, i).Zip(sample.At(found, width + 1, i)),
                pair => Assert.Equal(pair.First, pair.Second, 1e-11));
        });
    }

    [Fact]
    public void Fractional_powers_are_right_to_round_off_over_the_whole_range()
    {
        const string Text = "model powers\nstate s\nlet a = s^(1/3)\nlet b = s^(-7/5)\nlet c = s^(3/7)\nlet d = s^1.5\n"
            + "let f = s^(5/6)\ndt(s) + div(s * ex) = 0\nwaves dot(ex, n)\n";
        var sample = new Sample(Text, Scheme.NoEquilibrium, 1);
        sample.State.Select((_, i) => Math.Pow(10, ((i * 0.618034 % 1) - 0.5) * 8)).ToArray().CopyTo(sample.State, 0);
        var powers = sample.Map(sample.Kernels.Observe, 6);

        Assert.All(Enumerable.Range(0, Points * sample.Lanes), i =>
        {
            var values = sample.At(powers, 6, i);
            Assert.All(new[] { 1, 1.0 / 3, -1.4, 3.0 / 7, 1.5, 5.0 / 6 }.Zip(values),
                pair => Assert.Equal(1, pair.Second / Math.Pow(values[0], pair.First), 3e-15));
        });
    }

    private sealed class Sample
    {
        private readonly Arena arena;

        public Sample(string model, string block, int dimension)
        {
            var (text, scheme) = (ShippedModels.Text(model) ?? model, new Scheme { Equilibrium = block });
            var defaults = new Dictionary<string, double>();
            Law = Model.Read(text).Model!.Expand(dimension, defaults);
            var compiled = KernelProvider.Get(new KernelRequest(text, "sample.law", dimension, scheme, defaults));
            (Kernels, Lanes) = compiled.Find(dimension, "", scheme, defaults)!.Load("rusanov", new SolverOptions().WideVectors);
            arena = new Arena(Lanes);

            // The last scalar is large enough to leave a gas its pressure, and vectors reach past the speed of sound.
            var random = new Random(7);
            bool[] isVector = [.. Law.StateVariables.SelectMany(variable => variable.Components.Select(_ => variable.IsVector))];
            State = [.. Enumerable.Range(0, Points * isVector.Length * Lanes).Select(i => i / Lanes % isVector.Length)
                .Select(c => isVector[c] ? 4 * (random.NextDouble() - 0.5) : (c == 0 ? 1 : 4.2) + random.NextDouble())];
            Fields = [.. Enumerable.Range(0, Points * Law.Fields.Count * Lanes).Select(_ => random.NextDouble())];
        }

        public Law Law { get; }

        public KernelSet Kernels { get; }

        public int Lanes { get; }

        public double[] State { get; }

        public double[] Fields { get; }

        public double[] At(double[] values, int width, int index) =>
            [.. Enumerable.Range(0, width).Select(c => values[((((index / Lanes) * width) + c) * Lanes) + (index % Lanes)])];

        public Vectors Place(double[] values)
        {
            var run = arena.Vectors(values.Length / Lanes);
            values.CopyTo(run.Span(values.Length / Lanes));
            return run;
        }

        public double[] Run(int width, Action<Out<Results>> call)
        {
            var results = arena.Vectors(Points * width);
            call(results.As<Results>());
            return results.Span(Points * width).ToArray();
        }

        public double[] Map(Kernel<MapCall> kernel, int width) =>
            Run(width, results => kernel.Run(Points, new(Place(State).As<State>(), Place(Fields).As<Fields>(), results)));

        public void Agrees(
            Kernel<MapCall> kernel, IReadOnlyList<Expr> formulas, double tolerance = 1e-13, int? width = null,
            Func<double[], double[]>? combine = null)
        {
            var results = Map(kernel, width ?? formulas.Count);
            Assert.All(Enumerable.Range(0, Points * Lanes), i =>
            {
                var point = At(State, Law.State.Count, i).Concat(At(Fields, Law.Fields.Count, i));
                var found = At(results, width ?? formulas.Count, i);
                Assert.All(
                    formulas.Evaluate(Law.State.Concat(Law.Fields).Zip(point).ToDictionary()).Zip(combine?.Invoke(found) ?? found),
                    pair => Assert.Equal(pair.First, pair.Second, tolerance * (1 + Math.Abs(pair.First))));
            });
        }
    }
}
