using System.Diagnostics;

namespace SpecializedDG.Tests.Runs;

/// <summary>A child process, for what cannot be tried in this one: signals, launchers and other people's readers.</summary>
internal sealed class ExternalProgram : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public ExternalProgram(params string[] words)
    {
        process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    /// <summary>The words that start sdg.</summary>
    public static string[] Sdg =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "sdg.dll")];

    public static CommandResult Run(params string[] words)
    {
        using var program = new ExternalProgram(words);
        return program.Wait();
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.False(process.HasExited, process.HasExited ? error.Result : null);
            Assert.True(clock.Elapsed < Patience, "The condition never came true.");
        }
    }

    public CommandResult Signal(string name)
    {
        Run("sh", "-c", $"kill -{name} {process.Id}");
        return Wait();
    }

    public CommandResult Wait()
    {
        Assert.True(process.WaitForExit(Patience), "The program hangs.");
        return new(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
