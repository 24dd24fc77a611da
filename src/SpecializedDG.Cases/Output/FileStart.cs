namespace SpecializedDG.Cases.Output;

internal static class FileStart
{
    /// <summary>Whether a file exists and begins with these bytes.</summary>
    public static bool Is(string path, ReadOnlySpan<byte> expected)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = File.OpenRead(path);
        var found = new byte[expected.Length];
        return file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false) == found.Length && expected.SequenceEqual(found);
    }
}
