using SpecializedDG.Boundaries;
using SpecializedDG.Limiting;
using SpecializedDG.Sharing;
using SpecializedDG.Staging;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Stepping;

/// <summary>Takes Runge-Kutta stages on all threads and ranks: boundary data, the sweep, then the limiter where it is needed.</summary>
internal sealed class StageRunner : IDisposable
{
    /// <summary>A trace this much faster than every node sends its cell to subcells, so that it cannot cut the step.</summary>
    private const double TraceSpeed = 1.25;

    private static readonly double[] Origin = new double[3];

    private readonly Plan plan;
    private readonly PointFunction? series;
    private readonly ChangingMaps? maps;
    private readonly Grid grid;
    private readonly Communicator communicator;
    private readonly Halo halo;
    private readonly Stage stage;
    private readonly UniformBlock uniforms;
    private readonly Sides sides;
    private readonly PointInflows? inflows;
    private readonly Team team;
    private readonly Worker[] workers;
    private readonly Schedule schedule;
    private readonly bool limits, hasOutflowOfWater;
    private readonly Action<int> sweepInner, sweepOuter, writeProfiles, repair, raiseModes;
    private readonly double[] maxima = new double[Tally.AllMaxima + 1];

    public StageRunner(Plan plan, MeshData data, Stage stage, Sides sides, Halo halo, SolverOptions options)
    {
        (this.plan, grid, this.stage, uniforms, series) = (plan, data.Grid, stage, stage.Uniforms, data.Series);
        (this.sides, inflows) = (sides, data.Inflows);
        maps = data.ChangingMaps;
        (this.halo, communicator, schedule) = (halo, options.Communicator, new Schedule(grid, options.Threads));
        limits = plan.LimitsSlopes;
        hasOutflowOfWater = plan.Law.Depth >= 0 && grid.AllBoundaries.Contains(Boundary.Outflow);
        var (dryLand, profiles) = (new DryLand(plan, data), limits ? new Profiles(plan, grid) : null);
        workers = [.. Enumerable.Range(0, schedule.Threads)
            .Select(i => new Worker(plan, data, stage, dryLand, sides, profiles, schedule, i))];
        team = new Team(schedule.Threads);
        (sweepInner, sweepOuter) = (member => workers[member].Sweep(schedule.Inner), member => workers[member].Sweep(schedule.Outer));
        (writeProfiles, repair) = (member => workers[member].WriteProfiles(), member => workers[member].Repair(limits, Shrinks));
        raiseModes = member => workers[member].RaiseModes();
    }

    /// <summary>The last sweep's <see cref="Tally.Maxima"/>.</summary>
    public ReadOnlySpan<double> Maxima => maxima.AsSpan(0, Tally.Maxima);

    public Team Team => team;

    public Ledger Ledger => stage.Ledger;

    /// <summary>Sets the greatest speed in the mesh along each axis, for the stages to come.</summary>
    public void Expect(ReadOnlySpan<double> speeds) => uniforms.Set(Uniforms.Fastest, speeds[..3]);

    /// <summary>The sweeps so far, those that were repeated included.</summary>
    public int Sweeps { get; set; }

    /// <summary>How often the step in hand has failed. After one failure every stage is examined, and after two it is cautious.</summary>
    public int Failures { get; set; }

    /// <summary>Whether the last step had subcells. Then too every stage is examined, so that a broken cell costs no step.</summary>
    public bool IsRough { get; set; }

    private bool Shrinks => limits || plan.Dries;

    /// <summary>Finds the rate of the given steady state. The scratch state is overwritten.</summary>
    public void RecordSteady(GivenSteady steady, PackArray scratch)
    {
        for (var pack = 0; pack < grid.PackCount; pack++)
        {
            steady.State.Pack(pack).CopyTo(scratch.Pack(pack), plan.Evolving);
        }

        // The first sweep finds the wave speeds, against which the others judge the jumps.
        Examine(scratch, settle: true);
        stage.RecordsSteady = true;
        (int Mode, PackArray? Rate)[] sweeps =
            [(CellMode.Subcells, steady.Rate), (CellMode.Subcells, steady.SubcellRate), (CellMode.Polynomial, steady.Rate)];
        foreach (var (mode, rate) in sweeps)
        {
            SetModes(scratch, _ => mode);
            if (rate is not null)
            {
                Probe(scratch, rate);
            }
        }

        stage.RecordsSteady = false;
        Array.ForEach(sides.All, side => side.IsStarting = !side.IsOpen);
    }

    /// <summary>Makes initial data admissible and limited, and measures its wave speeds. The scratch state is overwritten.</summary>
    public Fault Begin(PackArray state, PackArray scratch)
    {
        Examine(state, settle: true);
        team.Run(member => workers[member].Repair(limits: false, shrinks: true));
        var fault = CollectFault();
        Examine(state, settle: false);

        // The first probe finds the wave speeds, against which the second judges the jumps.
        if (!fault.Exists && (Probe(state, scratch) | stage.Watches) && (!stage.Watches || Probe(state, scratch) || plan.Adapts))
        {
            if (plan.Adapts)
            {
                uniforms.SetJumpFloor(maxima[Tally.AllMaxima - 1]);
                int IsBroken(int cell) => (stage.Broken[cell / plan.Lanes] >> (cell % plan.Lanes)) & 1;
                SetModes(state, cell => Math.Max(scratch.Cell(cell)[plan.Evolving], IsBroken(cell)));
            }
            else
            {
                stage.Target = state;
                fault = Repair();
            }

            Probe(state, scratch);
        }

        Array.ForEach(sides.All, side => side.IsStarting = false);
        return fault;
    }

