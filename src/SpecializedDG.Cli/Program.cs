using SpecializedDG.Cli;
using SpecializedDG.Mpi;

using var interruption = Interruption.OnSignals();
var terminal = new Terminal(Console.Out, Console.Error) { IsInteractive = !Console.IsErrorRedirected, Interruption = interruption };
return Launcher.Detect(Environment.GetEnvironmentVariable) is { } launcher ? ParallelJob.Run(args, terminal, launcher) : CommandLine.Run(args, terminal);
