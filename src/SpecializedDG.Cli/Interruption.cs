using System.Runtime.InteropServices;

namespace SpecializedDG.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into a request to stop, for a command that has something to save.</summary>
public sealed class Interruption : IDisposable
{
    // Launchers repeat a signal within moments, which is not a user who insists.
    private const int EchoMilliseconds = 2000;
    private const PosixSignal FileSizeExceeded = (PosixSignal)25;

    // Signals reach their handlers late, on another thread. One that found its handler gone would replace the exit status.
    private static readonly List<PosixSignalRegistration> Lifelong = [];

    private readonly CancellationTokenSource source = new();
    private volatile bool isHeard;
    private long firstSignal;

    public CancellationToken Token => source.Token;

    /// <summary>From now on a signal cancels the token instead of ending the process.</summary>
    public void Listen() => isHeard = true;

    public void Request() => source.Cancel();

    public void Dispose() => source.Dispose();

    /// <summary>The interruption of this process, which is never disposed.</summary>
    internal static Interruption OnSignals()
    {
        var interruption = new Interruption();
        Lifelong.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, interruption.Handle));
        Lifelong.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, interruption.Handle));
        Lifelong.Add(PosixSignalRegistration.Create(PosixSignal.SIGHUP, interruption.Handle));
        if (!OperatingSystem.IsWindows())
        {
            // A limit on the size of files should fail the write, as a full disk does, and not kill the process.
            Lifelong.Add(PosixSignalRegistration.Create(FileSizeExceeded, context => context.Cancel = true));
        }

        return interruption;
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref firstSignal, now, 0);
        if (!isHeard || (first != 0 && now - first > EchoMilliseconds && context.Signal == PosixSignal.SIGINT))
        {
            Environment.Exit(ExitStatus.Interrupted);
        }

        Request();
    }
}
