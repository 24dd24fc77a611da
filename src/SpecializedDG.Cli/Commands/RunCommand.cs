namespace SpecializedDG.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var (file, set, threads) = (CaseOptions.Case(), CaseOptions.Set(), CaseOptions.Threads());
        var folder = CaseOptions.Out("The folder for the results. Default: out/ (or as SDG_OUT or sdg.json says) and the case's name.");
        var resume = ValueOptions.Plain<bool>("--resume", "Continues from the folder's checkpoint, also to a later end time.");
        var force = ValueOptions.Plain<bool>(
            "--force", "Starts anew although the folder holds an unfinished run; with --resume, if it holds no checkpoint.");
        var quiet = ValueOptions.Plain<bool>("--quiet", "Prints only warnings and errors.");
        var command = new Command("run", "Runs a case.") { file, folder, set, threads, resume, force, quiet };
        command.SetAction(parsed =>
        {
            var share = (double)terminal.RanksOnMachine / terminal.Ranks.Size;
            var source = CaseReader.Read(parsed.GetRequiredValue(file), parsed.GetValue(set), share);
            var options = new RunOptions
            {
                Folder = parsed.GetValue(folder) ?? Path.Combine(terminal.Settings.Out, source.Name),
                Solver = new() { Threads = parsed.GetValue(threads) ?? terminal.Threads, Communicator = terminal.Ranks },
                RanksOnMachine = terminal.RanksOnMachine,
                Resume = parsed.GetValue(resume),
                Force = parsed.GetValue(force),
            };
            return Run(source, options, terminal, parsed.GetValue(quiet));
        });
        return command;
    }

    private static int Run(Case source, RunOptions options, Terminal terminal, bool isQuiet)
    {
        RunResult result;
        terminal.Interruption.Listen();
        using (var progress = new ProgressLine(terminal, source))
        {
            result = CaseRunner.Run(source, options with
            {
                Stop = terminal.Interruption.Token,
                Notice = isQuiet ? null : progress.Say,
                Warning = warning => progress.Say($"warning: {warning}"),
                Stepped = isQuiet ? null : progress.Update,
            });
        }

        if (!isQuiet && result.Status == RunStatus.Finished)
        {
            ClosingSummary.Write(terminal.Out, source, result, options.Folder);
        }

        return result.Status == RunStatus.Finished ? ExitStatus.Done : Explain(source, result, options.Folder).Report(terminal.Error);
    }

    private static Failure Explain(Case source, RunResult result, string folder)
    {
        var last = $"The last good state is in {Path.Combine(folder, Cases.Output.ResultFiles.Final)}.";
        var remedy = source.Scheme.Limiter == Limiter.None ? "Try a limiter, a smaller scheme.cfl or more cells."
            : "Check the data and any sources there, or try a smaller scheme.cfl or more cells.";
        return result.Cause switch
        {
            null => new(ExitStatus.Interrupted, $"Interrupted at t = {result.Progress.Time:G6}, with a checkpoint in {folder}. "
                + "Add --resume to the same command to continue."),
            BreakdownException breakdown =>
                new(ExitStatus.Breakdown, $"{source.Path}: the simulation broke down: {breakdown.Message}. {last} {remedy}"),
            var other => new(ExitStatus.BadInput, $"{other.Message} {last}"),
        };
    }
}
