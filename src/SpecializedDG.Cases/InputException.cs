namespace SpecializedDG.Cases;

/// <summary>A file or setting cannot be used. The message is complete: it names the file, the line or key, and what to do.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
