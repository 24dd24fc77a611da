using SpecializedDG.Staging;

namespace SpecializedDG.Stepping;

/// <summary>
/// Attempts time steps. Every stage is a convex blend of a base state and one Euler step, and never writes to the state
/// from which the step began, so a failed attempt loses nothing.
/// </summary>
internal sealed class RungeKutta
{
    private readonly int evolving;
    private readonly StageRunner runner;
    private readonly Tableau tableau;
    private readonly PackArray? lastBase;
    private readonly Action<int> formLastBase;
    private readonly double[] greatest = new double[Tally.Maxima];
    private readonly double[] booked, bookedInLastBase;
    private PackArray latest, spare;

    public RungeKutta(Plan plan, Grid grid, StageRunner runner, PackArray state)
    {
        PackArray Copy() => state.CopyTo(new PackArray(grid, state.Values, clear: false));
        (evolving, this.runner, State, latest, spare, formLastBase) = (plan.Evolving, runner, state, Copy(), Copy(), FormLastBase);
        (booked, bookedInLastBase) = (new double[runner.Ledger.Rates.Length], new double[runner.Ledger.Rates.Length]);
        tableau = Tableau.Of(plan.Scheme);
        lastBase = tableau.LastBase is null ? null : Copy();
    }

    /// <summary>The last accepted state.</summary>
    public PackArray State { get; private set; }

    /// <summary>The state before that, until the next attempt.</summary>
    public PackArray Previous => latest;

    /// <summary>Memory that is free between steps.</summary>
    public PackArray Scratch => spare;

    /// <summary>The greatest of <see cref="StageRunner.Maxima"/> over the last attempt's stages.</summary>
    public ReadOnlySpan<double> Greatest => greatest;

    /// <summary>What the <see cref="Ledger.Rates"/> came to in the last attempt, by the same stages as the state.</summary>
    public Span<double> Booked => booked;

    public Fault Attempt(double time, double step, ReadOnlySpan<double> speeds)
    {
        var (fault, rules) = (Fault.None, tableau.Stages);
        Array.Clear(greatest);
        Array.Clear(booked);
        for (var taken = 0; taken < rules.Length && !fault.Exists; taken++)
        {
            var (rule, source, isLast) = (rules[taken], taken == 0 ? State : latest, taken == rules.Length - 1);
            var start = rule.Weight == 1 ? source : isLast ? lastBase ?? State : State;
            runner.Expect(taken == 0 ? speeds : runner.Maxima);
            fault = runner.Take(source, start, spare, time + (rule.Time * step), step / tableau.EulerSteps, rule.Weight, isLast);
            (latest, spare) = (spare, latest);
            for (var i = 0; i < greatest.Length; i++)
            {
                greatest[i] = Math.Max(greatest[i], runner.Maxima[i]);
            }

            for (var i = 0; i < booked.Length; i++)
            {
                var euler = booked[i] + (step / tableau.EulerSteps * runner.Ledger.Rates[i]);
                booked[i] = double.Lerp(isLast ? bookedInLastBase[i] : 0, euler, rule.Weight);
                bookedInLastBase[i] = taken == tableau.LastBase?.After ? tableau.LastBase.Value.Gain * booked[i] : bookedInLastBase[i];
            }

            if (taken == tableau.LastBase?.After)
            {
                runner.Team.Run(formLastBase);
            }
        }

        runner.Settle();
        return fault;
    }

    public void Accept() => (State, latest) = (latest, State);

    private void FormLastBase(int member)
    {
        var (packs, members, run) = ((long)State.Dry.Length, runner.Team.Size, State.Pack(0).Pieces(evolving));
        var gain = tableau.LastBase!.Value.Gain;
        for (var pack = (int)(packs * member / members); pack < packs * (member + 1) / members; pack++)
        {
            var dry = State.Dry[pack] && latest.Dry[pack];
            Strip u = State.Pack(pack).Flat, q = latest.Pack(pack).Flat, result = lastBase!.Pack(pack).Flat;
            for (var i = 0; i < run && !(dry && lastBase.Dry[pack]); i++)
            {
                result[i] = u[i] + (gain * (q[i] - u[i]));
            }

            lastBase.Dry[pack] = dry;
        }
    }
}
