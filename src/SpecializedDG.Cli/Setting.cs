namespace SpecializedDG.Cli;

/// <summary>One of the <see cref="Settings"/>.</summary>
/// <param name="Key">Its name in the file.</param>
/// <param name="Variable">Its name in the environment.</param>
/// <param name="Takes">What it may be, for messages.</param>
/// <param name="Parse">From a text and the folder of relative paths to the value, or to null if the text is bad.</param>
internal sealed record Setting(string Key, string Variable, string Takes, Func<string, string, string?> Parse)
{
    public InputException Refusal(string origin, string found) => new($"{origin} takes {Takes}, not {found}.");
}
