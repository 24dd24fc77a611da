namespace SpecializedDG.Cli;

/// <summary>Runs a command line as one rank of an MPI job, which speaks with one voice and ends with one status.</summary>
internal static class ParallelJob
{
    // A launcher kills the job when one process fails, and must not do so before the message is out.
    private const int GraceMilliseconds = 1000;

    private static readonly string[] HelpOptions = ["--help", .. new System.CommandLine.Help.HelpOption().Aliases];

    public static int Run(string[] args, Terminal terminal, Launcher launcher)
    {
        // A launcher lets each process start MPI only once, and a script may need that for a run.
        if (args is not ["run", ..] || args.Intersect(HelpOptions).Any())
        {
            return launcher.Rank == 0 ? CommandLine.Run(args, terminal)
                : args is ["check", ..] ? CheckSilently(args, terminal, launcher) : ExitStatus.Done;
        }

        // Stopping is a joint decision, so no rank may end on a signal alone.
        terminal.Interruption.Listen();
        MpiCommunicator ranks;
        try
        {
            ranks = MpiCommunicator.Join(launcher);
        }
        catch (MpiException exception)
        {
            // Settings that could not be read may have named the library.
            return Refuse(terminal.Settings.Fault ?? (Exception)exception, terminal, launcher);
        }

        var status = ExitStatus.Done;
        try
        {
            status = Invoke(args, terminal, ranks);
        }
        catch (Exception exception) when (LeaveAfter(exception))
        {
            return status;
        }

        return ranks.Leave(status, report: null);

        // As a filter this runs before the solver frees the memory of transfers that are still under way.
        bool LeaveAfter(Exception exception)
        {
            var failure = Failure.Of(exception);
            status = ranks.Leave(failure.Status, exception is PeerFailedException ? null : () => failure.Report(terminal.Error));
            return true;
        }
    }

    private static Terminal Silent(Terminal terminal) => terminal with { Out = TextWriter.Null, Error = TextWriter.Null };

    /// <summary>In <c>sdg check &amp;&amp; sdg run</c> all must fail alike, or some would wait in the run for ever.</summary>
    private static int CheckSilently(string[] args, Terminal terminal, Launcher launcher)
    {
        var status = CommandLine.Run(args, Silent(terminal) with { Threads = 1, Copies = launcher.Size ?? launcher.Rank + 1 });
        Thread.Sleep(status == ExitStatus.Done ? 0 : GraceMilliseconds);
        return status;
    }

    private static int Invoke(string[] args, Terminal terminal, MpiCommunicator ranks)
    {
        var voice = ranks.Rank == 0 ? terminal : Silent(terminal);
        var share = MachineShare.Of(ranks);
        return CommandLine.Invoke(args, voice with { Ranks = ranks, RanksOnMachine = share.Ranks, Threads = share.Threads });
    }

    private static int Refuse(Exception exception, Terminal terminal, Launcher launcher)
    {
        if (launcher.IsFirstOnMachine)
        {
            return Failure.Of(exception).Report(terminal.Error);
        }

        Thread.Sleep(GraceMilliseconds);
        return ExitStatus.BadInput;
    }
}
