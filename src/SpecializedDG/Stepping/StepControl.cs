using SpecializedDG.Staging;

namespace SpecializedDG.Stepping;

/// <summary>Chooses each step's length, and repeats a step that fails with a shorter one.</summary>
internal sealed class StepControl(Plan plan, MeshData data, StageRunner runner, RungeKutta integrator, Communicator communicator)
{
    /// <summary>The run gives up when a step of this share of the usual one still fails.</summary>
    private const double LeastShare = 1.0 / 1024;

    /// <summary>After a failure the step regains its length by this factor at a time.</summary>
    private const double Recovery = 1.25;

    /// <summary>Water thinner than this share of a cell's side is a film, whose waves say nothing of a flood to come.</summary>
    private const double FilmShare = 1e-4;

    /// <summary>While nothing moves, a run takes this many steps, so as not to miss the start of a flow.</summary>
    private const double WatchfulSteps = 1000;

    /// <summary>A step grows by up to this share to land on a time, sooner than leave a remainder of round-off.</summary>
    private const double Stretch = 1e-9;

    /// <summary>The speeds of a step that was too long are not to be trusted, so they shorten the next try at most this often.</summary>
    private const double MostCut = 8;

    private const int ShareAt = Tally.HasteAt, GainAt = ShareAt + 1, RoughAt = GainAt + 1, HasteAt = RoughAt + 1;

    private readonly double[] speeds = new double[Tally.Maxima];
    private readonly StallWatch stalls = new(plan, data, communicator, integrator);
    private readonly StepSize size = new(data.Grid.Mesh, plan.Scheme, plan.Law.CentralFluxes.Contains(plan.Scheme.Flux));
    private readonly double filmSpeed = plan.Law.Depth >= 0 && (plan.Law.SourcesReadTime || data.Inflows is not null
        || data.Grid.AllBoundaries.Any(side => side.Function is not null || side.Supply is not null))
        ? StillWater.Speed(plan, FilmShare * data.Grid.Mesh.Spacing)
        : 0;

    /// <summary>
    /// The last step's greatest speeds and source rate, the share of the usual step to take, <see cref="Gain"/>,
    /// 1 for <see cref="StageRunner.IsRough"/> and, if cells differ, the rest of the <see cref="Tally.Maxima"/>.
    /// </summary>
    public double[] Memory { get; } =
        [.. runner.Maxima[..Tally.HasteAt], 1, 0, 1, .. data.Metric is null ? [] : runner.Maxima[Tally.HasteAt..]];

    /// <summary>The net volume that has come in through <see cref="Boundary.Outflow"/> sides.</summary>
    public double Gain => Memory[GainAt];

    public Accounts Accounts { get; } = new(plan, runner.Ledger.Scalars);

    public Progress Progress { get; set; }

    public void Advance(double until)
    {
        var (time, share) = (Progress.Time, Memory[ShareAt]);
        Memory.AsSpan(0, ShareAt).CopyTo(speeds);
        Memory.AsSpan(HasteAt).CopyTo(speeds.AsSpan(Tally.HasteAt));

        // Where nothing moves yet, boundary data or a source may still start something.
        var (allowed, watchful) = (size.Wanted(speeds), Math.Max(Math.Abs(until), until - time) / WatchfulSteps);
        var moves = double.IsFinite(allowed) && Math.Max(speeds[0], Math.Max(speeds[1], speeds[2])) >= filmSpeed;
        var wanted = moves ? allowed : Math.Min(allowed, watchful);
        for (runner.Failures = 0; ;)
        {
            var (longest, remaining) = (share * wanted, until - time);
            var step = remaining <= longest * (1 + Stretch) ? remaining : Math.Min(longest, remaining / 2);
            (runner.Sweeps, runner.IsRough) = (0, plan.Adapts && Memory[RoughAt] > 0);
            var fault = integrator.Attempt(time, step, speeds);
            var (limited, fallback) = runner.DrainCounts();
            Progress = Progress with { Stages = Progress.Stages + runner.Sweeps };
            var overtaken = size.WasOvertaken(step, integrator.Greatest) && share > LeastShare && time + (step / (2 * MostCut)) > time;
            if (!fault.Exists && overtaken)
            {
                wanted = Math.Max(size.Wanted(integrator.Greatest), step / MostCut) / share;
            }
            else if (!fault.Exists)
            {
                integrator.Accept();
                Accounts.Book(integrator.Booked, communicator);
                integrator.Greatest[..Tally.HasteAt].CopyTo(Memory);
                integrator.Greatest.Slice(Tally.HasteAt, Memory.Length - HasteAt).CopyTo(Memory.AsSpan(HasteAt));
                Memory[ShareAt] = Math.Min(1, runner.Failures > 0 ? share : Recovery * share);
                Progress = Progress with
                {
                    Time = step == remaining ? until : time + step,
                    Steps = Progress.Steps + 1,
                    LimitedCells = Progress.LimitedCells + limited,
                    FallbackCells = Progress.FallbackCells + fallback,
                };
                (Memory[GainAt], Memory[RoughAt]) = (Gain + (step * runner.UnaskedInflow()), Math.Min(limited, 1));

                // A step that was cut short to land on a time says nothing of the pace.
                if (step == longest)
                {
                    stalls.Note(step, Progress, size.SourcesLimit(integrator.Greatest));
                }

                return;
            }
            else if (share <= LeastShare && runner.Failures >= 2)
            {
                throw fault.ToException(plan, data.Grid.Mesh, time);
            }
            else
            {
                // A flood that meets dry land or a film outruns the last step's waves by more than halving would make up.
                var outrun = overtaken && size.Wanted(integrator.Greatest) < step / MostCut;
                wanted = Math.Min(wanted, step / share / (outrun ? MostCut / 2 : 1));
                (runner.Failures, share) = (runner.Failures + 1, Math.Max(share / 2, LeastShare));
                Progress = Progress with { Retries = Progress.Retries + 1 };
            }
        }
    }
}
