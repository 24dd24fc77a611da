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
    private readonly GaugeLog? gauges, sections;
    private readonly NetCdfLog? netCdf;
    private PhysicsSamples? physics;
    private bool hasBegun;
    private long gaugeBytes, sectionBytes;
    private int records;

    public Recorder(Case source, Solver solver, ResultFolder? local, RunOptions options)
    {
        (this.source, this.solver, this.options) = (source, solver, options);
        var ranks = options.Solver.Communicator;
        folder = new(local, CellCollector.Of(ranks, source.Problem.Mesh, solver.Solution.Block));
        columns = new(source.Law, source.Output);
        frames = new(source, columns, solver, folder, options.Solver.Threads);
        gauges = source.Output.Gauges is { HasPoints: true } settings ? GaugeLog.OfPoints(settings, columns, solver, local, ranks) : null;
        sections = source.Output.Gauges is { Sections.Count: > 0 } ? GaugeLog.OfSections(source, solver.Solution, local, ranks) : null;
        netCdf = source.Output.Formats.HasFlag(OutputFormats.NetCdf) ? new(source, columns, solver, folder) : null;
        Maps = source.Output.Maps is null ? null : new(source, solver.Solution, options.Solver);
    }

    public FloodMaps? Maps { get; }

    private bool WritesCsv => (source.Output.Formats & ResultFiles.NeedCsv) != 0;

    /// <summary>Clears away what earlier runs wrote or, on resuming, what was written after the checkpoint.</summary>
    public void Begin(CheckpointHeader? resumed)
    {
        (gaugeBytes, sectionBytes, records) = (resumed?.GaugeBytes ?? 0, resumed?.SectionBytes ?? 0, resumed?.NetCdfRecords ?? 0);
        gauges?.RequireSameColumns(gaugeBytes);
        sections?.RequireSameColumns(sectionBytes);
        netCdf?.RequireSameVariables(records);
        hasBegun = true;
        folder.Local?.Clear(keep: name => resumed is not null && Precedes(name, resumed));
        if (MeshFile.IsNeeded(source.Problem.Mesh))
        {
            folder.Local?.Write(ResultFiles.Mesh, stream => MeshFile.Write(stream, source.Problem.Mesh));
        }

        WarnIf(gauges?.Open(gaugeBytes) == false, ResultFiles.Gauges, "rows");
        WarnIf(sections?.Open(sectionBytes) == false, ResultFiles.Sections, "rows");
        WarnIf(netCdf?.Open(records, options.Solver.Communicator) == false && resumed is not null, ResultFiles.NetCdf, "records");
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
        netCdf?.Add(0);
        gauges?.Record(0);
        sections?.Record(0);
    }

    public void AfterStep(double time, Stop? reached)
    {
        Maps?.Update(time);
        if (reached?.IsGaugeRow == true || source.Output.Gauges?.Every is null)
        {
            gauges?.Record(time);
            sections?.Record(time);
        }

        if (reached?.IsFrame == true)
        {
            frames.Add(time);
            netCdf?.Add(time);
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
            ValuesPerCell = solver.ValuesPerCell + (Maps?.ValuesPerCell ?? 0),
            StepMemory = solver.SaveStepMemory(),
            FrameTimes = frames.Times,
            GaugeBytes = gauges?.Secure() ?? gaugeBytes,
            SectionBytes = sections?.Secure() ?? sectionBytes,
            NetCdfRecords = netCdf?.Secure() ?? records,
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

        if (result.Status != RunStatus.Interrupted)
        {
            netCdf?.Add(result.Progress.Time);
        }

        if (source.Output.Formats.HasFlag(OutputFormats.GeoTiff))
        {
            frames.WriteImage(ResultFiles.FinalImage);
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

    public void Dispose()
    {
        gauges?.Dispose();
        sections?.Dispose();
        netCdf?.Dispose();
    }

    private static bool Precedes(string name, CheckpointHeader checkpoint) =>
        name is ResultFiles.Checkpoint or ResultFiles.Initial or ResultFiles.Gauges or ResultFiles.Sections or ResultFiles.NetCdf
        || name == ResultFiles.NodesOf(ResultFiles.Initial) || ResultFiles.FrameNumber(name) < checkpoint.FrameTimes.Count;

    private void WarnIf(bool areMissing, string name, string parts)
    {
        if (areMissing)
        {
            options.Warning?.Invoke($"{folder.Local!.PathOf(name)}: {parts} from before the checkpoint are missing.");
        }
    }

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
