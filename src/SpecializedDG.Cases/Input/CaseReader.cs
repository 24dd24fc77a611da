namespace SpecializedDG.Cases.Input;

/// <summary>Reads case files.</summary>
public static class CaseReader
{
    /// <summary>Reads and checks a case, with <c>KEY=VALUE</c> settings laid over it.</summary>
    /// <exception cref="InputException">The case cannot be run.</exception>
    public static Case Read(string path, IReadOnlyList<string>? overrides = null) => throw new NotImplementedException();
}
