namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>
/// Damped Newton iteration on a batch of points, from one start after another until each has its wanted root.
/// A point's result never depends on its neighbours, so it is the same on any number of threads and ranks.
/// </summary>
internal sealed class RootRunner
{
    // Room to come from the farthest start in bounded steps, and then to close in on a double root.
    private const int GreatestIterations = 200;

    // A misfit of two last places cannot be improved.
    private const double RoundOff = 4e-16;

    // A positive unknown moves in its logarithm, and by no more than this, so that one poor step cannot throw it far.
    private const double LongestLogStep = 2;

    // The other root usually lies a modest factor away, and perhaps short of a limit such as the densest packing of a gas.
    private static readonly Start[] BesideRoot = Array.ConvertAll(
        [2, 0.5, 4, 0.25, 10, 0.1, 1.2, 0.8, 40, 0.025, 1e3, 1e-3], factor => new Start(Origin.Root, factor, -factor));

    private static readonly Start[] Starts =
    [
        new(Origin.Guess, 1, 1),
        new(Origin.Unit, 1, 1),
        .. BesideRoot,
        .. from size in new[] { 1, 30, 0.03, 1e3, 1e-3, 1e6, 1e-6, 1e30, 1e-30 }
           from signed in new[] { size, -size, 0.1 * size }
           select new Start(Origin.Unit, size, signed),
        .. BesideRoot,
    ];

    private readonly RootSearch search;
    private readonly TapeRunner prepare;
    private readonly TapeRunner iterate;
    private readonly TapeRunner judge;
    private readonly Start[] starts;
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
        starts = [.. Starts.Where(start => start.Origin switch
        {
            Origin.Guess => search.HasGuess,
            Origin.Unit => start.Signed == start.Positive || search.Positive.Contains(false),
            _ => true,
        })];
        double[] Lanes() => new double[prepare.Capacity];
        (steps, sizes) = ([.. search.Positive.Select(_ => Lanes())], [.. search.Positive.Select(_ => Lanes())]);
        (misfit, damping, merit) = (Lanes(), Lanes(), Lanes());
    }

    private enum Origin
    {
        Unit,
        Guess,
        Root,
    }

    /// <summary>Reads the first inputs of <paramref name="target"/> and fills those that follow with the roots, or with NaN.</summary>
    public void Solve(TapeRunner target, int count)
    {
        Prepare(target, count);
        for (var start = 0; start < starts.Length && merit.AsSpan(0, count).ContainsAnyExcept(2); start++)
        {
            Begin(starts[start], target, count);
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
    private void Begin(Start start, TapeRunner target, int count)
    {
        for (var i = 0; i < count; i++)
        {
            (misfit[i], damping[i]) = (double.PositiveInfinity, merit[i] == 2 ? 0 : 1);
            for (var k = 0; k < unknowns; k++)
            {
                iterate.Input(k)[i] = judge.Input(k)[i] = (search.Positive[k] ? start.Positive : start.Signed) * start.Origin switch
                {
                    Origin.Guess => prepare.Output(search.FixedCount + k)[i],
                    Origin.Root => target.Input(search.InputCount + k)[i],
                    _ => 1,
                };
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
                (judge.Input(k)[i], steps[k][i]) = (iterate.Input(k)[i], iterate.Output(k)[i]);
                sizes[k][i] = iterate.Output((2 * unknowns) + k)[i];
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
            var value = judge.Input(k)[i];
            iterate.Input(k)[i] = value + (search.Positive[k]
                ? value * double.ExpM1(share * Math.Clamp(steps[k][i] / value, -LongestLogStep, LongestLogStep))
                : share * steps[k][i]);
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

    /// <summary>Where to begin: a factor on the origin for the positive unknowns, and one for the others.</summary>
    private readonly record struct Start(Origin Origin, double Positive, double Signed);
}
