namespace SpecializedDG.Compilation;

/// <summary>The model is faulty, or cannot supply what was asked of it. The message is complete and meant for the user.</summary>
public sealed class ModelRefusedException(string message) : Exception(message);
