using System.Globalization;

namespace SpecializedDG.Mpi;

/// <summary>The program that started this process as one of several, as its environment variables tell.</summary>
/// <param name="Name">What to call it in a message.</param>
/// <param name="Rank">This process's number.</param>
/// <param name="Size">The number of processes, if the launcher tells it.</param>
/// <param name="Libraries">The libraries that can talk to it, the likeliest first.</param>
public sealed record Launcher(string Name, int Rank, int? Size, IReadOnlyList<string> Libraries)
{
    /// <summary>The environment variable that names the library to load, or holds <c>none</c> to keep the processes apart.</summary>
    public const string LibraryVariable = "SDG_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"];

    /// <summary>Whether this is the first of the processes on its machine.</summary>
    public bool IsFirstOnMachine { get; init; }

    /// <summary>Returns null for a process on its own.</summary>
    /// <param name="environment">Gives the value of an environment variable.</param>
    public static Launcher? Detect(Func<string, string?> environment)
    {
        int? Number(string name) => int.TryParse(environment(name), CultureInfo.InvariantCulture, out var value) ? value : null;

        // A batch script has SLURM_PROCID too; only a step that srun started has its number of tasks.
        var tasks = Number("SLURM_STEP_NUM_TASKS");
        var launcher =
            Number("OMPI_COMM_WORLD_RANK") is { } open ? new Launcher("Open MPI's mpiexec", open, Number("OMPI_COMM_WORLD_SIZE"), OpenMpi)
            : (Number("PMI_RANK") ?? Number("PMI_ID") ?? Number("PALS_RANKID")) is { } pmi
                ? new Launcher("an MPICH-style launcher", pmi, Number("PMI_SIZE"), Mpich)
            : Number("PMIX_RANK") is { } pmix ? new Launcher("a PMIx launcher", pmix, tasks, [.. OpenMpi, .. Mpich])
            : tasks is not null ? new Launcher("srun", Number("SLURM_PROCID") ?? 0, tasks, [.. Mpich, .. OpenMpi])
            : null;
        var chosen = environment(LibraryVariable);
        if (launcher is null || launcher.Size == 1 || chosen == "none")
        {
            return null;
        }

        var local = Number("OMPI_COMM_WORLD_LOCAL_RANK") ?? Number("MPI_LOCALRANKID")
            ?? Number("PALS_LOCAL_RANKID") ?? Number("SLURM_LOCALID");
        return launcher with
        {
            Libraries = string.IsNullOrEmpty(chosen) ? launcher.Libraries : [chosen],
            IsFirstOnMachine = (local ?? launcher.Rank) == 0,
        };
    }
}
