using System.Diagnostics;

namespace SpecializedDG.Cases.Running;

/// <summary>Steps a solver to the end, an interruption or a breakdown, with the output and checkpoints that fall due on the way.</summary>
internal sealed class TimeLoop(Case source, Solver solver, Recorder recorder, RunOptions options, CheckpointHeader? resumed)
{
    private readonly Schedule schedule = new(source.Output, source.EndTime);
    private readonly Communicator ranks = options.Solver.Communicator;
    private readonly Stopwatch stepping = new();

    private double Time => solver.Progress.Time;

    private double SteppingSeconds => (resumed?.SteppingSeconds ?? 0) + stepping.Elapsed.TotalSeconds;

    private long OpenCells => source.Problem.Mesh.CellCount - source.SolidCells;

    public static bool AnyRank(Communicator ranks, bool condition)
    {
        Span<double> vote = [condition ? 1 : 0];
        ranks.Max(vote);
        return vote[0] > 0;
    }

    public RunResult Run()
    {
        recorder.Begin(resumed);
        options.Stepped?.Invoke(solver.Progress);
        var (stop, checkpointDue) = (schedule.After(Time), schedule.CheckpointAfter(Time));
        while (!schedule.IsOver(Time))
        {
            if (AnyRank(ranks, options.Stop.IsCancellationRequested))
            {
                recorder.WriteCheckpoint(isFinished: false, SteppingSeconds);
                return Result(RunStatus.Interrupted);
            }

            if (Time >= checkpointDue)
            {
                recorder.WriteCheckpoint(isFinished: false, SteppingSeconds);
                checkpointDue = schedule.CheckpointAfter(Time);
            }

            if (Step(stop.Time) is { } failure)
            {
                return Result(RunStatus.Failed) with { Cause = failure };
            }

            var reached = Time >= stop.Time ? stop : null;
            recorder.AfterStep(schedule.Label(Time), reached);
            options.Stepped?.Invoke(solver.Progress);
            stop = reached is null ? stop : schedule.After(Time);
        }

        // A run that asks for the summary alone gets no checkpoint, but must not leave a stale one either.
        if (source.Output.Formats != OutputFormats.None || source.Output.CheckpointEvery is not null || resumed is not null)
        {
            recorder.WriteCheckpoint(isFinished: true, SteppingSeconds);
        }

        return Result(RunStatus.Finished);
    }

    public RunResult Result(RunStatus status) =>
        new(status, solver.Progress with { Time = schedule.Label(Time) }, OpenCells, SteppingSeconds)
        {
            Scheme = source.Scheme,
        };

    private Exception? Step(double until)
    {
        stepping.Start();
        try
        {
            solver.Advance(until);
            return null;
        }
        catch (Exception exception) when (exception is BreakdownException || (exception is InputException && ranks.Size == 1))
        {
            // A breakdown reaches every rank, so they can still write the last state together. Bad data may reach only one.
            return exception;
        }
        finally
        {
            stepping.Stop();
        }
    }
}
