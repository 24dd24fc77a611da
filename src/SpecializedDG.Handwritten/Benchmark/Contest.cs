using System.Diagnostics;

namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>Who wrote a contender's kernels.</summary>
public enum KernelKind
{
    /// <summary>The generator.</summary>
    Generated,

    /// <summary>Plain loops for any degree.</summary>
    Scalar,

    /// <summary>Vectorised and tuned by hand for one model, dimension and degree.</summary>
    Tuned,

    /// <summary>The generator, in a solver without the limiter.</summary>
    Unlimited,

    /// <summary>The generator, on a flow so rough that its cells are in subcells.</summary>
    Subcells,
}

/// <summary>How one contender did.</summary>
/// <param name="Kernel">Who wrote its kernels.</param>
/// <param name="Threads">The threads it ran on.</param>
/// <param name="NsPerCellStage">The median over the rounds.</param>
/// <param name="Spread">Half the range of the middle half of the rounds, relative to the median.</param>
/// <param name="Difference">The greatest difference of a cell mean from that of the generated solver. The values are of order 1.</param>
/// <param name="Limited">The share of the cells that its limiter changed, over all stages.</param>
public sealed record Timing(KernelKind Kernel, int Threads, double NsPerCellStage, double Spread, double Difference, double Limited);

/// <summary>The generated solver on one thread, and then its rivals, all on the same problem.</summary>
public sealed class Contest : IDisposable
{
    /// <summary>Answers further apart than this are not the same to round-off.</summary>
    public const double RoundOff = 1e-13;

    internal const int StagesPerStep = 3;

    // Long beside the clock's resolution, yet short enough for the default tour to take under a minute.
    private const double WarmUpSeconds = 0.05;
    private const double RoundSeconds = 0.015;

    private readonly BenchCase benchCase;
    private readonly double dt;
    private readonly List<(KernelKind Kernel, int Threads, IStepper Stepper)> contenders = [];

    /// <summary>With more than one thread in <paramref name="options"/>, the generated solver enters a second time.</summary>
    public Contest(BenchCase benchCase, SolverOptions options, bool rivals = true)
    {
        (this.benchCase, dt) = (benchCase, benchCase.TimeStep);
        foreach (var threads in new[] { 1, options.Threads }.Distinct())
        {
            contenders.Add((KernelKind.Generated, threads, new GeneratedStepper(benchCase, options with { Threads = threads })));
        }

        if (rivals)
        {
            contenders.Add((KernelKind.Scalar, 1, benchCase.Flow.CreateScalar(benchCase)));
            if (benchCase.CreateTuned(options.WideVectors) is { } tuned)
            {
                contenders.Add((KernelKind.Tuned, 1, tuned));
            }
        }

        if (benchCase is { Limiter: Limiter.Auto, Space: Space.Collocated, Degree: > 0 })
        {
            var alone = options with { Threads = 1 };
            contenders.Add((KernelKind.Unlimited, 1, new GeneratedStepper(benchCase with { Limiter = Limiter.None }, alone)));
            contenders.Add((KernelKind.Subcells, 1, new GeneratedStepper(benchCase, alone, rough: true)));
        }
    }

    /// <summary>Who takes part, in the order of the results.</summary>
    public IEnumerable<KernelKind> Kernels => contenders.Select(contender => contender.Kernel);

    /// <summary>The share of grid lines that have followed their steady state, as the collocated scalar rival counts them.</summary>
    public double? Following => contenders.Select(contender => contender.Stepper).OfType<IFollower>().FirstOrDefault()?.Following;

    /// <summary>Checks the answers, and then times whole steps, the contenders taking turns in each round.</summary>
    /// <exception cref="InvalidOperationException">A contender's answer differs from the generated solver's.</exception>
    public static IReadOnlyList<Timing> Run(BenchCase benchCase, SolverOptions options, bool rivals, int rounds)
    {
        // On a fine mesh even different schemes nearly agree, so the check starts on a coarse one.
        var small = benchCase with { CellsPerAxis = benchCase.Dimension == 3 ? 4 : 8, Limiter = Limiter.None };
        using var coarse = new Contest(small, options, rivals);
        RequireAgreement(coarse, steps: 3);
        using var contest = new Contest(benchCase, options, rivals);
        return contest.Time(RequireAgreement(contest, steps: 1), rounds);
    }

