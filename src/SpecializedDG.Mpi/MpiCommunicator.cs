namespace SpecializedDG.Mpi;

/// <summary>
/// The ranks of an MPI job. Every wait also listens for an alarm, so a rank that fails anywhere
/// wakes the others with a <see cref="PeerFailedException"/> instead of leaving them to hang.
/// </summary>
public sealed class MpiCommunicator : Communicator
{
    // A neighbour in step answers within the first spins; one that takes the second count is busy with something long.
    private const int SpinsBeforeYielding = 64;
    private const int SpinsBeforeSleeping = 200_000;

    private readonly MpiLibrary mpi;

    // Alarms and the closing agreement have a communicator of their own, where nothing left unfinished can match them.
    private readonly nint aside;
    private readonly double[] closing = GC.AllocateArray<double>(2, pinned: true);
    private readonly Queue<(nint Request, bool IsReceive)> transfers = new();
    private double[] operands = [];
    private nint? alarm;
    private Reduction last;
    private int longestSend;

    private MpiCommunicator(MpiLibrary mpi, int rank, int size)
    {
        (this.mpi, Rank, Size) = (mpi, rank, size);
        aside = mpi.DuplicateWorld();
        alarm = ListenForAlarm();
    }

    /// <inheritdoc/>
    public override int Rank { get; }

    /// <inheritdoc/>
    public override int Size { get; }

    /// <summary>Loads the launcher's library and joins the other ranks.</summary>
    /// <exception cref="MpiException">There is no library, or it does not belong to the launcher.</exception>
    public static MpiCommunicator Join(Launcher launcher)
    {
        var mpi = MpiLibrary.Load(launcher);
        var (rank, size) = mpi.Initialize();
        if (rank != launcher.Rank || size != (launcher.Size ?? size) || size == 1)
        {
            mpi.Finish();
            throw new MpiException(
                $"sdg was started by {launcher.Name}, but the MPI library {mpi.Name} does not connect its processes. "
                + $"Set {Launcher.LibraryVariable} to the path of the launcher's own library; "
                + "with srun, also pass the --mpi option that the library needs (pmix or pmi2).");
        }

        return new(mpi, rank, size);
    }

    /// <inheritdoc/>
    public override void Max(Span<double> values) => Reduce(values, isSum: false);

    /// <inheritdoc/>
    public override void Sum(Span<double> values) => Reduce(values, isSum: true);

    /// <inheritdoc/>
    public override void StartSend(int rank, int tag, ReadOnlySpan<double> pinned)
    {
        longestSend = Math.Max(longestSend, pinned.Length);
        transfers.Enqueue((mpi.StartSend(pinned, rank, tag, mpi.World), false));
    }

    /// <inheritdoc/>
    public override void StartReceive(int rank, int tag, Span<double> pinned) =>
        transfers.Enqueue((mpi.StartReceive(pinned, rank, tag, mpi.World), true));

    /// <inheritdoc/>
    public override void WaitAll()
    {
        while (transfers.TryPeek(out var transfer))
        {
            Wait(transfer.Request, heedAlarm: true);
            transfers.Dequeue();
        }
    }

    /// <summary>
    /// Leaves MPI. Every rank must call it once, and before it frees memory that a transfer may still use.
    /// The lowest rank that failed reports, and its status becomes that of all.
    /// </summary>
    /// <param name="status">This rank's exit status.</param>
    /// <param name="report">Tells the user why this rank failed; null if it did not, or only heard of a failure.</param>
    public int Leave(int status, Action? report)
    {
        var failed = report is not null;
        var alarms = failed ? Enumerable.Range(0, Size).Select(rank => mpi.StartSend([], rank, 0, aside)).ToList() : [];
        var reporter = -Agree(mpi.Max, failed ? -Rank : -Size)[0];
        if (reporter == Rank)
        {
            report?.Invoke();
        }

        // MPI complains at the end about what was left half done, so take every alarm and finish the rest.
        for (var unheard = Agree(mpi.Sum, failed ? 1 : 0)[0] - (alarm is null ? 1 : 0); unheard > 0; unheard--)
        {
            Wait(alarm ?? ListenForAlarm());
            alarm = null;
        }

        alarms.ForEach(request => Wait(request));
        CancelReceives();
        FinishSends();
        FinishReductions();
        status = (int)Agree(mpi.Max, reporter == Rank || reporter == Size ? status : 0)[0];
        mpi.Finish();
        return status;
    }

