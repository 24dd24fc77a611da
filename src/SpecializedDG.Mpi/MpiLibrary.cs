using System.Runtime.InteropServices;
using unsafe Transfer = delegate* unmanaged<double*, int, nint, int, int, nint, nint*, int>;

namespace SpecializedDG.Mpi;

/// <summary>
/// The few MPI calls in use. MPICH's handles are 32-bit constants and Open MPI's are addresses; both travel as <see cref="nint"/>,
/// which the 64-bit little-endian calling conventions allow. Return codes go unread, since MPI itself aborts on an error.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    public const int AnyTag = -1;

    private const int ThreadFunneled = 1;

    private readonly nint library;
    private readonly nint doubleType;
    private readonly nint inPlace;
    private readonly nint noStatus;
    private readonly Transfer send;
    private readonly Transfer receive;
    private readonly delegate* unmanaged<nint, double*, int, nint, nint, nint, nint*, int> reduce;
    private readonly delegate* unmanaged<nint*, int*, nint, int> test;

    private MpiLibrary(nint library, string name)
    {
        (this.library, Name) = (library, name);
        if (NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out var world))
        {
            (World, doubleType, Max, Sum) = (world, Export("ompi_mpi_double"), Export("ompi_mpi_op_max"), Export("ompi_mpi_op_sum"));
            (inPlace, noStatus, AnySource) = (1, 0, -1);
        }
        else
        {
            (World, doubleType, Max, Sum) = (0x44000000, 0x4c00080b, 0x58000001, 0x58000003);
            (inPlace, noStatus, AnySource) = (-1, 1, -2);
        }

        send = (Transfer)Export("MPI_Isend");
        receive = (Transfer)Export("MPI_Irecv");
        reduce = (delegate* unmanaged<nint, double*, int, nint, nint, nint, nint*, int>)Export("MPI_Iallreduce");
        test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");
    }

    public string Name { get; }

    public nint World { get; }

    public nint Max { get; }

    public nint Sum { get; }

    public int AnySource { get; }

    public static MpiLibrary Load(Launcher launcher)
    {
        foreach (var name in launcher.Libraries)
        {
            if (NativeLibrary.TryLoad(name, out var library) && NativeLibrary.TryGetExport(library, "MPI_Iallreduce", out _))
            {
                return new(library, name);
            }
        }

        throw new MpiException(
            $"sdg was started by {launcher.Name}, but found no usable MPI library (it tried {string.Join(", ", launcher.Libraries)}). " +
            $"Add the folder of the launcher's own library to LD_LIBRARY_PATH, or set {Launcher.LibraryVariable} to its path.");
    }

    public (int Rank, int Size) Initialize()
    {
        int provided, rank, size;
        ((delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread"))(0, 0, ThreadFunneled, &provided);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(World, &rank);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(World, &size);
        return (rank, size);
    }

    public nint DuplicateWorld()
    {
        nint copy = 0;
        ((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(World, &copy);
        return copy;
    }

    public nint StartSend(ReadOnlySpan<double> pinned, int rank, int tag, nint group) => Start(send, pinned, rank, tag, group);

    public nint StartReceive(Span<double> pinned, int rank, int tag, nint group) => Start(receive, pinned, rank, tag, group);

    public nint StartReduce(Span<double> pinned, nint operation, nint group)
    {
        nint request = 0;
        fixed (double* values = pinned)
        {
            reduce(inPlace, values, pinned.Length, doubleType, operation, group, &request);
        }

        return request;
    }

    /// <summary>Makes progress. A request that is done is freed and must not be tested again.</summary>
    public bool IsDone(nint request)
    {
        int done;
        test(&request, &done, noStatus);
        return done != 0;
    }

    public void Cancel(nint request) => ((delegate* unmanaged<nint*, int>)Export("MPI_Cancel"))(&request);

    public void Finish() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))();

    private nint Start(Transfer transfer, ReadOnlySpan<double> pinned, int rank, int tag, nint group)
    {
        nint request = 0;
        fixed (double* values = pinned)
        {
            transfer(values, pinned.Length, doubleType, rank, tag, group, &request);
        }

        return request;
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, name);
}
