using SpecializedDG.Cli;
using SpecializedDG.Mpi;

using var interruption = Interruption.OnSignals();

// On Unix the console's own writers set up the keypad, whose escape codes end up in the logs of MPI jobs.
var terminal = OperatingSystem.IsWindows() ? new Terminal(Console.Out, Console.Error) : new Terminal(Plain(Console.OpenStandardOutput()), Plain(Console.OpenStandardError()));
terminal = terminal with { IsInteractive = !Console.IsErrorRedirected, Interruption = interruption };
return Launcher.Detect(Environment.GetEnvironmentVariable) is { } launcher ? ParallelJob.Run(args, terminal, launcher) : CommandLine.Run(args, terminal);

static TextWriter Plain(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream) { AutoFlush = true });
