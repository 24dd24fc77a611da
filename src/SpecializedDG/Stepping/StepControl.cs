using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Stepping;

/// <summary>Chooses each step's length, and repeats a step that fails with a shorter one.</summary>
internal sealed class StepControl(Discretisation d, StageRunner runner, RungeKutta integrator, Communicator communicator)
{
    /// <summary>The run gives up when a step of this share of the usual one still fails.</summary>
    private const double LeastShare = 1.0 / 1024;

    /// <summary>After a failure the step regains its length by this factor at a time.</summary>
    private const double Recovery = 1.25;

    /// <summary>Water thinner than this share of a cell's side is a film, whose waves say nothing of a flood to come.</summary>
    private const double FilmShare = 1e-4;

    private const int ShareAt = Tally.Maxima, GainAt = ShareAt + 1, RoughAt = GainAt + 1;

    private readonly StallWatch stalls = new(d, communicator, integrator);
    private readonly StepSize size = new(d.Grid.Mesh, d.Scheme);
    private readonly double filmSpeed = d.Law.Depth >= 0 && d.Problem.Boundaries.Any(side => side.Function is not null) ? FilmSpeed(d) : 0;

    /// <summary>
    /// The last step's greatest speeds and source rate, the share of the usual step to take, <see cref="Gain"/>,
    /// and 1 for <see cref="StageRunner.IsRough"/>.
    /// </summary>
    public double[] Memory { get; } = [.. runner.Maxima, 1, 0, 1];

    /// <summary>The net volume that has come in through <see cref="Boundary.Outflow"/> sides.</summary>
    public double Gain => Memory[GainAt];

    public Progress Progress { get; set; }

    public void Advance(double until)
    {
        var (time, share) = (Progress.Time, Memory[ShareAt]);
        var speeds = Memory.AsSpan(0, Tally.Maxima);

        // Where nothing moves yet, boundary data or a source may still start something.
        var (allowed, watchful) = (size.Wanted(speeds), Math.Max(Math.Abs(until), until - time) / 1000);
        var wanted = double.IsFinite(allowed) && Math.Max(speeds[0], Math.Max(speeds[1], speeds[2])) >= filmSpeed ? allowed : Math.Min(allowed, watchful);
        for (runner.Failures = 0; ;)
        {
            var (longest, remaining) = (share * wanted, until - time);
            var step = remaining <= longest * (1 + 1e-9) ? remaining : Math.Min(longest, remaining / 2);
            (runner.Sweeps, runner.IsRough) = (0, d.Adapts && Memory[RoughAt] > 0);
            var fault = integrator.Attempt(time, step, speeds);
            var (limited, fallback) = runner.DrainCounts();
            Progress = Progress with { Stages = Progress.Stages + runner.Sweeps };
            var overtaken = size.WasOvertaken(step, integrator.Greatest) && share > LeastShare && time + (step / 16) > time;
            if (!fault.Exists && overtaken)
            {
                wanted = Math.Max(size.Wanted(integrator.Greatest), step / 8) / share;
            }
            else if (!fault.Exists)
            {
                integrator.Accept();
                integrator.Greatest.CopyTo(speeds);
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
                    stalls.Note(step, Progress, size.SourcesLimit(speeds));
                }

                return;
            }
            else if (share <= LeastShare && runner.Failures >= 2)
            {
                throw fault.ToException(d, time);
            }
            else
            {
                // A flood that meets dry land or a film outruns the last step's waves by more than halving would make up.
                var outrun = overtaken && size.Wanted(integrator.Greatest) < step / 8;
                (runner.Failures, wanted, share) = (runner.Failures + 1, Math.Min(wanted, step / share / (outrun ? 4 : 1)), Math.Max(share / 2, LeastShare));
                Progress = Progress with { Retries = Progress.Retries + 1 };
            }
        }
    }

    private static unsafe double FilmSpeed(Discretisation d)
    {
        var arena = new Arena(d.Lanes);
        double* film = arena.Vectors(d.Record), waves = arena.Vectors(d.Law.Waves);
        for (var c = 0; c < d.Components; c++)
        {
            d.Lane(film, 0)[c] = d.VectorAxes[c] < 0 ? FilmShare * d.Grid.Mesh.Axes[0].Spacing : 0;
        }

        d.Kernels["WavesX"].Run(1, film, film + d.StateRun, waves);
        var speed = Math.Abs(waves[0]);
        GC.KeepAlive(arena);
        return double.IsFinite(speed) ? speed : 0;
    }
}
