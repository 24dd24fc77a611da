using SpecializedDG.Language.Evaluation;

namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>
/// Damped Newton iteration on a batch of points, from one start after another until each has its wanted root.
/// A point's result never depends on its neighbours, so it is the same on any number of threads and ranks.
/// </summary>
internal sealed class RootRunner
{
    private const int GreatestIterations = 200;
    private const double RoundOff = 4e-16;

    // Pairs of a value for the positive unknowns and one for the others, for data in any units.
    private static readonly (double Positive, double Signed)[] Starts =
    [
        .. from size in new[] { 1, 1e3, 1e-3, 1e8, 1e-8, 1e30, 1e-30 }
           from signed in new[] { size, -size, 0.1 * size }
           select (size, signed),
    ];

    private readonly RootSearch search;
    private readonly TapeRunner prepare;
    private readonly TapeRunner iterate;
    private readonly TapeRunner judge;
    private readonly int unknowns;
    private readonly double[][] steps;
    private readonly double[][] sizes;
    private readonly double[] misfit;
    private readonly double[] damping;
    private readonly double[] merit;

    public RootRunner(RootSearch search)
    {
        (this.search, unknowns) = (search, search.Positive.Length);
        (prepare, iterate, judge) = (search.Prepare.CreateRunner(), search.Iterate.CreateRunner(), search.Judge.CreateRunner());
        double[] Lanes() => new double[prepare.Capacity];
        (steps, sizes) = ([.. search.Positive.Select(_ => Lanes())], [.. search.Positive.Select(_ => Lanes())]);
        (misfit, damping, merit) = (Lanes(), Lanes(), Lanes());
    }

    /// <summary>Reads the first inputs of <paramref name="target"/> and fills those that follow with the roots, or with NaN.</summary>
    public void Solve(TapeRunner target, int count)
    {
        Prepare(target, count);
        for (var start = search.HasGuess ? -1 : 0; start < Starts.Length && merit.AsSpan(0, count).ContainsAnyExcept(2); start++)
        {
            if (start > 0 && Starts[start].Positive == Starts[start - 1].Positive && !search.Positive.AsSpan().Contains(false))
            {
                continue;
            }

            Begin(start, count);
            for (var iteration = 0; iteration < GreatestIterations && damping.AsSpan(0, count).ContainsAnyExcept(0); iteration++)
            {
                iterate.Run(count);
                for (var i = 0; i < count; i++)
                {
                    damping[i] = damping[i] == 0 ? 0 : Advance(i);
                }
            }

            KeepBetter(target, count);
        }
    }

    private void Prepare(TapeRunner target, int count)
    {
        for (var input = 0; input < search.InputCount; input++)
        {
            Array.Copy(target.Input(input), prepare.Input(input), count);
        }

        prepare.Run(count);
        for (var part = 0; part < search.FixedCount; part++)
        {
            Array.Copy(prepare.Output(part), iterate.Input(unknowns + part), count);
            Array.Copy(prepare.Output(part), judge.Input(unknowns + part), count);
        }

        Array.Clear(merit);
        for (var k = 0; k < unknowns; k++)
        {
            Array.Fill(target.Input(search.InputCount + k), double.NaN);
        }
    }

    // The judge's inputs hold the best point so far, and the iteration's the one on trial.
    private void Begin(int start, int count)
    {
        for (var i = 0; i < count; i++)
        {
            (misfit[i], damping[i]) = (double.PositiveInfinity, merit[i] == 2 ? 0 : 1);
            for (var k = 0; k < unknowns; k++)
            {
                iterate.Input(k)[i] = judge.Input(k)[i] =
                    start < 0 ? prepare.Output(search.FixedCount + k)[i] : search.Positive[k] ? Starts[start].Positive : Starts[start].Signed;
                sizes[k][i] = 1;
            }
        }
    }

    /// <summary>Accepts or rejects a point's trial and sets up the next. Gives the share of Newton's step to take, or 0 to stop.</summary>
    private double Advance(int i)
    {
        var share = damping[i] / 4;
        if (Misfit(i) < misfit[i])
        {
            for (var k = 0; k < unknowns; k++)
            {
                (judge.Input(k)[i], steps[k][i], sizes[k][i]) = (iterate.Input(k)[i], iterate.Output(k)[i], iterate.Output((2 * unknowns) + k)[i]);
            }

            (misfit[i], share) = (Misfit(i), Math.Min(1, 2 * damping[i]));
        }
        else if (misfit[i] <= RoundOff || misfit[i] == double.PositiveInfinity)
        {
            return 0;
        }

        var moves = false;
        for (var k = 0; k < unknowns; k++)
        {
            // A positive unknown moves in its logarithm, by a bounded amount.
            var value = judge.Input(k)[i];
            iterate.Input(k)[i] = value + (search.Positive[k] ? value * double.ExpM1(share * Math.Clamp(steps[k][i] / value, -2, 2)) : share * steps[k][i]);
            moves |= Math.Abs(iterate.Input(k)[i] - value) > 0;
        }

        return moves ? share : 0;
    }

    private double Misfit(int i)
    {
        double sum = 0;
        for (var k = 0; k < unknowns; k++)
        {
            var residual = Math.Abs(iterate.Output(unknowns + k)[i]);
            sum += residual == 0 ? 0 : residual / sizes[k][i];
        }

        return sum;
    }

    private void KeepBetter(TapeRunner target, int count)
    {
        judge.Run(count);
        for (var i = 0; i < count; i++)
        {
            if (judge.Output(unknowns)[i] > merit[i])
            {
                merit[i] = judge.Output(unknowns)[i];
                for (var k = 0; k < unknowns; k++)
                {
                    target.Input(search.InputCount + k)[i] = judge.Output(k)[i];
                }
            }
        }
    }
}
