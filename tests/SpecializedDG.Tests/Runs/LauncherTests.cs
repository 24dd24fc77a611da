using SpecializedDG.Mpi;

namespace SpecializedDG.Tests.Runs;

public class LauncherTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2 PMIX_RANK=1", "libmpi.so.40")]
    [InlineData("PMI_RANK=1 PMI_SIZE=2 SLURM_STEP_NUM_TASKS=1", "libmpi.so.12")]
    [InlineData("PMIX_RANK=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "libmpi.so.40")]
    [InlineData("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 SDG_MPI_LIBRARY=/opt/libmpi.so", "/opt/libmpi.so")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=64", null)]
    [InlineData("PMI_RANK=0 PMI_SIZE=1", null)]
    [InlineData("PMI_RANK=1 PMI_SIZE=2 SDG_MPI_LIBRARY=none", null)]
    public void The_launcher_chooses_the_library(string environment, string? library)
    {
        var variables = environment.Split(' ').Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(library, Launcher.Detect(variables.GetValueOrDefault)?.Libraries[0]);
    }
}
