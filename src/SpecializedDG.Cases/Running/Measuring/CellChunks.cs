using System.Runtime.ExceptionServices;

namespace SpecializedDG.Cases.Running;

/// <summary>Shares a loop over cells among threads. The chunks do not depend on their number, so neither do sums taken by chunk.</summary>
internal static class CellChunks
{
    /// <summary>Enough cells to outweigh handing them to a thread.</summary>
    public const int Size = 1024;

    public static int Count(int cells) => (cells + Size - 1) / Size;

    /// <summary>Each thread makes its own worker, which is then called with the first cell and the length of a chunk.</summary>
    public static void Run(int cells, int threads, Func<Action<int, int>> createWorker)
    {
        var taken = -1;
        Together(Math.Min(threads, Count(cells)), _ =>
        {
            var worker = createWorker();
            for (int chunk; (chunk = Interlocked.Increment(ref taken)) < Count(cells);)
            {
                worker(chunk * Size, Math.Min(Size, cells - (chunk * Size)));
            }
        });
    }

    /// <summary>Runs numbered parts at once, and throws what the first to fail threw.</summary>
    public static void Together(int parts, Action<int> part)
    {
        if (parts == 1)
        {
            part(0);
            return;
        }

        try
        {
            Parallel.For(0, parts, part);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
