using System.Globalization;

namespace SpecializedDG;

/// <summary>No time step gives an admissible state, or the step has collapsed. The solver still holds the last good state.</summary>
public sealed class BreakdownException(double time, IReadOnlyList<double> position, string variable, string fault)
    : Exception(string.Create(CultureInfo.InvariantCulture, $"{variable} {fault} at t = {time:G6}, {Place(position)}"))
{
    /// <summary>The time of the last good state.</summary>
    public double Time { get; } = time;

    /// <summary>The centre of the first cell that failed.</summary>
    public IReadOnlyList<double> Position { get; } = position;

    /// <summary>The variable that is not finite or not positive, or the words "the time step".</summary>
    public string Variable { get; } = variable;

    private static string Place(IReadOnlyList<double> position) =>
        string.Join(", ", position.Select((value, axis) => string.Create(CultureInfo.InvariantCulture, $"{"xyz"[axis]} = {value:G8}")));
}
