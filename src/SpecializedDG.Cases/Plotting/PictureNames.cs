namespace SpecializedDG.Cases.Plotting;

/// <summary>Turns the names of figures into file names that are safe and distinct on every system, also where e and E are one.</summary>
internal sealed partial class PictureNames
{
    private const int Longest = 60;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string For(string name)
    {
        var safe = Unsafe().Replace(name, "_");
        safe = safe.Length > Longest ? safe[..Longest] : Device().IsMatch(safe) ? safe + "_" : safe;
        return Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? $"{safe}.png" : $"{safe}-{count}.png").First(taken.Add);
    }

    [GeneratedRegex(@"[^\w.-]|^[.-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex("^(con|prn|aux|nul|com[0-9]|lpt[0-9]|)$", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
