using System.Runtime.ExceptionServices;

namespace SpecializedDG.Sharing;

/// <summary>Threads that stay alive between jobs, so that starting one allocates nothing. The caller is member 0.</summary>
internal sealed class Team : IDisposable
{
    private readonly SpinningBarrier barrier;
    private readonly Thread[] threads;
    private Action<int>? job;
    private ExceptionDispatchInfo? failure;
    private bool disposed;

    public Team(int size)
    {
        barrier = new SpinningBarrier(size);
        threads = [.. Enumerable.Range(1, size - 1).Select(member => new Thread(() => Serve(member)) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
    }

    public int Size => threads.Length + 1;

    /// <summary>Runs the job once for each member, and waits for all.</summary>
    public void Run(Action<int> work)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        if (threads.Length == 0)
        {
            work(0);
            return;
        }

        job = work;
        barrier.SignalAndWait();
        Work(work, 0);
        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    public void Dispose()
    {
        if (!disposed)
        {
            (disposed, job) = (true, null);
            barrier.SignalAndWait();
            Array.ForEach(threads, thread => thread.Join());
        }
    }

    private void Serve(int member)
    {
        for (barrier.SignalAndWait(); job is { } work; barrier.SignalAndWait())
        {
            Work(work, member);
        }
    }

    private void Work(Action<int> work, int member)
    {
        try
        {
            work(member);
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        barrier.SignalAndWait();
    }
}