    private nint ListenForAlarm() => mpi.StartReceive([], mpi.AnySource, 0, aside);

    private void Reduce(Span<double> values, bool isSum)
    {
        StartReduction(values, isSum);
        Wait(last.Request, heedAlarm: true);
        last.IsPending = false;
        operands.AsSpan(0, values.Length).CopyTo(values);
    }

    private void StartReduction(ReadOnlySpan<double> values, bool isSum)
    {
        if (operands.Length < values.Length)
        {
            operands = GC.AllocateArray<double>(values.Length, pinned: true);
        }

        values.CopyTo(operands);
        var request = mpi.StartReduce(operands.AsSpan(0, values.Length), isSum ? mpi.Sum : mpi.Max, mpi.World);
        last = new(last.Number + 1, values.Length, isSum, request, IsPending: true);
    }

    private void Wait(nint request, bool heedAlarm = false)
    {
        for (var spins = 0L; !mpi.IsDone(request); spins++)
        {
            if (spins < SpinsBeforeYielding)
            {
                continue;
            }

            if (heedAlarm && (alarm is null || mpi.IsDone(alarm.Value)))
            {
                alarm = null;
                throw new PeerFailedException();
            }

            // Giving way keeps more ranks than cores usable.
            if (spins < SpinsBeforeSleeping)
            {
                Thread.Yield();
            }
            else
            {
                Thread.Sleep(1);
            }
        }
    }

    private ReadOnlySpan<double> Agree(nint operation, params ReadOnlySpan<double> values)
    {
        values.CopyTo(closing);
        Wait(mpi.StartReduce(closing.AsSpan(0, values.Length), operation, aside));
        return closing;
    }

    private void CancelReceives()
    {
        var receives = transfers.Where(transfer => transfer.IsReceive).Select(transfer => transfer.Request);
        foreach (var request in receives.Concat(alarm is { } open ? [open] : []))
        {
            mpi.Cancel(request);
            Wait(request);
        }
    }

    /// <summary>Takes and drops whatever arrives, until every rank has got rid of its messages.</summary>
    private void FinishSends()
    {
        var bin = GC.AllocateArray<double>((int)Agree(mpi.Max, longestSend)[0], pinned: true);
        nint Receive() => mpi.StartReceive(bin, mpi.AnySource, MpiLibrary.AnyTag, mpi.World);
        var incoming = Receive();
        void DropUntilDone(nint request)
        {
            for (var isDone = false; !isDone; Thread.Yield())
            {
                isDone = mpi.IsDone(request);
                while (mpi.IsDone(incoming))
                {
                    incoming = Receive();
                }
            }
        }

        transfers.Where(transfer => !transfer.IsReceive).ToList().ForEach(transfer => DropUntilDone(transfer.Request));
        DropUntilDone(mpi.StartReduce(closing, mpi.Max, aside));
        mpi.Cancel(incoming);
        Wait(incoming);
        GC.KeepAlive(bin);
    }

    /// <summary>A reduction cannot be cancelled, so ranks that never reached the last one join it now. None lags by more.</summary>
    private void FinishReductions()
    {
        var isBehind = last.Number < Agree(mpi.Max, last.Number)[0];
        var shape = Agree(mpi.Max, isBehind ? 0 : last.Length, !isBehind && last.IsSum ? 1 : 0);
        if (last.IsPending)
        {
            Wait(last.Request);
        }

        if (isBehind)
        {
            StartReduction(new double[(int)shape[0]], isSum: shape[1] > 0);
            Wait(last.Request);
        }
    }

    private record struct Reduction(long Number, int Length, bool IsSum, nint Request, bool IsPending);
}
