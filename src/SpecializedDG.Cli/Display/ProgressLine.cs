using System.Diagnostics;

namespace SpecializedDG.Cli.Display;

/// <summary>Simulated time, speed and time left: one line that is redrawn on a terminal, and plain lines, ever rarer, in a log.</summary>
internal sealed class ProgressLine(Terminal terminal, Case source) : IDisposable
{
    // A line is redrawn as fast as it can be read; a log gets ever fewer, so that a long run does not flood it.
    private const double RedrawSeconds = 0.2;
    private const double FirstLogSeconds = 1;
    private const double LongestLogSeconds = 60;

    private readonly Stopwatch clock = new();
    private Progress start;
    private double due;
    private int drawn;

    public static string Duration(double seconds) => seconds switch
    {
        < 1 => $"{seconds:0.000} s",
        < 100 => $"{seconds:0.0} s",
        < 6000 => $"{seconds / 60:0} min",
        < 172_800 => $"{seconds / 3600:0.0} h",
        _ => $"{seconds / 86_400:G3} days",
    };

    public void Update(Progress now)
    {
        if (!clock.IsRunning)
        {
            (start, due) = (now, terminal.IsInteractive ? RedrawSeconds : FirstLogSeconds);
            clock.Start();
            if (!terminal.IsInteractive)
            {
                terminal.Error.WriteLine(Position(now));
            }
        }

        var seconds = clock.Elapsed.TotalSeconds;
        if (seconds < due)
        {
            return;
        }

        var left = seconds * Math.Max(0, source.EndTime - now.Time) / (now.Time - start.Time);
        var line = $"{Position(now)}, {(now.Steps - start.Steps) / seconds:0.#} steps/s, {Duration(left)} left";
        terminal.Error.Write(terminal.IsInteractive ? $"\r{line.PadRight(drawn)}" : line + Environment.NewLine);
        drawn = terminal.IsInteractive ? line.Length : 0;
        due = seconds + (terminal.IsInteractive ? RedrawSeconds : Math.Clamp(seconds / 4, FirstLogSeconds, LongestLogSeconds));
    }

    /// <summary>Prints a line that stays.</summary>
    public void Say(string text)
    {
        Erase();
        terminal.Error.WriteLine(text);
    }

    public void Dispose() => Erase();

    private string Position(Progress now) => $"t = {now.Time:G5} of "
        + $"{source.EndTime:G5} ({(now.Time < source.EndTime ? Math.Floor(100 * now.Time / source.EndTime) : 100)}%), step {now.Steps}";

    private void Erase()
    {
        terminal.Error.Write(drawn > 0 ? $"\r{new string(' ', drawn)}\r" : "");
        drawn = 0;
    }
}
