using SpecializedDG.Cli.Commands;

namespace SpecializedDG.Cli;

/// <summary>The <c>sdg</c> command.</summary>
public static class CommandLine
{
    /// <summary>Runs a command line and returns its exit status. Whatever goes wrong becomes one message.</summary>
    public static int Run(IReadOnlyList<string> args, Terminal terminal)
    {
        try
        {
            return Invoke(args, terminal);
        }
        catch (Exception exception)
        {
            return Failure.Of(exception).Report(terminal.Error);
        }
    }

    internal static int Invoke(IReadOnlyList<string> args, Terminal terminal)
    {
        terminal = terminal with { Threads = terminal.Settings.Threads ?? terminal.Threads };
        var root = new RootCommand("Solves hyperbolic balance laws with well-balanced discontinuous Galerkin methods.")
        {
            RunCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ConvergeCommand.Create(terminal),
            EmitCommand.Create(terminal),
            BenchCommand.Create(terminal),
            ListCommand.Create(terminal),
            NewCommand.Create(terminal),
            PlotCommand.Create(terminal),
        };

        // A file name may begin with @.
        var parsed = root.Parse(args.Count == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return new Failure(ExitStatus.BadInput, UsageError.Describe(parsed)).Report(terminal.Error);
        }

        // Help and the version are the actions of options, and need no settings.
        if (terminal.Settings.Fault is { } fault && parsed.Action == parsed.CommandResult.Command.Action)
        {
            throw fault;
        }

        return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }
}