    /// <summary>Takes some steps with every contender, and gives each one's <see cref="Timing.Difference"/>.</summary>
    public double[] Compare(int steps)
    {
        contenders.ForEach(contender => Seconds(contender.Stepper, steps));
        var differences = new double[contenders.Count];
        Span<double> expected = stackalloc double[benchCase.Dimension + 2], actual = stackalloc double[benchCase.Dimension + 2];
        for (int cell = 0, cells = benchCase.Grid.CellCount; cell < cells; cell++)
        {
            contenders[0].Stepper.Means(cell, expected);
            for (var i = 1; i < contenders.Count && contenders[i].Kernel != KernelKind.Subcells; i++)
            {
                contenders[i].Stepper.Means(cell, actual);
                for (var c = 0; c < actual.Length; c++)
                {
                    differences[i] = Math.Max(differences[i], Math.Abs(actual[c] - expected[c]));
                }
            }
        }

        return differences;
    }

    /// <inheritdoc/>
    public void Dispose() => contenders.ForEach(contender => (contender.Stepper as IDisposable)?.Dispose());

    private static double[] RequireAgreement(Contest contest, int steps)
    {
        var differences = contest.Compare(steps);
        var index = Array.FindIndex(differences, difference => !(difference <= RoundOff));

        // The rivals have no limiter, so they cannot agree on a mesh so coarse that it acts.
        return index < 0 || Limited(contest.contenders[0].Stepper) > 0
            ? differences
            : throw new InvalidOperationException(
                $"The {contest.contenders[index].Kernel} kernels differ from the generated ones "
                + $"by {differences[index]:G2} on {contest.benchCase}.");
    }

    private static double Limited(IStepper stepper) => (stepper as GeneratedStepper)?.Limited ?? 0;

    private static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    private Timing[] Time(double[] differences, int rounds)
    {
        // The flow must stay smooth and keep moving, so a wave crosses half the box at most.
        var mostSteps = Math.Max(1, (int)(0.5 / benchCase.Flow.Fastest / dt / (2 * rounds)));
        var steps = contenders
            .Select(contender => Math.Clamp((int)(RoundSeconds / WarmUp(contender.Stepper, mostSteps * rounds)), 1, mostSteps))
            .ToArray();
        var samples = contenders.Select(_ => new double[rounds]).ToArray();
        for (var round = 0; round < rounds; round++)
        {
            for (var i = 0; i < contenders.Count; i++)
            {
                samples[i][round] = 1e9 * Seconds(contenders[i].Stepper, steps[i]) / steps[i] / StagesPerStep / benchCase.Mesh.CellCount;
            }
        }

        return [.. contenders.Select((contender, i) =>
        {
            Array.Sort(samples[i]);
            var median = Quantile(samples[i], 0.5);
            var spread = (Quantile(samples[i], 0.75) - Quantile(samples[i], 0.25)) / 2 / median;
            return new Timing(contender.Kernel, contender.Threads, median, spread, differences[i], Limited(contender.Stepper));
        })];
    }

    /// <summary>Returns the seconds of the fastest step.</summary>
    private double WarmUp(IStepper stepper, int mostSteps)
    {
        double fastest = double.MaxValue, total = 0;
        for (var step = 0; step < mostSteps && total < WarmUpSeconds; step++)
        {
            var seconds = Seconds(stepper, 1);
            (fastest, total) = (Math.Min(fastest, seconds), total + seconds);
        }

        return fastest;
    }

    private double Seconds(IStepper stepper, int steps)
    {
        var start = Stopwatch.GetTimestamp();
        for (var step = 0; step < steps; step++)
        {
            stepper.Step(dt);
        }

        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }
}
