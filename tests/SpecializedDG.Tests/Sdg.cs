using SpecializedDG.Cli;

namespace SpecializedDG.Tests;

/// <summary>What a command printed, and its exit status.</summary>
internal sealed record CommandResult(int Status, string Out, string Error);

/// <summary>Runs the command line in this process.</summary>
internal static class Sdg
{
    public static CommandResult Run(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var status = CommandLine.Run(args, new Terminal(output, error) { Threads = 1 });
        return new(status, output.ToString(), error.ToString());
    }
}
