namespace SpecializedDG.Mpi;

/// <summary>MPI cannot be used. The message is complete and meant for the user.</summary>
public sealed class MpiException(string message) : Exception(message);

/// <summary>Another rank has failed and will say why; this one only has to stop.</summary>
public sealed class PeerFailedException() : Exception("Another rank failed.");
