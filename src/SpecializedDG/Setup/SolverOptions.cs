namespace SpecializedDG;

/// <summary>How a solver uses the machine. None of it changes a result beyond round-off.</summary>
public sealed record SolverOptions
{
    /// <summary>The most threads to use. Their number never changes a bit of the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The processes that share the mesh.</summary>
    public Communicator Communicator { get; init; } = Communicator.Alone;

    /// <summary>Selects the 512-bit kernels instead of those for <see cref="System.Numerics.Vector{T}"/>.</summary>
    public bool WideVectors { get; init; } = System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated;
}
