using System.Diagnostics;

namespace SpecializedDG.Sharing;

/// <summary>
/// A barrier whose threads stay awake for a millisecond. <see cref="Barrier"/> lets them sleep after microseconds,
/// and waking one can take a tenth of a stage.
/// </summary>
internal sealed class SpinningBarrier(int size)
{
    private readonly object gate = new();
    private int arrived;
    private volatile int phase;

    public void SignalAndWait()
    {
        var own = phase;
        if (Interlocked.Increment(ref arrived) == size)
        {
            arrived = 0;
            lock (gate)
            {
                phase = own + 1;
                Monitor.PulseAll(gate);
            }

            return;
        }

        var (spinner, bedtime) = (default(SpinWait), Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 1000));
        while (phase == own && Stopwatch.GetTimestamp() < bedtime)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        if (phase != own)
        {
            return;
        }

        lock (gate)
        {
            while (phase == own)
            {
                Monitor.Wait(gate);
            }
        }
    }
}
