using System.Text;

namespace SpecializedDG.Cli.Display;

/// <summary>Drops what cannot be written, so that a full disk or a closed terminal costs a run its log and not its results.</summary>
internal sealed class LogWriter(TextWriter target) : TextWriter
{
    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            target.Write(value);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how .NET reports a limit on the size of files. There is nowhere left to say so.
        }
    }
}
