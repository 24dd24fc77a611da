using SpecializedDG.Compilation;

namespace SpecializedDG.Cli;

/// <summary>What the user is told in place of an exception.</summary>
internal sealed record Failure(int Status, string Message)
{
    public static Failure Of(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => Of(inner),
        InputException or ModelRefusedException or MpiException => new(ExitStatus.BadInput, exception.Message),
        IOException or UnauthorizedAccessException => new(ExitStatus.BadInput, exception.Message),
        OutOfMemoryException =>
            new(ExitStatus.BadInput, "There is not enough memory. Use fewer cells or a lower degree, or more machines through MPI."),
        BreakdownException => new(ExitStatus.Breakdown, $"The simulation broke down: {exception.Message}."),
        OperationCanceledException => new(ExitStatus.Interrupted, "Interrupted."),
        _ when Environment.GetEnvironmentVariable(Settings.DebugVariable) == "1" => new(ExitStatus.InternalError, exception.ToString()),
        _ => new(ExitStatus.InternalError,
            $"A fault in sdg itself: {exception.Message} Please report it, with the details that SDG_DEBUG=1 prints."),
    };

    public int Report(TextWriter error)
    {
        error.WriteLine(Message);
        return Status;
    }
}
