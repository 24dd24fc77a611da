namespace SpecializedDG.Cases.Output;

/// <summary>Decides which files each moment of a run writes. Every rank makes the same calls.</summary>
internal sealed class Recorder : IDisposable
{
    private readonly Case source;
    private readonly Solver solver;
    private readonly RunOptions options;
    private readonly SharedFolder folder;
    private readonly OutputColumns columns;
    private readonly FrameSeries frames;
    private readonly GaugeLog? gauges;
    private PhysicsSamples? physics;
    private bool hasBegun;
    private long gaugeBytes;

    public Recorder(Case source, Solver solver, ResultFolder? local, RunOptions options)
    {
        (this.source, this.solver, this.options) = (source, solver, options);
        var ranks = options.Solver.Communicator;
        folder = new(local, CellCollector.Of(ranks, source.Problem.Mesh, solver.Solution.Block));
        columns = new(source);
        frames = new(source, columns, solver, folder, options.Solver.Threads);
        gauges = source.Output.Gauges is { } settings ? new(settings, columns, solver, local, ranks) : null;
        Maps = source.Output.Maps is { } maps ? new(solver.Solution, source.Law.Drying!.Depth, maps.ArrivalDepth, options.Solver) : null;
    }

    public FloodMaps? Maps { get; }

    private bool WritesCsv => (source.Output.Formats & ResultFiles.NeedCsv) != 0;

    /// <summary>Clears away what earlier runs wrote or, on resuming, what was written after the checkpoint.</summary>
    public void Begin(CheckpointHeader? resumed)
    {
        gaugeBytes = resumed?.GaugeBytes ?? 0;
        gauges?.RequireSameColumns(gaugeBytes);
        hasBegun = true;
        folder.Local?.Clear(keep: name => resumed is not null && Precedes(name, resumed));
        if (MeshFile.IsNeeded(source.Problem.Mesh))
        {
            folder.Local?.Write(ResultFiles.Mesh, stream => MeshFile.Write(stream, source.Problem.Mesh));
        }

        if (gauges?.Open(gaugeBytes) == false)
        {
            options.Warning?.Invoke($"{folder.Local!.PathOf(ResultFiles.Gauges)}: rows from before the checkpoint are missing.");
        }

        if (resumed is not null)
        {
            frames.Times.AddRange(resumed.FrameTimes);
            frames.WriteIndexes();
            CompleteStart();
            return;
        }

        if (WritesCsv)
        {
            frames.WriteCsv(ResultFiles.Initial);
        }

        frames.Add(0);
        gauges?.Record(0);
    }

    public void AfterStep(double time, Stop? reached)
    {
        Maps?.Update(time);
        if (reached?.IsGaugeRow == true || source.Output.Gauges?.Every is null)
        {
            gauges?.Record(time);
        }

        if (reached?.IsFrame == true)
        {
            frames.Add(time);
        }
    }

    public void WriteCheckpoint(bool isFinished, double steppingSeconds)
    {
        var header = new CheckpointHeader
        {
            IsFinished = isFinished,
            Progress = solver.Progress,
            SteppingSeconds = steppingSeconds,
            EndTime = source.EndTime,
            Physics = physics ??= PhysicsSamples.Of(source),
            Identity = CheckpointHeader.IdentityOf(source, source.EndTime),
            Cells = source.Problem.Mesh.CellCount,
            ValuesPerCell = solver.ValuesPerCell + (Maps is null ? 0 : FloodMaps.ValuesPerCell),
            StepMemory = solver.SaveStepMemory(),
            FrameTimes = frames.Times,
            GaugeBytes = gauges?.Secure() ?? gaugeBytes,
        };
        CheckpointWriter.Save(folder, header, solver, Maps);
    }

    /// <summary>Follows the last checkpoint, so that an extended run drops a closing frame that is not on its schedule.</summary>
    public void WriteEnd(RunResult result)
    {
        frames.WithExact = result.Cause is not InputException;
        if (WritesCsv || result.Status == RunStatus.Failed)
        {
            frames.WriteCsv(ResultFiles.Final);
        }

        if (result.Status != RunStatus.Interrupted && (frames.Times.Count == 0 || frames.Times[^1] < result.Progress.Time))
        {
            frames.Add(result.Progress.Time);
        }

        frames.WriteIndexes();
        Maps?.Write(folder);
    }

    public void WriteSummary(RunResult result) =>
        folder.Local?.Write(ResultFiles.Summary, stream => SummaryFile.Write(stream, source, result, columns, options.Solver, Maps));

    /// <summary>Notes a failure if the disk still allows it.</summary>
    public void TryWriteSummary(RunResult result)
    {
        try
        {
            if (hasBegun)
            {
                WriteSummary(result);
            }
        }
        catch (InputException)
        {
            // The first failure is the one to report.
        }
    }

    public void Dispose() => gauges?.Dispose();

    private static bool Precedes(string name, CheckpointHeader checkpoint) =>
        name is ResultFiles.Checkpoint or ResultFiles.Initial or ResultFiles.Gauges || name == ResultFiles.NodesOf(ResultFiles.Initial)
        || ResultFiles.FrameNumber(name) < checkpoint.FrameTimes.Count;

    /// <summary>A run that began with cell means alone gets the values inside cells of its start, which pictures of changes need.</summary>
    private void CompleteStart()
    {
        var isLacking = WritesCsv && folder.Local is { } local && local.Owns(ResultFiles.Initial)
            && !File.Exists(local.PathOf(ResultFiles.NodesOf(ResultFiles.Initial)));
        if (TimeLoop.AnyRank(options.Solver.Communicator, isLacking))
        {
            frames.WriteNodes(ResultFiles.Initial, solver.Start, 0);
        }
    }
}