    /// <summary>Prepares a state that was loaded.</summary>
    public void Resume(PackArray state)
    {
        Examine(state, settle: false);
        halo.Exchange(state);
    }

    /// <summary>Takes a stage. Unless something needs it, only the one that <paramref name="endsStep"/> looks for broken cells.</summary>
    public Fault Take(PackArray source, PackArray start, PackArray target, double time, double step, double weight, bool endsStep)
    {
        (stage.Cautious, stage.Releases) = (Failures >= 2, endsStep);
        var (fault, before) = (Fault.None, CountLimited());
        while (Sweep(source, start, target, time, step, weight, endsStep || Shrinks || IsRough || Failures > 0))
        {
            if (!plan.Adapts)
            {
                fault = Repair();
                break;
            }

            team.Run(raiseModes);
            halo.StartForSweep(source);
            if ((fault = CollectFault()).Exists)
            {
                break;
            }

            workers[0].Tally.Limited -= CountLimited() - before;
        }

        halo.StartForSweep(target);
        return fault;
    }

    /// <summary>Completes the messages under way, so that none is left open between steps.</summary>
    public void Settle() => halo.Finish();

    /// <summary>The cells limited and those that fell back, over all ranks, since the last call.</summary>
    public (long Limited, long Fallback) DrainCounts()
    {
        Span<double> counts = [0, 0];
        foreach (var worker in workers)
        {
            (counts[0], counts[1]) = (counts[0] + worker.Tally.Limited, counts[1] + worker.Tally.Fallback);
            (worker.Tally.Limited, worker.Tally.Fallback) = (0, 0);
        }

        communicator.Sum(counts);
        return ((long)counts[0], (long)counts[1]);
    }

    /// <summary>The net discharge into the mesh through its outflow sides in the last stage, over all ranks.</summary>
    public double UnaskedInflow()
    {
        Span<double> sum = [0];
        if (hasOutflowOfWater)
        {
            foreach (var side in sides.All)
            {
                sum[0] += side.Valve?.Inflow ?? 0;
            }

            communicator.Sum(sum);
        }

        return sum[0];
    }

    public void Dispose() => team.Dispose();

    private void Examine(PackArray state, bool settle)
    {
        stage.Target = state;
        team.Run(member => workers[member].Examine(settle));
        Collect();
    }

    private long CountLimited()
    {
        var count = 0L;
        foreach (var worker in workers)
        {
            count += worker.Tally.Limited;
        }

        return count;
    }

    private void SetModes(PackArray state, Func<int, double> mode)
    {
        for (var cell = 0; plan.Adapts && cell < grid.PackCount * plan.Lanes; cell++)
        {
            state.Cell(cell)[plan.Evolving] = mode(cell);
        }
    }

    private bool Probe(PackArray state, PackArray scratch)
    {
        halo.StartForSweep(state);
        Expect(Maxima);
        return Sweep(state, state, scratch, 0, 0, 1, examines: plan.Adapts && !stage.RecordsSteady);
    }

    // Returns whether any cell on any rank needs the limiter or is broken.
    private bool Sweep(PackArray source, PackArray start, PackArray target, double time, double step, double weight, bool examines)
    {
        (stage.Source, stage.Base, stage.Target, stage.Examines) = (source, start, target, examines);
        uniforms[Uniforms.Time] = time;
        uniforms[Uniforms.Step] = step / uniforms[Uniforms.Spacing];
        uniforms[Uniforms.Weight] = weight;
        for (var axis = 0; axis < 3 && plan.Adapts; axis++)
        {
            uniforms[Uniforms.SpeedLimit + axis] = TraceSpeed * source.NodeSpeeds[axis];
        }

        series?.Invoke(new(Origin, Origin, time), (uniforms.All + Uniforms.Series(plan.Components)).Span(plan.Law.SourceSeries));
        maps?.Prepare(time);
        Sweeps++;
        sides.Prepare(time, source);
        inflows?.Prepare(time, flows: !stage.RecordsSteady);
        schedule.Inner.Refill();
        team.Run(sweepInner);
        halo.Finish();
        if (schedule.Outer.Boxes.Count > 0)
        {
            schedule.Outer.Refill();
            team.Run(sweepOuter);
        }

        stage.Ledger.Close();
        var flagged = Collect();
        if (!examines)
        {
            source.NodeSpeeds.CopyTo(target.NodeSpeeds, 0);
        }

        return flagged || (limits && plan.Scheme.Limiter == Limiter.Tvb);
    }

    // Gathers what all threads and ranks found, and returns whether any flagged a cell.
    private bool Collect()
    {
        Array.Clear(maxima);
        foreach (var worker in workers)
        {
            worker.Tally.DrainInto(maxima);
            maxima[^1] += worker.Tally.Flagged ? 1 : 0;
            worker.Tally.Flagged = false;
        }

        communicator.Max(maxima);
        maxima.AsSpan(Tally.Maxima, 3).CopyTo(stage.Target.NodeSpeeds);
        return maxima[^1] > 0;
    }

    private Fault Repair()
    {
        if (limits)
        {
            halo.Exchange(stage.Target);
            team.Run(writeProfiles);
        }

        team.Run(repair);
        return CollectFault();
    }

    private Fault CollectFault()
    {
        var first = Fault.None;
        foreach (var worker in workers)
        {
            (first, worker.Fault) = (worker.Fault.Cell < first.Cell ? worker.Fault : first, Fault.None);
        }

        return first.Overall(communicator);
    }
}
