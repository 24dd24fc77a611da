namespace SpecializedDG.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int ExpectationFailed = 1;
    public const int BadInput = 2;
    public const int Breakdown = 3;

    /// <summary>A fault in sdg itself (EX_SOFTWARE of sysexits.h).</summary>
    public const int InternalError = 70;

    public const int Interrupted = 130;
}
