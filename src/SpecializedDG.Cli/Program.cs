using SpecializedDG.Cli;

var interruption = Interruption.OnSignals();
var settings = Settings.Read(folder: "", Environment.GetEnvironmentVariable);
settings.Export();
var launcher = Launcher.Detect(Environment.GetEnvironmentVariable);
if (launcher is not null)
{
    // Open MPI gives each rank a terminal, and the codes with which .NET sets one up would end in the job's log.
    Environment.SetEnvironmentVariable("TERM", "dumb");
}

var terminal = new Terminal(Console.Out, Console.Error)
{
    IsInteractive = launcher is null && !Console.IsErrorRedirected,
    Interruption = interruption,
    Settings = settings,
};
return launcher is null ? CommandLine.Run(args, terminal) : ParallelJob.Run(args, terminal, launcher);
